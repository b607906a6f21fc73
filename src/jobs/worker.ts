// A worker thread. It says when it is ready, and then answers each batch in turn.
import { parentPort, workerData } from 'node:worker_threads';
import type { MessagePort } from 'node:worker_threads';
import { FileError } from '../errors.js';
import type { RowBatch } from '../io/rows/batch.js';
import { BatchRunner, buffersOf } from './task.js';
import type { Result } from './task.js';

/** An error loses its class on the way between threads, so its parts are sent. */
export type Reply = 'ready' | Result | ConstructorParameters<typeof FileError>;

const port = parentPort as MessagePort;
const task = await BatchRunner.of(workerData);
port.on('message', (batch: RowBatch) => {
  try {
    const result = task.run(batch);
    port.postMessage(result, buffersOf(result));
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    port.postMessage([error.code, error.file, error.reason, error.place] satisfies Reply);
  }
});
port.postMessage('ready' satisfies Reply);
