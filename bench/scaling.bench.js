// `npm run bench -- scaling`: ten times the shapes, the vertices or the grid, each in turn.
// Each case runs in a process of its own, so that its peak memory can be read. Linux only.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import * as tf from '@tensorflow/tfjs';
import { DIVEncoder, MPPEncoder } from 'tfjs-geo-encodings';
import { mapPaths } from '../test/arbitraries.js';
import { encodeValues, printTable, useOneWasmThread } from './measure.js';
import { timeEach } from './timing.js';
import { WORKLOADS, availableWorkloads } from './workloads.js';

/** Nine more vertices on each edge, a little off the line so that they are real corners. */
function refine(path) {
  return path.flatMap(([x, y], i) => {
    const [dx, dy] = i + 1 < path.length ? [path[i + 1][0] - x, path[i + 1][1] - y] : [];
    return Array.from({ length: dx === undefined ? 1 : 10 }, (_, k) => {
      const aside = 0.02 * (k % 2);
      return k ? [x + (dx * k) / 10 - dy * aside, y + (dy * k) / 10 + dx * aside] : [x, y];
    });
  });
}

const GROWTH = {
  shapes: (list, options) => [
    Array.from({ length: 10 }, () => structuredClone(list)).flat(),
    options,
  ],
  vertices: (list, options) => [list.map((geometry) => mapPaths(geometry, refine)), options],
  grid: (list, options) => [list, { ...options, resolution: options.resolution / Math.sqrt(10) }],
};

function residentMB(field) {
  return (
    new RegExp(`${field}:\\s*(\\d+)`).exec(fs.readFileSync('/proc/self/status', 'utf8'))[1] / 1024
  );
}

async function measure(workload, kind, growth) {
  await useOneWasmThread();
  const { options, read } = WORKLOADS[workload];
  const list = read();
  const [base, grown] = [[list, options], GROWTH[growth](list, options)].map(([geometries, o]) => {
    const tiles = { region: o.region, resolution: o.resolution };
    return { geometries, encoder: kind === 'MPP' ? new MPPEncoder(o) : new DIVEncoder(tiles) };
  });

  // The heap is grown to hold the output first, and the peak reset, so the rest is working memory.
  tf.fill([grown.geometries.length, grown.encoder.size], 1).dispose();
  globalThis.gc();
  fs.writeFileSync('/proc/self/clear_refs', '5');
  const before = residentMB('VmRSS');
  grown.encoder.encodeBatch(grown.geometries).dispose();
  const memory = Math.max(0, residentMB('VmHWM') - before);

  const tasks = [base, grown].flatMap(({ encoder, geometries }) => [
    () => encodeValues(encoder, geometries),
    () => encoder.encodeBatch(geometries).dispose(),
  ]);
  // Each is timed in its own block, or the small case would pay for the large one's garbage.
  const times = [];
  for (const task of tasks) times.push(...(await timeEach([task], 11, 4)));
  return {
    workload,
    encoding: kind,
    'ten times the': growth,
    'time, times': times[2] / times[0],
    'without read-back': times[3] / times[1],
    'working MB': memory,
  };
}

if (process.argv.length > 2) {
  console.log(JSON.stringify(await measure(...process.argv.slice(2))));
} else {
  const rows = availableWorkloads().flatMap((workload) =>
    ['MPP', 'DIV'].flatMap((kind) =>
      Object.keys(GROWTH).map((growth) => {
        const args = ['--expose-gc', import.meta.filename, workload, kind, growth];
        return JSON.parse(
          execFileSync(process.execPath, args).toString().trim().split('\n').at(-1),
        );
      }),
    ),
  );
  printTable('Scaling', rows);
}
