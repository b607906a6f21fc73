// Times encodeBatch beside its peers, and checks that their values agree.
//   npm run bench -- peers [workload …] [--city helsinki-utm.wkt] [--quick]
// --quick leaves out geo-encodings, which is slow and far from the fastest peer.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { DIVEncoder, MPPEncoder } from 'tfjs-geo-encodings';
import { python } from '../test/oracle/python.js';
import { encodeValues, printTable, useOneWasmThread } from './measure.js';
import { timeOne } from './timing.js';
import { WORKLOADS, availableWorkloads, cityFile } from './workloads.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    city: { type: 'string', default: cityFile },
    quick: { type: 'boolean', default: false },
  },
});
const TOLERANCE = { mpp: 2e-5, div: 0 };

function runPeers(options, geometries) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'geo-bench-'));
  try {
    const job = { options, geometries, folder, quick: flags.quick };
    const result = JSON.parse(python(['bench/peers.py'], job));
    for (const peer of result.peers) {
      peer.values = new Float32Array(new Uint8Array(fs.readFileSync(peer.file)).buffer);
    }
    return result;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** GEOS's answers for invalid polygons vary with the method, so those are counted apart. */
function compare(ours, peer, valid) {
  if (ours.length !== peer.values.length) throw new Error(`${peer.name} has another grid`);
  const size = ours.length / valid.length;
  const invalidRows = new Set();
  let error = 0;
  ours.forEach((value, i) => {
    const difference = Math.abs(value - peer.values[i]);
    if (valid[Math.floor(i / size)]) error = Math.max(error, difference);
    else if (!(difference <= TOLERANCE[peer.kind])) invalidRows.add(Math.floor(i / size));
  });
  if (!(error <= TOLERANCE[peer.kind])) {
    console.error(`DISAGREEMENT: ${peer.kind} differs from ${peer.name} by ${error}`);
    process.exitCode = 1;
  }
  const invalid = valid.filter((isValid) => !isValid).length;
  return {
    'largest difference': error,
    'invalid shapes that differ': `${invalidRows.size} of ${invalid}`,
  };
}

await useOneWasmThread();
const summary = [];
for (const name of positionals.length > 0 ? positionals : availableWorkloads(flags.city)) {
  if (!(name in WORKLOADS))
    throw new Error(`The workloads are ${Object.keys(WORKLOADS).join(', ')}`);
  const { options, read } = WORKLOADS[name];
  const geometries = read(flags.city);
  const { region, resolution } = options;
  const encoders = { mpp: new MPPEncoder(options), div: new DIVEncoder({ region, resolution }) };
  const points = geometries.map(({ coordinates }) => ({
    type: 'Point',
    coordinates: coordinates.flat(3).slice(0, 2),
  }));
  const nulls = geometries.map(() => null);
  // Like each peer, each is timed in a block of its own.
  const mpp = await timeOne(() => encodeValues(encoders.mpp, geometries));
  const floor = await timeOne(() => encodeValues(encoders.mpp, points));
  const div = await timeOne(() => encodeValues(encoders.div, geometries));
  const copies = await timeOne(() => encodeValues(encoders.div, nulls));
  const times = { mpp, div };

  const { versions, valid, peers } = runPeers(options, geometries);
  const rows = peers
    .toSorted((a, b) => b.kind.localeCompare(a.kind) || a.ms - b.ms)
    .map((peer) => ({
      encoding: peer.kind.toUpperCase(),
      peer: peer.name,
      'peer ms': peer.ms,
      'our ms': times[peer.kind],
      ratio: peer.ms / times[peer.kind],
      ...compare(encodeValues(encoders[peer.kind], geometries), peer, valid),
    }));
  printTable(`${name}: ${geometries.length} shapes (${versions})`, rows);
  const ratio = (encoding) => rows.find((row) => row.encoding === encoding).ratio;
  summary.push({
    workload: name,
    'MPP ms': mpp,
    'times the fastest peer': ratio('MPP'),
    'floor ms': floor,
    'multiple of the floor': mpp / floor,
    'DIV ms': div,
    'DIV ms with no shapes': copies,
    'times the faster STRtree': ratio('DIV'),
  });
}
if (summary.length > 0) printTable('Summary', summary);
