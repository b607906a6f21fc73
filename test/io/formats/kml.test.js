import assert from 'node:assert/strict';
import { encodeTo, featuresOf, scratchFolder } from '../../files.js';

const POINT = '<Point><coordinates>1,2</coordinates></Point>';

describe('KML as it is found', () => {
  const at = scratchFolder();
  const write = (body) => at('a.kml', `<kml><Document>${body}</Document></kml>`);
  const line = async (text) => {
    const warnings = [];
    const file = write(
      `<Placemark><LineString><coordinates>${text}</coordinates></LineString></Placemark>`,
    );
    const [{ geometry }] = await featuresOf(file, { onWarning: (each) => warnings.push(each) });
    return geometry.coordinates.join(' ') + (warnings.length > 0 ? '?' : '');
  };

  it('has positions joined by commas, with heights or without', async () => {
    for (const text of [
      '10,50,0,11,51,0,12,52,0',
      '10,50,7,\n11,51,8,\n12,52,9,\n',
      '10,50,0,11,51,0 12,52,0',
      '10,50,11,51,12,52',
      '10, 50, 11, 51, 12, 52',
    ])
      assert.equal(await line(text), '10,50 11,51 12,52', text);
    assert.equal(await line('10,50,100,11,51,300'), '10,50 11,51');
    assert.equal(await line('0,0,9,0,9,9,0,9,0,0'), '0,0 9,0 9,9 0,9 0,0');
    assert.equal(await line('1,2, 3,4, 5,6'), '1,2 3,4 5,6');
  });

  it('warns where numbers could be pairs too, and refuses what fits neither', async () => {
    assert.equal(await line('1,2,3,4,5,6'), '1,2 4,5?');
    for (const text of [
      '10,5,50,5 11,5,51,5',
      '10,5,50,5,1,5 11,5,51,5,2,5',
      '10,50,0,11,51,0,12,52',
      '1,,2',
      '1,2,0;3,4,0',
    ])
      await assert.rejects(line(text), /expected a longitude/, text);
  });

  it("types a field by its row's own Schema", async () => {
    const schema = (id, type) =>
      `<Schema id="${id}" name="n${id}"><SimpleField name="zip" type="${type}"/></Schema>`;
    const row = (url) =>
      `<Placemark><ExtendedData><SchemaData schemaUrl="${url}"><SimpleData name="zip">0012</SimpleData></SchemaData></ExtendedData>${POINT}</Placemark>`;
    const file = write(
      schema('a', 'string') +
        schema('b', 'int') +
        ['#a', '#b', 'nb', 'other.kml#b'].map(row).join(''),
    );
    const zips = async (...args) =>
      (await featuresOf(...args)).map(({ properties }) => properties.zip);
    assert.deepEqual(await zips(file), ['0012', 12, 12, '0012']);
    assert.equal((await encodeTo(at('a.parquet'), file, { keep: ['zip'] })).rows, 4);
  });

  it('has no rows in updates', async () => {
    const update = `<Update><Change><Placemark targetId="p">${POINT}</Placemark></Change><Delete><Placemark targetId="p"/></Delete><Create><Folder><Placemark/></Folder></Create></Update>`;
    const body = `<Placemark id="p">${POINT}</Placemark><gx:Tour><gx:AnimatedUpdate>${update}</gx:AnimatedUpdate></gx:Tour><NetworkLinkControl>${update}</NetworkLinkControl>`;
    assert.deepEqual(
      (await featuresOf(write(body))).map(({ id }) => id),
      ['p'],
    );
  });
});
