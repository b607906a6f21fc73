// `npm run bench -- cli`: whole runs of the command, against GeoPandas. It needs 10 GB of disk.
// `-- --rows N` changes the size.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { randomLcg } from 'd3-random';
import { BIN } from '../test/cli/command.js';
import { pythonWith } from '../test/oracle/python.js';
import { printTable } from './measure.js';
import { WORKLOADS } from './workloads.js';

const ROWS = Number(
  parseArgs({ options: { rows: { type: 'string', default: '500000' } } }).values.rows,
);
const { options, read } = WORKLOADS.city;
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'geo-bench-'));
const at = (name) => path.join(folder, name);

/** The city's shapes over and over, each moved by up to 200 m. */
function writeFeatures(name, count) {
  const [shapes, random] = [read(), randomLcg(0.5)];
  const move = (item, by) =>
    Array.isArray(item[0])
      ? item.map((each) => move(each, by))
      : item.map((value, axis) => Math.round(100 * (value + by[axis])) / 100);
  for (let start = 0; start < count; start += 10000) {
    const lines = Array.from({ length: Math.min(10000, count - start) }, (_, i) => {
      const { type, coordinates } = shapes[(start + i) % shapes.length];
      const geometry = {
        type,
        coordinates: move(coordinates, [400 * random() - 200, 400 * random() - 200]),
      };
      return `${JSON.stringify({ type: 'Feature', properties: { n: start + i, kind: type }, geometry })}\n`;
    });
    fs.appendFileSync(at(name), lines.join(''));
  }
}

/**
 * Each program prints its own peak resident memory, in kilobytes. A shell stands in between, because
 * a child's peak starts from its parent's.
 */
function measure(program, args, runs) {
  const results = Array.from({ length: runs }, () => {
    const start = performance.now();
    const peak = Number(
      execFileSync('sh', ['-c', '"$@"; exit', 'sh', program, ...args], { encoding: 'utf8' }),
    );
    return [(performance.now() - start) / 1000, (peak * 1024) / 1e6];
  });
  const seconds = results.map(([time]) => time).sort((a, b) => a - b)[runs >> 1];
  return { seconds, 'peak MB': Math.max(...results.map(([, peak]) => peak)) };
}

function ours(input, output, flags = [], runs = 3) {
  const report =
    'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';
  const grid = [`--region=${options.region}`, `--resolution=${options.resolution}`, '--center'];
  const args = [
    '--import',
    report,
    BIN,
    'encode',
    at(input),
    '-o',
    at(output),
    '-q',
    ...grid,
    ...flags,
  ];
  return measure(process.execPath, args, runs);
}

function largestDifference(...names) {
  const [a, b] = names.map((name) => new Float32Array(fs.readFileSync(at(name)).buffer, 128));
  assert(a.length === 400 * ROWS && b.length === a.length);
  return a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
}

try {
  console.log(
    `${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.version}\n`,
  );
  // First, while the disk is idle.
  writeFeatures('small.ndjson', 100);
  const small = ours('small.ndjson', 'small.npy', [], 9);

  writeFeatures('city.ndjson', ROWS);
  const script = [path.join(import.meta.dirname, 'cli.py'), at('city.ndjson'), at('peer.npy')];
  const peer = measure(pythonWith('files'), [...script, JSON.stringify(options)], 1);
  const runs = {
    'GeoPandas and Shapely, to npy': peer,
    'to npy': ours('city.ndjson', 'out.npy'),
    'to npy, one thread': ours('city.ndjson', 'out.npy', ['--workers=1']),
  };
  const difference = largestDifference('peer.npy', 'out.npy');
  for (const name of ['peer.npy', 'out.npy']) fs.rmSync(at(name));
  for (const format of ['parquet', 'npz', 'csv']) {
    runs[`to ${format}, keeping two columns`] = ours(
      'city.ndjson',
      `out.${format}`,
      ['--keep=n,kind'],
      1,
    );
    fs.rmSync(at(`out.${format}`));
  }
  const rows = Object.entries(runs).map(([run, result]) => ({
    run,
    ...result,
    'times the peer': peer.seconds / result.seconds,
  }));
  printTable(`${ROWS} features of NDJSON, 400 points. Largest difference: ${difference}`, rows);

  writeFeatures('large.ndjson', 10 * ROWS);
  const large = ours('large.ndjson', 'out.npy', [], 1);
  printTable(
    `Other sizes, to npy. Peak memory at ten times: ${large['peak MB'] / runs['to npy']['peak MB']}`,
    [
      { features: '100', ...small },
      { features: String(10 * ROWS), ...large },
    ],
  );
  assert(difference < 2e-5, 'The peer disagrees');
} finally {
  fs.rmSync(folder, { recursive: true });
}
