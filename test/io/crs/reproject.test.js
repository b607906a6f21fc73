// Coordinates that are expected here come from pyproj 3.7.2.
import assert from 'node:assert/strict';
import { compareSystems } from '../../../dist/io/crs/compare.js';
import { WGS84, crsOfJson } from '../../../dist/io/crs/crs.js';
import { projJsonOf, wktOf } from '../../../dist/io/crs/definitions.js';
import { reprojection } from '../../../dist/io/crs/reproject.js';
import { close } from '../../conformance/assertions.js';
import { encodeTo, featuresOf, scratchFolder } from '../../files.js';

/** A `.prj` file's text, in Esri's dialect. */
function prj(name, datum, ellipsoid, method, parameters) {
  const base = `GEOGCS["GCS_${datum}",DATUM["D_${datum}",SPHEROID[${ellipsoid}]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`;
  const values = Object.entries(parameters).map(([key, value]) => `PARAMETER["${key}",${value}]`);
  return `PROJCS["${name}",${base},PROJECTION["${method}"],${values},UNIT["Meter",1.0]]`;
}

const israel = (name, changes) =>
  prj(name, 'Israel', '"GRS_1980",6378137.0,298.257222101', 'Transverse_Mercator', {
    False_Easting: 219529.584,
    False_Northing: 626907.39,
    Central_Meridian: 35.2045169444444,
    Scale_Factor: 1.0000067,
    Latitude_Of_Origin: 31.7343936111111,
    ...changes,
  });
const BELGIUM = prj(
  'Mine',
  'Belge_1972',
  '"International_1924",6378388.0,297.0',
  'Lambert_Conformal_Conic',
  {
    False_Easting: 150000.013,
    False_Northing: 5400088.438,
    Central_Meridian: 4.36748666666667,
    Standard_Parallel_1: 51.1666672333333,
    Standard_Parallel_2: 49.8333339,
    Latitude_Of_Origin: 90,
  },
);
const SOUTH_POLE = prj(
  'UPS_South',
  'WGS_1984',
  '"WGS_1984",6378137.0,298.257223563',
  'Stereographic',
  {
    False_Easting: 2e6,
    False_Northing: 2e6,
    Central_Meridian: 0,
    Scale_Factor: 0.994,
    Latitude_Of_Origin: -90,
  },
);

function move(from, to, coordinates) {
  const { geometry, doubt } = reprojection(
    crsOfJson(from),
    crsOfJson(to),
    'file',
  )({ type: 'Point', coordinates });
  return { position: geometry.coordinates, doubt };
}

describe('reprojection', function () {
  this.timeout(20_000);
  const at = scratchFolder();

  it("is PROJ's, for methods, units, meridians and shifts that are easily mistaken", () => {
    for (const [system, degrees, expected] of [
      [
        '+proj=omerc +lat_0=-20 +lonc=140 +alpha=30 +gamma=0 +datum=WGS84',
        [140.2, -20.1],
        [23655.491, 859.934],
      ],
      ['+proj=aeqd +lat_0=50 +lon_0=5 +datum=WGS84', [0, 50], [-358211.699, 11980.837]],
      ['ESRI:54030', [100, 40], [8706986.516, 4276351.584]],
      ['EPSG:4087', [10, 50], [1113194.908, 5565974.54]],
      ['EPSG:4807', [2, 47], [-0.374, 52.222]],
      ['EPSG:6991', [35, 32], [200137.812, 656336.668]],
      ['EPSG:31251', [10, 47.2], [-25233.887, 229067.458]],
      [SOUTH_POLE, [30, -85], [2277728.696, 2481040.212]],
    ])
      close(move('EPSG:4326', system, degrees).position, expected, 2e-3);
    close(move(BELGIUM, 'EPSG:32631', [150000, 170000]).position, [596372.043, 5632970.913], 2e-3);
  });

  it('leaves a file that is in the system already, under any name, and no other', () => {
    const place = [180000, 660000];
    for (const name of ['Israel_TM_Grid', 'Ours'])
      assert.deepEqual(move(israel(name), 'EPSG:2039', place), {
        position: place,
        doubt: undefined,
      });
    const moved = israel('Israel_TM_Grid', { False_Easting: 219429.584 });
    close(move(moved, 'EPSG:2039', place).position, [180100, 660000], 1e-3);
  });

  it('never takes an ellipsoid alone for a datum', () => {
    const [bare, shifted] = ['', ' +towgs84=-48,55,52'].map(
      (more) => `+proj=longlat +ellps=GRS80${more}`,
    );
    assert.equal(compareSystems(crsOfJson(bare), crsOfJson('EPSG:4141')), 'near');
    assert.match(move(bare, 'EPSG:2039', [35, 32]).doubt, /unnamed one.*is left out/);
    assert(move(shifted, 'EPSG:4258', [20, 50]).position[0] > 20.0005);
    assert.throws(
      () => move('+proj=longlat +ellps=intl', 'EPSG:4326', [9, 50]),
      /hundreds of metres.*ogr2ogr/,
    );
  });

  it('states the doubt for where each shape lies, once, also from worker threads', async () => {
    assert.equal(move('EPSG:4326', 'EPSG:25832', [9, 50]).doubt, undefined);
    assert.match(move('EPSG:4326', 'EPSG:4314', [0, 52]).doubt, /another area's.* 200 m off/);
    const file = at('a.wkt', 'SRID=4326;POINT(0 52)\nSRID=4326;POINT(-1 53)');
    const { warnings } = await encodeTo(at('out.npy'), file, { crs: 27700, workers: 1 });
    const doubts = warnings.filter((text) => /datum/.test(text));
    assert.match(String(doubts), /about 2 m off.*OSTN15.*ogr2ogr -t_srs EPSG:27700/);
    assert.equal(doubts.length, 1);
  });

  it('keeps heights, and multis of one part', async () => {
    const [x, y] = [111319.491, 222684.209];
    const forms = [
      'MULTIPOINT Z ((1 2 3))',
      'multipoint(1 2 3)',
      'MULTIPOINT ZM (1 2 3 4)',
      '01EC0300000100000001E9030000000000000000F03F00000000000000400000000000000840',
      '{"type":"MultiPoint","coordinates":[[1,2,3]]}',
      '{"type":"Feature","geometry":{"type":"MultiPoint","coordinates":[[1,2,3]]}}',
    ];
    const apply = reprojection(WGS84, crsOfJson('EPSG:3857'), 'file');
    const file = at('a.wkt', 'SRID=4326;MULTIPOINT(1 2 3)');
    for (const { geometry } of [...forms.map(apply), ...(await featuresOf(file, { crs: 3857 }))]) {
      assert.equal(geometry.type, 'MultiPoint');
      close(geometry.coordinates[0], [x, y, 3], 1e-3);
    }
  });

  it('refuses what PROJ cannot read or compute, and works afterwards', () => {
    for (const [text, cause] of [
      ['PROJCS["a",GEOGCS[', /not a system that is known/],
      [`PROJCS["a",${'A['.repeat(50_000)}`, /not a system that is known/],
      ['EPSG:2218', /cannot place EPSG:2218/],
      ['+proj=longlat +ellps=intl +nadgrids=@own.gsb', /needs a grid.*own\.gsb.*ogr2ogr/],
    ])
      assert.throws(() => move(text, 'EPSG:4326', [1, 2]), {
        code: 'CRS_MISMATCH',
        message: cause,
      });
    close(move('EPSG:4326', 'EPSG:3395', [1, 0]).position, [111319.491, 0], 1e-3);
  });
});

describe('the definition of a system', function () {
  this.timeout(20_000);

  it("bears Esri's label for Esri's codes, though a stored model gives them as EPSG's", async () => {
    for (const text of ['ESRI:102003', 'EPSG:102003', 'urn:ogc:def:crs:ESRI::102003']) {
      const crs = crsOfJson(text);
      assert.equal(crs.id, 'ESRI:102003');
      assert.deepEqual((await projJsonOf(crs)).id, { authority: 'ESRI', code: 102003 });
    }
  });

  it("has the code of a .prj file only if that is the registry's in name and in content", async () => {
    assert.match(await wktOf(crsOfJson(israel('Israel_TM_Grid'))), /^PROJCS.*"EPSG","2039"\]\]$/);
    const other = await wktOf(crsOfJson(israel('Israel_TM_Grid', { False_Easting: 7 })));
    assert.match(other, /"false_easting",7\]/);
    assert.doesNotMatch(other, /2039/);
  });

  it('is WKT 2 where WKT 1 cannot state it, and null where nothing is known', async () => {
    assert.match(await wktOf(crsOfJson('EPSG:4979')), /^GEOGCRS/);
    const unknown = crsOfJson('EPSG:999999');
    assert.deepEqual([await wktOf(unknown), await projJsonOf(unknown)], [null, null]);
  });
});
