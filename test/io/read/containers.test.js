// GeoPackage, Arrow, folders of Parquet, zip files, and the index of a Shapefile.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import zlib from 'node:zlib';
import { columnFromArray, decimal, tableFromColumns, tableToIPC } from '@uwdata/flechette';
import { parquetMetadata } from 'hyparquet';
import sqlite from 'node-sqlite3-wasm';
import {
  EXPECTED,
  assertMatrix,
  encodeTo,
  featuresOf,
  sample,
  scratchFolder,
  zipOf,
} from '../../files.js';

const bytesOf = (name) => fs.readFileSync(sample(name));
const propertiesOf = async (...args) => (await featuresOf(...args)).map((row) => row.properties);

describe('GeoPackage', () => {
  const at = scratchFolder();
  const open = (name) => new sqlite.Database(at(name, bytesOf('mixed.gpkg')));

  it('lists its layers, and reads the one asked for, in a zip file too', async () => {
    const zipped = at('a.zip', await zipOf({ 'layers.gpkg': bytesOf('layers.gpkg') }));
    for (const file of [sample('layers.gpkg'), zipped]) {
      await assert.rejects(
        featuresOf(file),
        /several layers. Choose with --layer from "roads", "rivers"/,
      );
      await assert.rejects(featuresOf(file, { layer: 'rails' }), /no layer "rails"/);
      const options = { layer: 'rivers', keep: ['fid', 'name', 'paved'] };
      assert.deepEqual(await propertiesOf(file, options), [
        { fid: 1, name: 'rivers', paved: true },
      ]);
    }
  });

  it('is read by several loops at once, and leaves nothing beside it', async () => {
    const file = at('a.gpkg', bytesOf('mixed.gpkg'));
    const [a, b] = await Promise.all([featuresOf(file), featuresOf(file)]);
    assert.deepEqual([a.length, b.length, fs.readdirSync(at())], [9, 9, ['a.gpkg']]);
  });

  it('is refused if its last page is cut, also from a stream', () =>
    assert.rejects(
      featuresOf(at('a.gz', zlib.gzipSync(bytesOf('mixed.gpkg').subarray(0, -9)))),
      /ends inside a page/,
    ));

  it('has the edits that are still in its log', async () => {
    const database = open('open.gpkg');
    database.exec(
      'PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; DELETE FROM mixed WHERE fid < 3',
    );
    const { matrix } = await encodeTo(at('out.npy'), at('open.gpkg')).finally(() =>
      database.close(),
    );
    assertMatrix(matrix, EXPECTED.values.slice(2));
  });

  it('keeps the order of ids beside an index, and takes the system from its table', async () => {
    const database = open('a.gpkg');
    database.exec(`CREATE INDEX covering ON mixed (geom);
      UPDATE gpkg_spatial_ref_sys SET organization_coordsys_id = 32633 WHERE srs_id = 3067`);
    database.close();
    const { matrix, inputs } = await encodeTo(at('out.npy'), at('a.gpkg'));
    assertMatrix(matrix, EXPECTED.values);
    assert.deepEqual(inputs, [
      {
        file: at('a.gpkg'),
        format: 'geopackage',
        layer: 'mixed',
        geometryColumn: 'geom',
        crs: 'EPSG:32633',
      },
    ]);
  });
});

describe('Arrow', () => {
  const at = scratchFolder();

  it("gives the values that Parquet's reader gives", async () => {
    for (const name of ['typed', 'rare'])
      assert.deepEqual(
        await featuresOf(sample(`${name}.feather`)),
        await featuresOf(sample(`${name}.parquet`)),
      );
  });

  it('refuses a decimal with a billion places', async () => {
    const column = columnFromArray([1n], decimal(20, 777), { useDecimalInt: true });
    const bytes = Buffer.from(tableToIPC(tableFromColumns({ column })));
    bytes.writeInt32LE(1e9, bytes.indexOf(Buffer.from(Int32Array.of(777).buffer)));
    await assert.rejects(featuresOf(at('a.arrow', bytes)), /a decimal claims 1000000000 places/);
  });

  it('unpacks LZ4 blocks that refer to each other', async () => {
    const [{ text }] = await propertiesOf(sample('long.feather'));
    assert.equal(
      text,
      Array.from({ length: 100 }, (_, i) => i)
        .join('')
        .repeat(400),
    );
  });

  it('finds the system of a GeoArrow field', async () => {
    for (const name of ['mixed.arrows', 'polygons-native.arrow'])
      assert.equal(
        (await encodeTo('/dev/null', sample(name), { to: 'csv' })).inputs[0].crs,
        'EPSG:3067',
      );
  });
});

describe('a folder of Parquet', () => {
  const at = scratchFolder();
  const put = (name, contents = bytesOf('polygons-native.parquet')) => {
    fs.mkdirSync(at(`set/${name}/..`), { recursive: true });
    return at(`set/${name}`, contents);
  };

  it('gives its rows the columns in its names, and says what it leaves out', async () => {
    put('year=2020/zip=00100/part-0.snappy.parquet');
    put('year=__HIVE_DEFAULT_PARTITION__/zip=a%2F%C3%B6/000000_0');
    for (const name of ['_SUCCESS', '.part-0.crc', '_temporary/a.parquet', 'notes.csv'])
      put(name, '');
    const warnings = [];
    const rows = await propertiesOf(at('set'), {
      keep: ['year', 'share', 'zip'],
      onWarning: (text) => warnings.push(text),
    });
    assert.deepEqual(
      [rows.length, rows[0], rows[7]],
      [8, { year: 2020, share: 0.125, zip: '00100' }, { year: null, share: 0.875, zip: 'a/ö' }],
    );
    assert.match(warnings.join(), /only its Parquet files are read, and not notes.csv\.$/);
  });

  it('takes NULL for text, unless it is among integers or an early DuckDB wrote it', async () => {
    const firstOf = async (name) => (await propertiesOf(at('set'), { keep: [name] })).at(-1)[name];
    put('a=1/b=A/0.parquet');
    put('a=NULL/b=NULL/0.parquet');
    assert.deepEqual([await firstOf('a'), await firstOf('b')], [null, 'NULL']);
    const duckdb = bytesOf('duckdb.parquet');
    for (const [version, expected] of [
      ['1.4', null],
      ['1.5', 'NULL'],
    ]) {
      duckdb.write(version, duckdb.lastIndexOf('DuckDB version v') + 16);
      put('a=NULL/b=NULL/0.parquet', duckdb);
      assert.equal(await firstOf('b'), expected);
    }
  });

  it('is not written over, and is not a Delta table', async () => {
    await assert.rejects(encodeTo(put('a.parquet'), at('set')), /it is also an input/);
    put('_delta_log/0.json', '{}');
    await assert.rejects(featuresOf(at('set')), /Delta.*deleted rows/);
  });
});

describe('a zip file', () => {
  const at = scratchFolder();
  it('names the members that it does not read', async () => {
    const file = at(
      'a.zip',
      await zipOf({ 'a.csv': 'x,y\n1,2', 'b.wkt': 'POINT(3 4)', 'read.txt': '' }),
    );
    const { warnings } = await encodeTo(at('out.npy'), file);
    assert.match(
      warnings.join(),
      /only "b.wkt" is read. Choose with --layer from "b.wkt", "a.csv"\.$/,
    );
    assert.deepEqual((await encodeTo(at('out.npy'), file, { layer: 'a' })).warnings, []);
  });
});

describe("a Shapefile's index", () => {
  const at = scratchFolder();
  it('finds records that are out of order, with gaps between them', async () => {
    const [shp, shx] = [bytesOf('polygons.shp'), bytesOf('polygons.shx')];
    const write = (gap) => {
      const [parts, index] = [[Buffer.from(shp.subarray(0, 100))], Buffer.from(shx)];
      for (const entry of [124, 100, 116, 108]) {
        const [start, size] = [0, 4].map((offset) => 2 * shx.readUInt32BE(entry + offset));
        index.writeUInt32BE(Buffer.concat(parts).length / 2, entry);
        parts.push(shp.subarray(start, start + size + 8), Buffer.alloc(gap, 7));
      }
      at('p.shx', index);
      return at('p.shp', Buffer.concat(parts));
    };
    assertMatrix((await encodeTo(at('out.npy'), write(6))).matrix, EXPECTED.values.slice(0, 4));
    write(0);
    fs.rmSync(at('p.shx'));
    await assert.rejects(featuresOf(at('p.shp')), /out of order, and the .shx/);
  });
});

describe('kept columns in Parquet', () => {
  const at = scratchFolder();
  const typesOf = async (input, options) => {
    await encodeTo(at('out.parquet'), input, options);
    const { schema } = parquetMetadata(new Uint8Array(fs.readFileSync(at('out.parquet'))).buffer);
    return schema.slice(1, 1 + options.keep.length).map(({ type }) => type);
  };

  it("have the source's types, whatever the values", async () => {
    const database = new sqlite.Database(at('a.gpkg', bytesOf('mixed.gpkg')));
    for (const change of [
      'UPDATE mixed SET share = 2, code = NULL, name = NULL',
      'DELETE FROM mixed',
    ]) {
      database.exec(change);
      assert.deepEqual(await typesOf(at('a.gpkg'), { keep: ['SHARE', 'code', 'name'] }), [
        'DOUBLE',
        'INT64',
        'BYTE_ARRAY',
      ]);
    }
    database.close();
    for (const name of ['typed.parquet', 'typed.feather'])
      assert.deepEqual(await typesOf(sample(name), { keep: ['x', 'flag'] }), ['DOUBLE', 'BOOLEAN']);
    const json = at('a.ndjson', '{"x":1,"y":2,"height":2.0,"floors":2}');
    assert.deepEqual(await typesOf(json, { keep: ['height', 'floors'] }), ['DOUBLE', 'INT64']);
  });
});
