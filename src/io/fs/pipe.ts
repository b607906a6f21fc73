// Node opens, reads and writes files on threads, and waits for those before it exits. Process 1 of a
// container cannot die of a signal, so a named pipe that held a thread would keep it alive.
import { constants, createReadStream, createWriteStream, openSync } from 'node:fs';
import type { Stats } from 'node:fs';
import { Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';

type Kind = Pick<Stats, 'isFIFO'>;

/** Milliseconds between looks for a pipe's reader. */
const PAUSE = 20;

/** Only Linux is known to report nothing of a pipe until its first writer comes. */
function canPoll(stats: Kind): boolean {
  return process.platform === 'linux' && stats.isFIFO();
}

export function readPipe(file: string, stats: Kind): Readable {
  if (!canPoll(stats)) return createReadStream(file);
  const fd = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
  return new Socket({ fd, readable: true, writable: false });
}

/** Waits until the pipe has a reader. */
export async function writePipe(file: string, stats: Kind): Promise<Writable> {
  while (canPoll(stats)) {
    try {
      const fd = openSync(file, constants.O_WRONLY | constants.O_NONBLOCK);
      return new Socket({ fd, readable: false, writable: true });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENXIO') throw error;
      await setTimeout(PAUSE);
    }
  }
  return createWriteStream(file);
}
