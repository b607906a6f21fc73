// All that a thread runs. The build bundles it into text, so it needs no file, and no user's bundler
// can break it. Its first message is the compiled WebAssembly, which it answers with null.
import { Machine } from '../cpu/machine.js';
import { openAddon } from '../native/addon.js';
import type { Addon } from '../native/addon.js';
import type { ThreadTask } from '../kernel.js';
import type { Job } from './job.js';

/** Encodes the samples from `start` up to `end`, at `offset` in `out`. */
type RowWork = (job: Job, start: number, end: number, offset: number) => void;

const threads = globalThis.process?.getBuiltinModule?.('node:worker_threads');
const port = (threads?.parentPort ?? self) as unknown as MessagePort;
let machine: Machine | undefined;
let addon: Addon | undefined;
let work: RowWork;

function prepare(task: ThreadTask, machine: Machine): RowWork {
  if ('native' in task) {
    const { load, encodeSamples } = (addon ??= openAddon(task.file));
    load(0, task.native);
    return ({ samples, out }, start, end, offset) =>
      encodeSamples(0, samples, start, end, out, offset);
  }
  return ({ samples, out }, start, end, offset) => {
    machine.take(task, samples.subarray(start, end), end - start);
    machine.exports.encodeRow((end - start) / 3);
    out.set(machine.result, offset);
  };
}

port.onmessage = ({ data }): void => {
  if (!machine) {
    machine = new Machine(data);
    return port.postMessage(null);
  }
  const job: Job = data;
  const { task, ends, size, out } = job;
  if (task) work = prepare(task, machine);
  ends.forEach((end, i) => work(job, i > 0 ? ends[i - 1] : 0, end, i * size));
  if (out.buffer instanceof ArrayBuffer) port.postMessage(out, [out.buffer]);
  else port.postMessage(0);
};
