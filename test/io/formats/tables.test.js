import assert from 'node:assert/strict';
import iconv from 'iconv-lite';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { DIALECT } from '../../../dist/io/formats/csv/layout.js';
import { parseRecords } from '../../../dist/io/formats/csv/records.js';
import { featuresOf, scratchFolder } from '../../files.js';

const point = (x, y) => ({ type: 'Point', coordinates: [x, y] });

describe('CSV and lines as people save them', () => {
  const at = scratchFolder();
  const geometriesOf = async (text, options, name = 'a.csv') =>
    (await featuresOf(at(name, text), options)).map(({ geometry }) => geometry);

  const CLEAN = 'name,lon,lat\nTöölö,24.92,60.18\n"Eira, south",-24.5,6e1\n';
  const VARIANTS = {
    clean: CLEAN,
    'a byte-order mark': `\uFEFF${CLEAN}`,
    'UTF-16': iconv.encode(CLEAN, 'utf-16le', { addBOM: true }),
    'UTF-16 without a mark': iconv.encode(CLEAN, 'utf-16be'),
    'UTF-32': iconv.encode(CLEAN, 'utf-32le', { addBOM: true }),
    CRLF: CLEAN.replaceAll('\n', '\r\n'),
    'CR alone': CLEAN.replaceAll('\n', '\r'),
    'no last line break': CLEAN.trim(),
    'semicolons and decimal commas': 'name;lon;lat\nTöölö;24,920;60,180\nEira, south;-24,5;60\n',
    'quoted decimal commas': 'name,lon,lat\nTöölö,"24,92","60,18"\n"Eira, south","−24,5",60\n',
    'a sep line': 'sep=|\nname|lon|lat\nTöölö|24.92|60.18\nEira, south|-24.5|60\n',
    'tabs, and another case':
      ' NAME\tLatitude\tLongitude (°)\nTöölö\t60.18\t24.92\nEira, south\t60\t-24.5\n',
    'a title and blank rows': `Districts,,\nexported 2020\n\n${CLEAN.replace('18\n', '18\n\n,,\n')},,\n\n`,
    'a space after each comma': 'lon, name, lat\n24.92, Töölö, 60.18\n-24.5, "Eira, south", 60\n',
    'trailing delimiters': CLEAN.replaceAll('\n', ',\n'),
  };
  for (const [name, contents] of Object.entries(VARIANTS)) {
    it(`reads a table with ${name}`, async () => {
      assert.deepEqual(await featuresOf(at('a.csv', contents), { keep: ['name'] }), [
        { geometry: point(24.92, 60.18), properties: { name: 'Töölö' } },
        { geometry: point(-24.5, 60), properties: { name: 'Eira, south' } },
      ]);
    });
  }

  it('needs the name of a legacy code page only to keep text', async () => {
    const file = at('a.csv', iconv.encode(CLEAN, 'cp1252'));
    assert.equal((await featuresOf(file, { keep: [] })).length, 2);
    await assert.rejects(featuresOf(file), {
      code: 'AMBIGUOUS_FILE',
      place: 'line 2',
      message: /--encoding/,
    });
    assert.equal(
      (await featuresOf(file, { encoding: 'windows-1252' }))[0].properties.name,
      'Töölö',
    );
    await assert.rejects(featuresOf(file, { encoding: 'klingon' }), /Unknown encoding "klingon"/);
  });

  it('finds a geometry by its contents, under any header or none', async () => {
    const hex = '0101000000000000000000F03F0000000000000040';
    const json = JSON.stringify(point(1, 2));
    for (const [text, expected] of [
      ['Report\nid,outline\n1,\n2,"LINESTRING(0 0,1 1)"', [null, 'LINESTRING(0 0,1 1)']],
      ['id;shape;footprint\n1;round;LINESTRING(0 0,1 1,2 2)', ['LINESTRING(0 0,1 1,2 2)']],
      [`id,x,y,blob\n1,5,5,${hex}`, [point(5, 5)]],
      [`id,blob\n1,${hex}\n2,NULL`, [hex, null]],
      [`id\tjson\n1\t${json}`, [json]],
      ['1,POINT(1 2)\n2,POINT(3 4)', ['POINT(1 2)', 'POINT(3 4)']],
      ['1,\n2,POINT(3 4)', [null, 'POINT(3 4)']],
      ['geometry\nPOINT(1 2)\n""\n\nPOINT(3 4)', ['POINT(1 2)', null, 'POINT(3 4)']],
      ['Monitoring (2024)\nSurface (m2),Polygon (WKT)\n1,POINT(1 2)', ['POINT(1 2)']],
      ['id,wkt\n', []],
      ['', []],
    ]) {
      assert.deepEqual(await geometriesOf(text, { onWarning() {} }), expected, text);
    }
  });

  it('reads a cell that is longer than what it looks ahead at', async () => {
    const line = `LINESTRING(${'10.5 20.5,'.repeat(60000)}0 0)`;
    assert.deepEqual(await geometriesOf(`id,outline\n1,"${line}"\n2,"${line}"\n`), [line, line]);
    assert.deepEqual(await geometriesOf(`${line}\n${line}`, {}, 'a.txt'), [line, line]);
  });

  it('says why a table is ambiguous, and takes the answer', async () => {
    const two = 'from,to\nPOINT(1 2),POINT(3 4)';
    await assert.rejects(
      geometriesOf(two),
      /could be in "from" or "to". Choose with --geometry-column/,
    );
    assert.deepEqual(await geometriesOf(two, { geometryColumn: 'TO' }), ['POINT(3 4)']);
    const both = 'lon,lat,x,y\n1,2,3,4';
    await assert.rejects(geometriesOf(both), /"lon,lat" or "x,y"/);
    assert.deepEqual(await geometriesOf(both, { geometryColumn: 'x,y' }), [point(3, 4)]);
    await assert.rejects(geometriesOf('a,b\n1,2'), /no column holds geometries.*"a", "b"/);
    await assert.rejects(featuresOf(at('a.csv', 'id,id,x,y\n1,2,3,4')), /2 columns are named "id"/);
  });

  it('does not guess whether a mark groups thousands', async () => {
    for (const [mark, decimal, other] of [
      [',', ',', '.'],
      ['.', '.', ','],
    ]) {
      const text = `x;y\n385${mark}123;7`;
      await assert.rejects(geometriesOf(text), {
        code: 'AMBIGUOUS_FILE',
        place: 'line 2',
        message: /--decimal/,
      });
      assert.deepEqual(await geometriesOf(text, { decimal }), [point(385.123, 7)]);
      assert.deepEqual(await geometriesOf(text, { decimal: other }), [point(385123, 7)]);
    }
    assert.deepEqual(await geometriesOf('x;y\n385.123;6.671.300,5\n1 000,25;1,500'), [
      point(385123, 6671300.5),
      point(1000.25, 1.5),
    ]);
    assert.deepEqual(await geometriesOf('x,y\n385.123,"6,671,300"'), [point(385.123, 6671300)]);
  });

  it('names the line of a bad row, past quoted line breaks', async () => {
    const start = 'note,x,y\r\n"two\r\nlines",1,2\r\n\r\n';
    for (const [row, message] of [
      ['a,1', /line 5: expected 3 cells, got 2/],
      ['a,1,2,3', /line 5: expected 3 cells, got 4/],
      ['a,1,', /line 5: expected two coordinates, got 1 and null/],
      ['a,0x10,2', /line 5: expected two coordinates, got "0x10"/],
      ['"a,1,2', /line 5: a quote opens in this row and is not closed/],
      ['"a,1,2\r\n"b",3,4', /line 5: a quote opens/],
    ]) {
      await assert.rejects(geometriesOf(start + row), message);
    }
  });

  it('says when it leaves out rows that could be missing points', async () => {
    const warnings = [];
    assert.equal(
      (await geometriesOf('x,y\n1,2\n,\n3,4\n', { onWarning: (text) => warnings.push(text) }))
        .length,
      2,
    );
    assert.match(warnings.join(), /a.csv, line 3: rows of empty cells are left out/);
  });

  it('warns of the blank lines of a single column, and loses no misspelt first line', async () => {
    const warnings = [];
    await geometriesOf('wkt\nPOINT(1 2)\n\nPOINT(3 4)\n', {
      onWarning: (text) => warnings.push(text),
    });
    assert.match(warnings.join(), /line 3: rows of empty cells are left out/);
    await assert.rejects(
      geometriesOf('PONT(1 2)\nPOINT(3 4)\n', {}, 'a.txt'),
      /line 1: at character 1/,
    );
  });

  it('reads quotes that are doubled, or escaped as Spark does', async () => {
    const text = String.raw`n,x,y
"a \"b\", c",1,2
"\"b\"",1,2
"C:\",1,2
"""a"" \""",1,2`.replaceAll('\n', '\r\n');
    const features = await featuresOf(at('a.csv', text));
    assert.deepEqual(
      features.map((row) => row.properties.n),
      ['a "b", c', '"b"', 'C:\\', '"a" \\"'],
    );
  });

  it('points out a row of totals, and a file without rows', async () => {
    const warnings = [];
    for (const text of ['name,x,y\na,1,2\nTotal,1,2\n', 'name,x,y\n'])
      await geometriesOf(text, { onWarning: (message) => warnings.push(message) });
    assert.match(
      warnings.join('\n'),
      /line 3: this looks like a row of totals.*\n.*a.csv has no rows/,
    );
  });

  it('reads lines of WKT, and applies onInvalid', async () => {
    const text = '\uFEFFPOINT(1 2)\r\n\r\n"POINT(3 4)"\r\n\\N\r\nPOINT(5)\r\n';
    await assert.rejects(geometriesOf(text, {}, 'a.wkt'), {
      code: 'INVALID_ROW',
      message: /a.wkt, line 5: at character 8, /,
    });
    assert.deepEqual(await geometriesOf(text, { onInvalid: 'ignore' }, 'a.wkt'), [
      'POINT(1 2)',
      'POINT(3 4)',
      null,
      null,
    ]);
  });
});

describe('the records of CSV', () => {
  it("are csv-parse's, on the lines where they start, wherever the chunks end", async () => {
    const part = fc.constantFrom('a', 'b"c', ' ', ',', '\r\n', '\n', '\r');
    const cell = fc.array(part, { maxLength: 4 }).map((parts) => parts.join(''));
    const written = fc.oneof(
      cell.map((text) => `"${text.replaceAll('"', '""')}"`),
      fc.constantFrom('', 'a', 'a"b', '"a"b'),
    );
    const row = fc.tuple(
      fc.array(written, { minLength: 1, maxLength: 3 }),
      fc.constantFrom('\n', '\r\n', ',\r'),
    );
    const property = fc.asyncProperty(
      fc.array(row),
      fc.integer({ min: 1, max: 40 }),
      async (rows, size) => {
        const texts = rows.map(([cells, ending]) => `x,${cells.join()}${ending}`);
        const found = [];
        async function* chunks() {
          yield* texts.join('').match(new RegExp(`[^]{1,${size}}`, 'g')) ?? [];
        }
        // An open quote is an error for which csv-parse has no match.
        fc.pre(texts.every((text) => !text.includes('"a"b') || !/[\r\n]/.test(text.trimEnd())));
        for await (const records of parseRecords('a', chunks(), { delimiter: ',', ltrim: false }))
          found.push(...records);
        assert.deepEqual(
          found.map(({ record }) => record),
          parse(texts.join(''), DIALECT),
        );
        assert.deepEqual(
          found.map(({ line }) => line),
          texts.map(
            (_, i) =>
              texts
                .slice(0, i)
                .join('')
                .split(/\r\n?|\n/).length,
          ),
        );
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
