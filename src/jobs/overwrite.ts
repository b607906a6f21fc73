import { fstatSync } from 'node:fs';
import type { BigIntStats } from 'node:fs';
import fs from 'node:fs/promises';
import { FileError } from '../errors.js';
import type { Input } from '../io/read/input.js';
import type { EncoderSource } from './grid.js';
import { findConfig } from './load-encoder.js';

/** Refuses to write over anything that is read, by whatever name or link. `-` is standard output. */
export async function checkPathsApart(
  inputs: Input[],
  outputs: string[],
  sidecars: string[],
  encoder: EncoderSource,
): Promise<void> {
  const read: BigIntStats[] = [];
  for (const input of inputs) read.push(...(await input.allStats()));
  // The encoder's config may be the one beside the output, which is written again unchanged.
  await checkApart(sidecars, read);
  if (typeof encoder === 'string')
    read.push(await fs.stat(await findConfig(encoder), { bigint: true }));
  await checkApart(outputs, read);
}

async function checkApart(outputs: string[], read: BigIntStats[]): Promise<void> {
  for (const file of outputs) {
    const stats =
      file === '-'
        ? fstatSync(1, { bigint: true })
        : await fs.stat(file, { bigint: true }).catch(() => null);
    if (stats?.isFile() && read.some(({ dev, ino }) => dev === stats.dev && ino === stats.ino)) {
      const name = file === '-' ? 'standard output' : file;
      throw new FileError('WRITE_FAILED', name, 'it is also an input, so it is not written');
    }
  }
}
