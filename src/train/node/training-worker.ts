// What a `ThreadTrainer`'s worker runs. It loads no tfjs. Its first message says that it is ready.
import { parentPort } from 'node:worker_threads';
import type { MessagePort } from 'node:worker_threads';
import { LocalTrainer } from '../network/trainer.js';
import type { Done, Job } from '../network/trainer.js';

export type Reply = { share: number; score?: number } | { done: Done | null };

const port = parentPort as MessagePort;
const reply = (message: Reply): void => port.postMessage(message);
const trainer = new LocalTrainer();
port.on('message', async (job: Job) => {
  const running = trainer.run(job, (share, score) => reply({ share, score }));
  reply({ done: await running.catch(() => null) });
});
reply({ share: 0 });
