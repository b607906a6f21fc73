// The `readers` suite holds SQL functions and UTF-16 against GDAL.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import sqlite from 'node-sqlite3-wasm';
import { encodeTo, featuresOf, sample, scratchFolder } from '../../files.js';

describe("a GeoPackage's SQL", () => {
  const at = scratchFolder();
  const changed = (sql) => {
    const database = new sqlite.Database(at('a.gpkg', fs.readFileSync(sample('mixed.gpkg'))));
    database.exec(`PRAGMA foreign_keys = OFF; ${sql}`);
    database.close();
    return at('a.gpkg');
  };
  /** The first row of a layer that is the view `v`. */
  const firstOf = async (views) => {
    const file = changed(`${views};
      UPDATE gpkg_contents SET table_name = 'v'; UPDATE gpkg_geometry_columns SET table_name = 'v'`);
    return (await featuresOf(file))[0].properties;
  };

  it('has generated columns', async () => {
    const file = changed('ALTER TABLE mixed ADD twice INTEGER AS (2 * fid)');
    assert.equal((await featuresOf(file))[2].properties.twice, 6);
  });

  it('has systems with negative ids', async () => {
    const file = changed(`UPDATE gpkg_spatial_ref_sys SET srs_id = -7 WHERE srs_id = 3067;
      UPDATE gpkg_geometry_columns SET srs_id = -7`);
    assert.equal((await encodeTo(at('a.npy'), file)).inputs[0].crs, 'EPSG:3067');
  });

  it('takes a word in double quotes for a column where there is one, and else for text', async () => {
    const views = `CREATE VIEW v AS SELECT "geom", "kind", "fid" AS a, "it's" AS b, c /* " */ FROM w;
      CREATE VIEW w AS SELECT geom, "road" AS "kind", (SELECT "fid" FROM mixed LIMIT 1) AS c FROM (SELECT geom FROM mixed) WHERE "fid" = 'fid'`;
    assert.deepEqual(await firstOf(views), { kind: 'road', a: 'fid', b: "it's", c: 1 });
  });

  it('has simple functions of geometries, and names the others', async () => {
    assert.deepEqual(await firstOf('CREATE VIEW v AS SELECT geom, ST_SRID(geom) AS s FROM mixed'), {
      s: 3067,
    });
    await assert.rejects(firstOf('CREATE VIEW v AS SELECT ST_Buffer(geom, 1) AS geom FROM mixed'), {
      code: 'UNSUPPORTED_FORMAT',
      message: /layer "v".*ST_Buffer.*ogr2ogr/,
    });
  });
});
