import assert from 'node:assert/strict';
import fs from 'node:fs';
import sqlite from 'node-sqlite3-wasm';
import { predictFiles } from 'tfjs-geo-encodings/node';
import { featuresOf, scratchFolder } from '../../files.js';
import { saveDegrees, saveSlope } from './models.js';

const feature = (properties, more) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'Point', coordinates: [500500, 6600250] },
  ...more,
});
const lines = (values) => values.map((value) => `${JSON.stringify(value)}\n`).join('');

describe('predictFiles', () => {
  const at = scratchFolder(before, after);
  let slope, degrees, warnings;
  const write = (model, input, output, options) => {
    warnings = [];
    const onWarning = (text) => warnings.push(text);
    return predictFiles(model, input, at(output), { onWarning, ...options });
  };
  const read = (name) => fs.readFileSync(at(name), 'utf8');
  const query = (name, sql) => {
    const database = new sqlite.Database(at(name));
    try {
      return database.all(sql);
    } finally {
      database.close();
    }
  };
  before(async () => {
    slope = await saveSlope(at('slope'), { features: ['other'] });
    degrees = await saveDegrees(at('degrees'));
  });

  describe("with keep '*'", () => {
    const keep = ['*'];

    for (const ending of ['gpkg', 'parquet', 'geojson', 'csv', 'ndjson', 'npy']) {
      it(`keeps late columns, ids and clashing names in .${ending}`, async () => {
        const rows = Array.from({ length: 300 }, (_, id) => feature({ OTHER: 1 }, { id }));
        rows[299].properties = { OTHER: 2, late: 'z', prediction: 'mine', prediction_2: 'too' };
        await write(slope, at('in.ndjson', lines(rows)), `out.${ending}`, { keep });
        let last;
        if (ending === 'ndjson') last = JSON.parse(read('out.ndjson').split('\n')[299]);
        else if (ending === 'csv' || ending === 'npy') {
          const text = read(ending === 'csv' ? 'out.csv' : 'out.npy.kept.csv').split('\n');
          const cells = text[300].split(',');
          last = Object.fromEntries(text[0].split(',').map((name, i) => [name, cells[i]]));
        } else {
          const { id, properties } = (await featuresOf(at(`out.${ending}`)))[299];
          last = { id, ...properties };
        }
        const clashing = ending === 'npy' ? 'prediction' : 'prediction_3';
        assert.equal(
          [last.id, last.OTHER, last.late, last[clashing], last.prediction_2].join(),
          '299,2,z,mine,too',
        );
        assert.equal(warnings.filter((text) => /kept as/.test(text)).length, +(ending !== 'npy'));
      });
    }

    it("keeps a table's text geometry only where the output has none, and nameless columns", async () => {
      const input = at('in.csv', ',2020,wkt,other,2020\n7,a,POINT(500500 6600250),1,b\n');
      await write(slope, input, 'out.csv', { keep });
      assert.match(
        read('out.csv'),
        /^field_1,2020,wkt,other,2020_2,prediction\n7,a,POINT\(500500 6600250\),1,b,/,
      );
      await write(slope, input, 'out.geojson', { keep });
      assert.match(read('out.geojson'), /{"field_1":"7","2020":"a","other":"1","2020_2":"b",/);
    });

    it('still names a column that the model lacks', async () => {
      const input = at('in.csv', 'wkt,a\nPOINT(500500 6600250),1\n');
      await assert.rejects(write(slope, input, 'none.csv', { keep }), /"other"/);
      assert(!fs.existsSync(at('none.csv')));
    });
  });

  describe('to GeoPackage', () => {
    const typesIn = (name) =>
      query(`${name}.gpkg`, `SELECT name, type FROM pragma_table_info('${name}')`).map(
        ({ name, type }) => `${name} ${type}`,
      );

    it('keeps any name and any text', async () => {
      const hostile = `a"); DROP TABLE gpkg_contents; --`;
      const values = { other: 1, fid: 'x', geom: 2.5, Name: 'a\0b', NAME: true, [hostile]: "'" };
      const input = at('in.ndjson', lines([feature({ ...values, Prediction: '' })]));
      await write(slope, input, 'names.gpkg', { keep: ['*'] });
      assert.deepEqual(typesIn('names'), [
        ...['fid_2 INTEGER', 'geom_2 POINT', 'other INTEGER', 'fid TEXT', 'geom REAL', 'Name TEXT'],
        ...['NAME_2 BOOLEAN', `${hostile} TEXT`, 'Prediction_2 TEXT', 'prediction REAL'],
      ]);
      assert.equal(warnings.filter((text) => /kept as/.test(text)).length, 2);
      assert.deepEqual(query('names.gpkg', 'SELECT hex(Name) AS name, fid FROM names'), [
        { name: '610062', fid: 'x' },
      ]);
    });

    it("takes a column's type from all its values, and another GeoPackage's key", async () => {
      const rows = Array.from({ length: 300 }, () => feature({ other: 1, real: 1, text: 1 }));
      rows[299].properties = { other: 1, real: 0.5, text: 'one' };
      await write(slope, at('in.ndjson', lines(rows)), 'first.gpkg', {
        keep: ['real', 'text', 'other'],
      });
      const types = ['fid INTEGER', 'geom POINT', 'real REAL', 'text TEXT', 'other INTEGER'];
      assert.deepEqual(typesIn('first'), [...types, 'prediction REAL']);
      await write(slope, at('first.gpkg'), 'second.gpkg', { keep: ['*'] });
      assert.deepEqual(typesIn('second'), [...types, 'prediction_2 REAL', 'prediction REAL']);
      assert.deepEqual(
        fs.readdirSync(at()).filter((name) => name.startsWith('.')),
        [],
      );
    });
  });

  describe('to GeoJSON', () => {
    const written = async (model, wkt) => {
      await write(model, at('in.csv', `other,wkt\n1,"${wkt}"\n`), 'out.geojson');
      return JSON.parse(read('out.geojson'));
    };
    const text = async (wkt) =>
      JSON.stringify((await written(degrees, wkt)).features[0].geometry.coordinates);

    it('winds rings by the right hand, closes them, and leaves lines alone', async () => {
      assert.equal(
        await text('POLYGON((0 0, 0 9, 9 0), (1 1, 2 1, 1 2, 1 1))'),
        '[[[0,0],[9,0],[0,9],[0,0]],[[1,1],[1,2],[2,1],[1,1]]]',
      );
      assert.equal(await text('LINESTRING(0 0, 9 0, 0 9)'), '[[0,0],[9,0],[0,9]]');
    });

    it('cuts the line and the rectangle of RFC 7946, section 3.1.9', async () => {
      assert.equal(
        await text('LINESTRING(170 45, -170 45)'),
        '[[[170,45],[180,45]],[[-180,45],[-170,45]]]',
      );
      assert.equal(
        await text('POLYGON((170 40, -170 40, -170 50, 170 50, 170 40))'),
        '[[[[-180,40],[-170,40],[-170,50],[-180,50],[-180,40]]],[[[180,50],[170,50],[170,40],[180,40],[180,50]]]]',
      );
    });

    it('keeps heights, wraps longitudes, closes a cap over its pole and leaves the world', async () => {
      assert.equal(
        await text('LINESTRING Z (175 0 0, 195 4 8)'),
        '[[[175,0,0],[180,1,2]],[[-180,1,2],[-165,4,8]]]',
      );
      assert.equal(await text('POINT(350 1)'), '[-10,1]');
      assert.equal(
        await text('POLYGON((0 -80, 120 -80, -120 -80, 0 -80))'),
        '[[[180,-80],[120,-80],[0,-80],[-120,-80],[-180,-80],[-180,-90],[180,-90],[180,-80]]]',
      );
      assert.equal(
        await text('POLYGON((-180 -9, 180 -9, 180 9, -180 9, -180 -9))'),
        '[[[-180,-9],[180,-9],[180,9],[-180,9],[-180,-9]]]',
      );
    });

    it('keeps a ring that crosses itself where it was', async () => {
      const parts = JSON.parse(await text('POLYGON((179 0, -179 1, -179 0, 179 1, 179 0))'));
      assert.equal(parts.length, 2);
      assert(parts.flat(2).every(([x, y]) => Math.abs(x) >= 179 && y >= 0 && y <= 1));
    });

    it('says that coordinates of an unknown system are no degrees', async () => {
      assert.match(
        (await written(slope, 'POINT(500500 6600250)')).crs.properties.name,
        /^LOCAL_CS/,
      );
      assert.equal((await written(degrees, 'POINT(25 60)')).crs, undefined);
    });
  });
});
