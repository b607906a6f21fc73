// `npm run bench -- toolkit`: array calls beside Shapely's, and the heap over a million calls.
import { createRequire } from 'node:module';
import os from 'node:os';
import { buffer, intersects, simplify } from 'tfjs-geo-encodings/geometry';
import { area, prepare, ready, shape, toWkb } from 'tfjs-geo-encodings/geometry';
import { feature, neighbors } from 'topojson-client';
import { python } from '../test/oracle/python.js';
import { bytesInUse, bytesLostBy, heapSize } from '../test/toolkit/heap.js';
import { makeCalls } from '../test/toolkit/load.js';
import { printTable } from './measure.js';
import { timeEach } from './timing.js';

const ROUNDS = 11;
const MAX_RATIO = 3;
const CALLS = 1_000_000;

const sum = (values) => values.reduce((total, value) => total + Number(value), 0);

async function compareSpeed() {
  const atlas = createRequire(import.meta.url)('us-atlas/counties-albers-10m.json');
  const read = (name) => shape(feature(atlas, atlas.objects[name]).features);
  const [counties, states, preparedStates] = ['counties', 'states', 'states'].map(read);
  prepare(preparedStates);
  const neighbours = neighbors(atlas.objects.counties.geometries).map(
    (indices, i) => counties[indices[0] ?? i],
  );
  const column = (geometries) => geometries.map((geometry) => [geometry]);
  const tasks = {
    'intersects, each with a neighbour': () => intersects(counties, neighbours),
    'intersects, each with each state': () => intersects(column(states), counties),
    'intersects, states prepared': () => intersects(column(preparedStates), counties),
    buffer: () => buffer(counties, 2),
    simplify: () => simplify(counties, 0.5),
    'simplify, plain': () => simplify(counties, 0.5, { preserveTopology: false }),
  };

  const wkb = Object.entries({ counties, states, neighbours }).map(([name, geometries]) => [
    name,
    toWkb(geometries, { hex: true }),
  ]);
  const rows = [];
  let peer;
  for (const [task, run] of Object.entries(tasks)) {
    const [ms] = await timeEach([run], ROUNDS, 10);
    const request = { task, rounds: ROUNDS, ...Object.fromEntries(wkb) };
    peer = JSON.parse(python(['bench/toolkit.py'], request));
    const results = run().flat();
    const total = sum(typeof results[0] === 'boolean' ? results : area(results));
    if (!(Math.abs(total / peer.total - 1) < 1e-6)) {
      throw new Error(`${task}: our results add up to ${total}, and Shapely's to ${peer.total}`);
    }
    const ratio = ms / peer.ms;
    const target = ratio <= MAX_RATIO ? 'met' : 'MISSED';
    rows.push({ call: task, ms, 'Shapely ms': peer.ms, ratio, [`at most ${MAX_RATIO}`]: target });
  }
  printTable(`${counties.length} counties, parsed and warm, beside ${peer.version}`, rows);
  return rows.every(({ ratio }) => ratio <= MAX_RATIO);
}

/** One synchronous loop, so that no finalizer can help. */
function watchHeap() {
  const [stage, step] = [CALLS / 5, 2000];
  const rows = [];
  let failures = 0;
  makeCalls(0, 64);
  const lost = bytesLostBy(() => {
    let peak = 0;
    for (let calls = step; calls <= CALLS; calls += step) {
      failures += makeCalls(calls - step, calls);
      peak = Math.max(peak, bytesInUse());
      if (calls % stage > 0) continue;
      const sizes = { 'heap, MiB': heapSize() / 2 ** 20, 'most in use, MiB': peak / 2 ** 20 };
      rows.push({ calls: String(calls), failed: String(failures), ...sizes });
      peak = 0;
    }
  });
  printTable('The WebAssembly heap', rows);
  const isFlat = rows.at(-1)['heap, MiB'] === rows[0]['heap, MiB'] && lost < 1000;
  console.log(`With the caches emptied, ${lost} bytes more are in use than before the loop.`);
  console.log(`A flat heap: ${isFlat ? 'met' : 'MISSED'}\n`);
  return isFlat;
}

await ready();
console.log(`${os.cpus()[0].model}, Node ${process.version}, one thread\n`);
// The heap goes first: it never shrinks, and room left by the counties would hide growth.
const outcomes = [watchHeap(), await compareSpeed()];
if (outcomes.includes(false)) process.exitCode = 1;
