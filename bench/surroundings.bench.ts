// `npm run bench -- surroundings`: every feature of Helsinki among its neighbours, beside Shapely.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import type { Feature, Geometry, Position } from 'geojson';
import { GeoMap, MPPEncoder } from 'tfjs-geo-encodings';
import wkx from 'wkx';
import { python } from '../test/oracle/python.js';
import { encodeValues, printTable, useOneWasmThread } from './measure.js';
import { WORKLOADS, dataFolder, readCityWkt } from './workloads.js';

const WINDOW = { extent: 64, resolution: 8 };
/** The sides of the city's box in metres, rounded up. */
const [WIDTH, HEIGHT] = [1060, 1690];

/** The least processor time in ms of each task. Tasks take turns, so that drift hits all alike. */
function leastTimes(tasks: (() => unknown)[], rounds: number): number[] {
  const times = tasks.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    tasks.forEach((task, i) => {
      const start = process.cpuUsage();
      task();
      const { user, system } = process.cpuUsage(start);
      times[i] = Math.min(times[i], (user + system) / 1000);
    });
  }
  return times;
}

function moved(feature: Feature, copy: number): Feature {
  const [dx, dy] = [WIDTH * (copy % 5), HEIGHT * Math.floor(copy / 5)];
  const move = (list: unknown[]): unknown[] =>
    Array.isArray(list[0])
      ? (list as unknown[][]).map(move)
      : [(list as Position)[0] + dx, (list as Position)[1] + dy];
  const { type, coordinates } = feature.geometry as Geometry & { coordinates: unknown[] };
  return { ...feature, geometry: { type, coordinates: move(coordinates) } as Geometry };
}

await useOneWasmThread();
const degrees: Feature[] = JSON.parse(
  fs.readFileSync(path.join(dataFolder, 'helsinki.geojson'), 'utf8'),
).features;
const city = (WORKLOADS.city.read(undefined) as Geometry[]).map((geometry, i): Feature => ({
  ...degrees[i],
  geometry,
}));
const tenfold = Array.from({ length: 10 }, (_, copy) => city.map((f) => moved(f, copy))).flat();

const cases = [
  { name: 'Helsinki', members: city, features: city, lonLat: false },
  // The same features, each from another copy than the last, so that no part of the map stays cached.
  {
    name: 'Ten times the map',
    members: tenfold,
    features: city.map((f, i) => moved(f, i % 10)),
    lonLat: false,
  },
  { name: 'Helsinki in degrees', members: degrees, features: degrees, lonLat: true },
].map(({ name, members, features, lonLat }) => {
  const index = (): GeoMap => new GeoMap(members, { by: 'kind', lonLat });
  const around = index();
  const encoder = new MPPEncoder({ ...WINDOW, around });
  const wkb = members.reduce(
    (sum, f) => sum + wkx.Geometry.parseGeoJSON(f.geometry).toWkb().length,
    0,
  );
  const encode = (): Float32Array => encodeValues(encoder, features);
  return { name, index, encode, share: around.byteLength / wkb };
});
const times = leastTimes(
  cases.map(({ encode }) => encode),
  4,
);
const indexing = leastTimes(
  cases.map(({ index }) => index),
  3,
);

const kinds = city.map(({ properties }) => properties?.kind);
const bytes: Buffer = python(
  ['bench/surroundings.py'],
  { wkt: readCityWkt(), kinds, ...WINDOW },
  undefined,
);
const end = bytes.indexOf('\n');
const [collected, nearest]: number[] = JSON.parse(bytes.subarray(0, end).toString());
const ours = cases[0].encode();
const theirs = new Float32Array(new Uint8Array(bytes.subarray(end + 1)).buffer);
assert.equal(theirs.length, 2 * ours.length);
const error = theirs.reduce(
  (most, value, i) => Math.max(most, Math.abs(value - ours[i % ours.length])),
  0,
);
assert(error <= 2e-5, `The values differ by ${error}`);

printTable(`${city.length} features, ${ours.length / city.length} values each`, [
  { Method: '`encodeBatch`', ms: times[0], 'Times as long': 1 },
  {
    Method: 'Shapely: `STRtree.query`, then `distance` to a collection',
    ms: collected,
    'Times as long': collected / times[0],
  },
  { Method: 'Shapely: `STRtree.query_nearest`', ms: nearest, 'Times as long': nearest / times[0] },
]);
printTable(
  'By map',
  cases.map(({ name, share }, i) => ({
    Map: name,
    'µs a feature': (1000 * times[i]) / city.length,
    'Indexing, ms': indexing[i],
    'Memory over WKB': share,
  })),
);
