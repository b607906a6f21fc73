// Times encodeInto beside its peers, and checks that their values agree.
//   npm run bench -- peers [workload …] [--city helsinki-utm.wkt] [--quick]
// The workloads are city, counties, countries and points. --quick leaves out Shapely and
// geo-encodings, which are slow and far from the fastest peer.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { makeVector } from 'apache-arrow';
import {
  DIVEncoder,
  MPPEncoder,
  adaptPoints,
  availableKernels,
  useKernel,
} from 'tfjs-geo-encodings';
import type { Geometries, Geometry, KernelName, MPPOptions } from 'tfjs-geo-encodings';
import { arraysOf, unionOf } from '../test/geometry/columns.js';
import { python } from '../test/oracle/python.js';
import { encodeValues, printTable, useOneWasmThread } from './measure.js';
import { bestOfEach } from './timing.js';
import { WORKLOADS, availableWorkloads, cityFile, clusteredPoints } from './workloads.js';

type Kind = 'mpp' | 'div';
type Peer = { kind: Kind; name: string; ms: number; file: string; values: Float32Array };
type Peers = { versions: string; valid: boolean[]; peers: Peer[]; limit: number };

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    city: { type: 'string', default: cityFile },
    quick: { type: 'boolean', default: false },
  },
});
/** The rows of the workload `points` whose values are compared. */
const COMPARED = 2000;
const TOLERANCE = { mpp: 2e-5, div: 0 };

function runPeers(options: MPPOptions, geometries: Geometry[]): Peers {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'geo-bench-'));
  try {
    const job = { options, geometries, folder, quick: flags.quick, compared: COMPARED };
    const result: Peers = JSON.parse(String(python(['bench/peers.py'], job, 'peers')));
    for (const peer of result.peers) {
      peer.values = new Float32Array(new Uint8Array(fs.readFileSync(peer.file)).buffer);
    }
    return result;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** The largest difference on valid shapes. The answers for invalid polygons vary with the method. */
function compare(ours: Float32Array, peer: Peer, valid: boolean[]): number {
  if (ours.length !== peer.values.length) throw new Error(`${peer.name} has another grid`);
  const size = ours.length / valid.length;
  let error = 0;
  for (let i = 0; i < ours.length; i++) {
    if (valid[Math.floor(i / size)]) error = Math.max(error, Math.abs(ours[i] - peer.values[i]));
  }
  if (!(error <= TOLERANCE[peer.kind])) {
    console.error(`DISAGREEMENT: ${peer.kind} differs from ${peer.name} by ${error}`);
    process.exitCode = 1;
  }
  return error;
}

/** As GeoArrow stores them: polygons as multipolygons if there is nothing else, or else in a union. */
function columnsOf(geometries: Geometry[]): Geometries {
  const shapes = geometries as { type: string; coordinates: unknown[] }[];
  if (!shapes.every(({ type }) => type.endsWith('Polygon'))) return makeVector(unionOf(shapes));
  const promoted = shapes.map(({ type, coordinates }) => ({
    coordinates: type === 'Polygon' ? [coordinates] : coordinates,
  }));
  return arraysOf('MultiPolygon', promoted) as Geometries;
}

/** Our times on one kernel. Like each peer, each is timed in a block of its own. */
async function timeKernel(
  kernel: KernelName,
  encoder: MPPEncoder,
  geometries: Geometry[],
  arrays: Geometries,
  out: Float32Array,
  check: () => void,
): Promise<{ objects: number; columns: number }> {
  useKernel(kernel);
  const [objects] = await bestOfEach([() => encoder.encodeInto(geometries, out)]);
  check();
  out.fill(0);
  const [columns] = await bestOfEach([() => encoder.encodeInto(arrays, out)]);
  check();
  return { objects, columns };
}

const timeOf = (peers: Peer[], ...names: string[]): number =>
  Math.min(...peers.filter(({ name }) => names.includes(name)).map(({ ms }) => ms));
const timesOf = (peers: Peer[]): object =>
  Object.fromEntries(peers.map(({ name, ms }) => [name, ms]));

const tables = { peers: [], mpp: [], div: [], points: [] } as Record<string, object[]>;
let [largest, peerVersions] = [0, ''];

function agree(ours: Float32Array, peers: Peer[], valid: boolean[]): void {
  for (const peer of peers) largest = Math.max(largest, compare(ours, peer, valid));
}

async function raceGrid(name: keyof typeof WORKLOADS): Promise<void> {
  const { options, read } = WORKLOADS[name];
  const geometries: Geometry[] = read(flags.city);
  const { versions, valid, peers, limit } = runPeers(options, geometries);
  peerVersions = versions;

  const mpp = new MPPEncoder(options);
  const rivals = peers.filter(({ kind }) => kind === 'mpp');
  tables.peers.push({ 'MPP, ms': name, ...timesOf(rivals), 'The limit': limit });
  const out = new Float32Array(geometries.length * mpp.size);
  const arrays = columnsOf(geometries);
  for (const kernel of availableKernels()) {
    const { objects, columns } = await timeKernel(kernel, mpp, geometries, arrays, out, () =>
      agree(out, rivals, valid),
    );
    tables.mpp.push({
      MPP: `${name}, ${kernel}`,
      'From objects, ms': objects,
      'From columns, ms': columns,
      '`encodeBatch`, ms': (await bestOfEach([() => encodeValues(mpp, geometries)], 1))[0],
      'Objects, times the C loop': timeOf(rivals, 'C loop') / objects,
      'Columns, times the C loop': timeOf(rivals, 'C loop') / columns,
      'Objects, times Numba or GEOS': timeOf(rivals, 'Numba', 'GEOS prepared') / objects,
    });
  }

  const div = new DIVEncoder({ region: options.region, resolution: options.resolution });
  const trees = peers.filter(({ kind }) => kind === 'div');
  const marks = new Float32Array(geometries.length * div.size);
  const [ours] = await bestOfEach([() => div.encodeInto(geometries, marks)]);
  agree(marks, trees, valid);
  tables.div.push({
    'DIV, ms': name,
    '`encodeInto`': ours,
    '`encodeBatch`': (await bestOfEach([() => encodeValues(div, geometries)], 1))[0],
    ...timesOf(trees),
    'Times the fastest': Math.min(...trees.map(({ ms }) => ms)) / ours,
  });
}

async function racePoints(): Promise<void> {
  const geometries = clusteredPoints();
  const encoder = new MPPEncoder(adaptPoints(geometries));
  const { versions, valid, peers } = runPeers(encoder.toJSON(), geometries);
  peerVersions = versions;
  const out = new Float32Array(geometries.length * encoder.size);
  const arrays = Float64Array.from(geometries.flatMap(({ coordinates }) => coordinates));
  const check = (): void => agree(out.subarray(0, COMPARED * encoder.size), peers, valid);
  for (const kernel of availableKernels()) {
    const { objects, columns } = await timeKernel(kernel, encoder, geometries, arrays, out, check);
    tables.points.push({
      [`${geometries.length} points by ${encoder.size}, ms`]: kernel,
      'From objects': objects,
      'From columns': columns,
      ...timesOf(peers),
      'Objects, times the fastest': timeOf(peers, 'NumPy', 'Numba') / objects,
      'Columns, times the fastest': timeOf(peers, 'NumPy', 'Numba') / columns,
    });
  }
}

await useOneWasmThread();
for (const name of positionals.length > 0
  ? positionals
  : [...availableWorkloads(flags.city), 'points']) {
  if (name === 'points') await racePoints();
  else if (name in WORKLOADS) await raceGrid(name as keyof typeof WORKLOADS);
  else throw new Error(`The workloads are ${Object.keys(WORKLOADS).join(', ')} and points`);
}
const TITLES = {
  peers: 'The peers. The C loop starts from columns, and the others from objects',
  mpp: 'Our kernels',
  points: 'Given points with their own scales. The peers start from an array',
  div: 'Tiles',
};
for (const [key, title] of Object.entries(TITLES))
  if (tables[key].length > 0) printTable(title, tables[key]);
console.log(`${peerVersions}. The largest difference from any peer is ${largest.toPrecision(2)}`);
