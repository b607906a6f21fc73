// Node's modules are asked for at run time, so that a bundler for browsers sees no import of them.
import { cpuQuota } from './cpu-quota.js';
import { SCRIPT } from './script.generated.js';

/** A worker of Node or of a browser, which runs `worker.ts`. */
export interface Port {
  postMessage(message: unknown, transfer?: ArrayBuffer[]): void;
  terminate(): unknown;
  ref?(): void;
  unref?(): void;
}

export function countCores(): number {
  const os = globalThis.process?.getBuiltinModule?.('node:os');
  const cores = os?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
  return Math.min(cores, cpuQuota());
}

/** Throws where there are no workers. `onEnd` is called if the worker fails later. */
export function startWorker(onMessage: (message: unknown) => void, onEnd: () => void): Port {
  const threads = globalThis.process?.getBuiltinModule?.('node:worker_threads');
  if (threads) {
    const worker = new threads.Worker(SCRIPT, { eval: true, execArgv: [], env: {} });
    return worker.on('message', onMessage).on('error', onEnd).on('exit', onEnd);
  }
  const url = URL.createObjectURL(new Blob([SCRIPT], { type: 'text/javascript' }));
  try {
    const worker = new Worker(url);
    worker.onmessage = ({ data }) => onMessage(data);
    worker.onerror = worker.onmessageerror = (event: Event): void => {
      event.preventDefault();
      onEnd();
    };
    return worker as Port;
  } finally {
    URL.revokeObjectURL(url);
  }
}

/** Lets messages and other tasks in, without the delay of a timer. */
export function nextTurn(): Promise<unknown> {
  return new Promise((resolve) => {
    if (globalThis.setImmediate) return void globalThis.setImmediate(resolve);
    if (!globalThis.MessageChannel) return void setTimeout(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}
