// `npm run suite -- crs`: the table's systems against pyproj. It takes every 80th and those that have
// been wrong. With CRS_STEP=1 it takes them all, for which give `--timeout 0` and 20 minutes.
import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { compareSystems } from '../../dist/io/crs/compare.js';
import { WGS84, crsOfJson } from '../../dist/io/crs/crs.js';
import { projJsonOf, wktOf } from '../../dist/io/crs/definitions.js';
import generated from '../../dist/io/crs/generated.cjs';
import { reprojection } from '../../dist/io/crs/reproject.js';
import { python } from '../oracle/python.js';
import { verdictsOn } from './crs-verdict.js';

const STEP = Number(process.env.CRS_STEP ?? 80);
/** Usual ones, and one of each kind of trap. None may be refused. */
const CHOSEN = [
  ...[2056, 2154, 2193, 2263, 3035, 3067, 3413, 3857, 4087, 4807, 5513, 5514, 6933, 7415, 25832],
  ...[27572, 27700, 28992, 32761, 2039, 6991, 9311, 3168, 3061, 3844, 20255, 24047, 24878],
  ...[27200, 29873, 31251, 31370],
]
  .map((code) => `EPSG:${code}`)
  .concat('ESRI:37204', 'ESRI:54009', 'ESRI:54030', 'ESRI:102003', 'ESRI:102100');

/** Where the package's PROJ 9.8 and pyproj's 9.5 part ways. */
const UNLIKE = [
  // Georgia's datum now has a formula of its own, and the older PROJ goes by way of Pulkovo.
  'ESRI:104022',
  'ESRI:104645',
  // At Austria's border, the older takes Austria's formula and the newer takes Esri's.
  'ESRI:104102',
];

const inPython = (task, input) => JSON.parse(python(['test/oracle/crs.py', task], input, 'files'));

function tally(verdicts) {
  const counts = {};
  for (const verdict of verdicts) counts[verdict] = (counts[verdict] ?? 0) + 1;
  console.log(`      ${JSON.stringify(counts)}`);
  return counts;
}

describe('coordinate systems', () => {
  let systems, chosen;
  before(() => {
    const ids = generated.registry().match(/(?<=\n)[^|]+/g);
    const sample = new Set([...CHOSEN, 'EPSG:4901', ...ids.filter((_, i) => i % STEP === 0)]);
    systems = inPython('places', [...sample]).filter(({ points }) => points.length > 0);
    chosen = systems.filter(({ id }) => CHOSEN.includes(id));
    assert(chosen.length === CHOSEN.length && systems.length > 0.85 * sample.size);
  });

  it('are within a metre, or within the doubt that they state, or refused with a command', async () => {
    const found = [];
    for (const system of systems.filter(({ id }) => !UNLIKE.includes(id))) {
      for (const [form, verdict] of Object.entries(await verdictsOn(system)))
        found.push({ id: system.id, form, verdict });
      // PROJ's memory is freed between tasks.
      await setImmediate();
    }
    const isFault = ({ id, verdict }) =>
      !['exact', 'warned', ...(CHOSEN.includes(id) ? [] : ['shifted', 'refused'])].includes(
        verdict,
      );
    assert.deepEqual(found.filter(isFault), []);
    const { exact, refused = 0, shifted = 0 } = tally(found.map(({ verdict }) => verdict));
    assert(exact > 0.25 * found.length && refused + shifted < 0.15 * found.length);
  });

  it('are reached within 1 cm of pyproj, however they are written', () => {
    for (const { id, metres, points, prj, wkt, json } of chosen) {
      for (const text of [id, prj, wkt, json].filter(Boolean)) {
        const apply = reprojection(WGS84, crsOfJson(text), 'file');
        for (const { degrees, own } of points) {
          const [x, y] = apply({ type: 'Point', coordinates: degrees }).geometry.coordinates;
          const error = Math.hypot(x - own[0], y - own[1]) * metres;
          assert(error < 0.01, `${id} as ${text.slice(0, 40)}: ${error} m`);
        }
      }
    }
  });

  it('are the same as themselves without their codes, and unlike each other', () => {
    const bare = (wkt) => crsOfJson(wkt.replace(/,ID\["\w+",\d+\]\]$/, ']'));
    chosen.forEach(({ id, prj, wkt }, i) => {
      for (const crs of [bare(wkt), crsOfJson(prj ?? id)]) {
        assert.equal(compareSystems(crs, crsOfJson(id)), 'same', `${id} as ${crs.name}`);
        assert.notEqual(compareSystems(crs, crsOfJson(chosen.at(i - 1).id)), 'same', id);
      }
    });
  });

  const bothForms = async (text) => {
    const crs = crsOfJson(text);
    return [JSON.stringify(await projJsonOf(crs)), await wktOf(crs)];
  };

  it('are written as PROJJSON and WKT that pyproj finds equal', async () => {
    const pairs = [];
    for (const { id } of systems) {
      for (const text of await bothForms(id)) pairs.push([id, text]);
      await setImmediate();
    }
    const verdicts = inPython('written', pairs);
    assert.deepEqual(
      pairs.filter((_, i) => verdicts[i] === 'unequal').map(([id]) => id),
      [],
    );
    assert(tally(verdicts).equal > 0.9 * pairs.length);
  });

  it('are written as they came, from a .prj file, WKT, PROJJSON or a PROJ string', async () => {
    const [utm] = chosen.filter(({ id }) => id === 'EPSG:25832');
    const own = [
      utm.prj.replace('ETRS_1989_UTM_Zone_32N', 'Quarry').replace('500000.0', '1234.5'),
      utm.prj.replace('500000.0', '1234.5'),
      '+proj=omerc +lat_0=-20 +lonc=140 +alpha=30 +gamma=0 +ellps=GRS80 +type=crs',
      '+proj=utm +zone=32 +ellps=intl +towgs84=-87,-98,-121 +type=crs',
    ];
    const pairs = [];
    for (const text of own) for (const copy of await bothForms(text)) pairs.push([text, copy]);
    for (const { prj, wkt, json } of chosen) {
      for (const text of [prj, wkt, json].filter(Boolean))
        for (const copy of await bothForms(text)) pairs.push([wkt, copy]);
    }
    const verdicts = inPython('written', pairs);
    assert.deepEqual(
      pairs.filter((_, i) => verdicts[i] !== 'equal').map(([, copy]) => copy.slice(0, 200)),
      [],
    );
  });

  it('are taken from GeoParquet by GeoPandas and DuckDB', async () => {
    const texts = ['EPSG:3067', 'ESRI:54009', 'EPSG:7415', '+proj=laea +lat_0=50 +datum=WGS84'];
    const all = await Promise.all(texts.map((text) => projJsonOf(crsOfJson(text))));
    inPython('parquet', all).forEach(([name, type], i) => {
      assert.equal(name, all[i].name);
      assert.match(type, /^GEOMETRY\(/);
    });
  });
});
