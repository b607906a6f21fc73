// Times encodeInto beside its peers, and checks that their values agree.
//   npm run bench -- peers [workload …] [--city helsinki-utm.wkt] [--quick]
// --quick leaves out Shapely and geo-encodings, which are slow and far from the fastest peer.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { DIVEncoder, MPPEncoder } from 'tfjs-geo-encodings';
import type { Geometry, MPPOptions } from 'tfjs-geo-encodings';
import { python } from '../test/oracle/python.js';
import { encodeValues, printTable, useOneWasmThread } from './measure.js';
import { bestOfEach } from './timing.js';
import { WORKLOADS, availableWorkloads, cityFile } from './workloads.js';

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
const TOLERANCE = { mpp: 2e-5, div: 0 };

function runPeers(options: MPPOptions, geometries: Geometry[]): Peers {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'geo-bench-'));
  try {
    const job = { options, geometries, folder, quick: flags.quick };
    const result: Peers = JSON.parse(String(python(['bench/peers.py'], job)));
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

await useOneWasmThread();
const tables: Record<Kind, object[]> = { mpp: [], div: [] };
let [largest, peerVersions] = [0, ''];
for (const name of positionals.length > 0 ? positionals : availableWorkloads(flags.city)) {
  if (!(name in WORKLOADS)) {
    throw new Error(`The workloads are ${Object.keys(WORKLOADS).join(', ')}`);
  }
  const workload = WORKLOADS[name as keyof typeof WORKLOADS];
  const { options } = workload;
  const geometries: Geometry[] = workload.read(flags.city);
  const { region, resolution } = options;
  const encoders = { mpp: new MPPEncoder(options), div: new DIVEncoder({ region, resolution }) };
  const { versions, valid, peers, limit } = runPeers(options, geometries);
  peerVersions = versions;
  for (const kind of ['mpp', 'div'] as const) {
    const encoder = encoders[kind];
    const out = new Float32Array(geometries.length * encoder.size);
    // Like each peer, each is timed in a block of its own.
    const [ours] = await bestOfEach([() => encoder.encodeInto(geometries, out)]);
    const [tensor] = await bestOfEach([() => encodeValues(encoder, geometries)], 1);
    const rivals = peers.filter((peer) => peer.kind === kind);
    for (const peer of rivals) largest = Math.max(largest, compare(out, peer, valid));
    tables[kind].push({
      [`${kind.toUpperCase()}, ms`]: name,
      '`encodeInto`': ours,
      '`encodeBatch`': tensor,
      ...Object.fromEntries(rivals.map((peer) => [peer.name, peer.ms])),
      'Times the fastest': Math.min(...rivals.map((peer) => peer.ms)) / ours,
      ...(kind === 'mpp' && { 'Multiple of the limit': ours / limit }),
    });
  }
}
printTable(peerVersions, tables.mpp);
printTable(`The largest difference from any peer is ${largest.toPrecision(2)}`, tables.div);
