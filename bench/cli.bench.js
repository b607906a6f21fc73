// `npm run bench -- cli`: whole runs of the command, against GeoPandas. It needs 5 GB of disk.
// `-- --rows N` changes the size, and `-- --no-peer` leaves GeoPandas out.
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

const FLAGS = { rows: { type: 'string', default: '260000' }, 'no-peer': { type: 'boolean' } };
const { values: given } = parseArgs({ options: FLAGS });
const ROWS = Number(given.rows);
const KEEP = ['--keep=n,kind'];
const { options, read } = WORKLOADS.city;
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'geo-bench-'));
const at = (name) => path.join(folder, name);

function asWkt({ type, coordinates }) {
  const text = (item) =>
    Array.isArray(item[0]) ? `(${item.map(text).join(', ')})` : item.join(' ');
  return `${type.toUpperCase()} ${text(type === 'Point' ? [coordinates] : coordinates)}`;
}

/** The city's shapes over and over, each moved by up to 200 m. A `.csv` file has them in a column. */
function writeFeatures(name, count) {
  const [shapes, random] = [read(), randomLcg(0.5)];
  const move = (item, by) =>
    Array.isArray(item[0])
      ? item.map((each) => move(each, by))
      : item.map((value, axis) => Math.round(100 * (value + by[axis])) / 100);
  const isCsv = name.endsWith('.csv');
  if (isCsv) fs.writeFileSync(at(name), 'n,kind,geometry\n');
  for (let start = 0; start < count; start += 10000) {
    const lines = Array.from({ length: Math.min(10000, count - start) }, (_, i) => {
      const { type, coordinates } = shapes[(start + i) % shapes.length];
      const geometry = {
        type,
        coordinates: move(coordinates, [400 * random() - 200, 400 * random() - 200]),
      };
      if (isCsv) return `${start + i},${type},"${asWkt(geometry)}"\n`;
      return `${JSON.stringify({ type: 'Feature', properties: { n: start + i, kind: type }, geometry })}\n`;
    });
    fs.appendFileSync(at(name), lines.join(''));
  }
}

/**
 * Each program prints its own peak resident memory, in kilobytes. A shell stands in between, because
 * a child's peak starts from its parent's.
 */
function measure(program, args, runs, prepare = () => {}) {
  const results = Array.from({ length: runs }, () => {
    prepare();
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
  return measure(process.execPath, args, runs, () => fs.rmSync(at(output), { force: true }));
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
  writeFeatures('city.csv', ROWS);
  const runs = { 'To `npy`, one thread': ours('city.ndjson', 'out.npy', ['--workers=1']) };
  runs['To `npy`'] = ours('city.ndjson', 'out.npy');
  if (!given['no-peer']) {
    const script = [path.join(import.meta.dirname, 'cli.py'), at('city.ndjson'), at('peer.npy')];
    const peer = measure(pythonWith('files'), [...script, JSON.stringify(options)], 1);
    const difference = largestDifference('peer.npy', 'out.npy');
    assert(difference < 2e-5, 'The peer disagrees');
    fs.rmSync(at('peer.npy'));
    const rows = Object.entries({ 'GeoPandas and Shapely, to `npy`': peer, ...runs });
    printTable(
      `${ROWS} features of NDJSON, 400 points. Largest difference: ${difference}`,
      rows.map(([run, result]) => ({
        run,
        ...result,
        'times the peer': peer.seconds / result.seconds,
      })),
    );
  }

  writeFeatures('large.ndjson', 4 * ROWS);
  const kept = ['npy', 'parquet', 'npz'].map((format) => {
    const usual = ours('city.ndjson', `out.${format}`, KEEP);
    const large = ours('large.ndjson', `out.${format}`, KEEP, 1);
    fs.rmSync(at(`out.${format}`));
    return { format, usual, large };
  });
  printTable(
    `Keeping two columns, at ${ROWS} features and at four times that`,
    kept.map(({ format, usual, large }) => ({
      format,
      ...usual,
      'times npy': usual.seconds / kept[0].usual.seconds,
      'seconds at 4x': large.seconds,
      'peak MB at 4x': large['peak MB'],
      'times npy at 4x': large.seconds / kept[0].large.seconds,
    })),
  );
  printTable('Other runs', [
    { run: 'From CSV to `npy`, one thread', ...ours('city.csv', 'out.npy', ['--workers=1']) },
    { run: 'From CSV to `npy`', ...ours('city.csv', 'out.npy') },
    { run: 'To CSV, keeping two columns', ...ours('city.ndjson', 'out.csv', KEEP, 1) },
    { run: '100 features to `npy`', ...small },
  ]);
} finally {
  fs.rmSync(folder, { recursive: true });
}
