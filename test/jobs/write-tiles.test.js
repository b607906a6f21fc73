import assert from 'node:assert/strict';
import fs from 'node:fs';
import { parquetMetadata } from 'hyparquet';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { writeTiles } from 'tfjs-geo-encodings/node';
import { featuresOf, scratchFolder } from '../files.js';

describe('writeTiles', () => {
  const at = scratchFolder();
  const json = (name) => JSON.parse(fs.readFileSync(at(name), 'utf8'));

  it('gives a table the ids as a column', async () => {
    for (const name of ['t.gpkg', 't.parquet']) {
      assert.equal(await writeTiles([], at(name), { region: [0, 0, 20, 20], size: 10 }), 4);
      const { id, column, row } = (await featuresOf(at(name)))[2].properties;
      assert.deepEqual([id, column, row], [2, 0, 1]);
    }
  });

  it("gives GeoParquet's system as PROJJSON, and still reads the code that it once gave", async () => {
    await writeTiles([], at('new.parquet'), { region: [0, 0, 9, 9], size: 10, crs: 3067 });
    const { key_value_metadata: footer } = parquetMetadata(
      new Uint8Array(fs.readFileSync(at('new.parquet'))).buffer,
    );
    const geo = JSON.parse(footer[0].value);
    const { type, id } = geo.columns.geometry.crs;
    assert.deepEqual([type, id], ['ProjectedCRS', { authority: 'EPSG', code: 3067 }]);

    geo.columns.geometry.crs = 'EPSG:3067';
    const [{ geometry }] = await featuresOf(at('new.parquet'));
    const old = parquetWriteBuffer({
      columnData: [{ name: 'geometry', data: [geometry], type: 'BYTE_ARRAY' }],
      kvMetadata: [{ key: 'geo', value: JSON.stringify(geo) }],
    });
    await writeTiles(at('old.parquet', Buffer.from(old)), at('t.geojson'), { size: 10 });
    assert.match(json('t.geojson').crs.properties.name, /EPSG::3067$/);
  });

  it('names a projected system on each line of NDJSON, and says who ignores that', async () => {
    const warnings = [];
    const options = { region: [0, 0, 9, 9], size: 10, crs: 3067 };
    await writeTiles([], at('t.ndjson'), { ...options, onWarning: (text) => warnings.push(text) });
    assert.equal(json('t.ndjson').crs.properties.name, 'urn:ogc:def:crs:EPSG::3067');
    assert.match(warnings.join(), /EPSG:3067.*GDAL/);
  });

  it('marks a plane as such even if its first tiles could be degrees', async () => {
    await writeTiles([], at('t.geojson'), { region: [0, 0, 40, 100], size: 1 });
    assert.match(json('t.geojson').crs.properties.name, /^LOCAL_CS/);
    assert.equal((await featuresOf(at('t.geojson'))).length, 4000);
  });

  it('cuts a tile at the antimeridian', async () => {
    const region = [179.99, -17, -179.99, -16.99];
    await writeTiles([], at('t.ndjson'), { region, size: 5000, lonLat: true });
    const { geometry, crs } = json('t.ndjson');
    const sides = geometry.coordinates.map(([ring]) => ring.map(([x]) => Math.round(x)).join());
    assert.deepEqual(
      [crs, sides.sort()],
      [undefined, [-180, 180].map((x) => Array(5).fill(x).join())],
    );
  });
});
