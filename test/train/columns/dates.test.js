import assert from 'node:assert/strict';
import { toDate } from '../../../dist/train/columns/dates.js';
import { featureOf, times } from './tables.js';

const ISO = times(60, (i) => new Date(Date.UTC(2018, 0, 3 + 23 * i)).toJSON().slice(0, 10));
const written = (form) => ISO.map((date) => date.replace(/(....)-(..)-(..)/, form));

describe('dates in a column', () => {
  const forms = {
    '2024-03-05T00:00Z': [
      '2024-03-05',
      '2024/3/5',
      '20240305',
      '05.03.24',
      '5 Mar 2024',
      '05-MAR-24',
      'March 5th, 2024',
      'Tuesday, 5 March 2024',
      '5. März 2024',
      '5 de marzo de 2024',
      '05MAR2024',
      '2024年3月5日',
    ],
    '2024-03-01T00:00Z': ['2024-03', 'Mar 2024', '03/2024'],
    '2024-03-05T14:30Z': [
      '2024-03-05 14:30',
      '2024-03-05T14:30:00.000Z',
      '2024-03-05T20:00:00+05:30',
      '2024-03-05 09:30:00-0500',
      '2024-03-05 15:30:00+01',
      'Mar 5, 2024, 2:30 PM',
      '5 Mar 2024 9:30 am EST',
      'Tue Mar 05 2024 15:30:00 GMT+0100 (Central European Time)',
    ],
    '1999-12-31T00:05Z': ['31/12/99 12:05 AM'],
  };
  it('reads everyday forms', () => {
    for (const [iso, cells] of Object.entries(forms))
      for (const cell of cells) assert.equal(toDate(cell)?.times.dmy, Date.parse(iso), cell);
  });

  it('takes nothing else for a date', () => {
    for (const cell of [
      '2023-02-29',
      '13/13/2024',
      '1.2.10',
      '2024',
      'May',
      '5 Main 2024',
      '2024-03-05 25:00',
      '2024-03-05 10:00 IST',
    ])
      assert.equal(toDate(cell), null, cell);
  });

  it('gives the same inputs however the dates are written, in training or later', () => {
    const clean = featureOf(ISO);
    for (const form of ['$3/$2/$1', '$2/$3/$1', '$3.$2.$1', '$1$2$3']) {
      const { inputs } = featureOf(written(form));
      assert.deepEqual(inputs(), clean.inputs());
      assert.deepEqual(inputs(ISO), clean.inputs());
    }
  });

  it('names the flag for an ambiguous order, and obeys it', () => {
    const cells = ['01/02/2024', '03/04/2024'];
    assert.throws(() => featureOf(cells), /Row 0: "c" is "01\/02\/2024", .*--dates dmy or/);
    assert.match(featureOf(cells, { dates: 'mdy' }).encoder.description, /first, 2024-01-02 to/);
    assert.match(featureOf(cells, { dates: 'dmy' }).encoder.description, /first, 2024-02-01 to/);
  });

  it('reads a later file in another order rightly, or refuses it', () => {
    const { inputs } = featureOf(written('$3/$2/$1'));
    assert.deepEqual(inputs(['01/31/2019', '01/02/2019']), inputs(['2019-01-31', '2019-01-02']));
    assert.throws(() => inputs(['01/02/2019', '01/31/2019']), /Row 0: .*another order/);
    assert.throws(() => inputs(['01-02-2019']), /--dates/);
    assert.throws(() => featureOf(ISO).inputs(['01/02/2019']), /--dates/);
    assert.throws(() => inputs(['43500']), /"c" was a date in training, got "43500"/);
  });

  it('adds the time of year and of day only where they come round', () => {
    const hours = times(100, (i) => new Date(i * 3.6e6).toJSON());
    const cycles = (cells) => featureOf(cells).encoder.plan.cycles;
    assert.deepEqual([ISO, ISO.slice(0, 9), hours].map(cycles), [['year'], [], ['day']]);
    const [[, , sine, cosine]] = featureOf(hours).inputs(['1970-01-02 06:00']);
    assert(Math.abs(sine - 1) < 1e-6 && Math.abs(cosine) < 1e-6);
    const [winter, summer] = featureOf(ISO).inputs(['2019-01-01', '2020-07-02']);
    assert(winter[3] > 0.99 && summer[3] < -0.99 && summer[0] > winter[0]);
  });

  it('says how it takes short years, and refuses a stray word', () => {
    assert.match(featureOf(['31/01/65', '31/01/12']).said, /"31\/01\/65" is 1965-01-31/);
    assert.throws(() => featureOf([...ISO, 'soon']), /Row 60: "c" is "soon", among dates/);
  });
});
