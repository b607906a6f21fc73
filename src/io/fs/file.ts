import { randomUUID } from 'node:crypto';
import fs from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { FileError, messageOf } from '../../errors.js';

const CHUNK = 2 ** 18;

/** An open regular file, which can be read anywhere and any number of times. */
export class DiskFile {
  /** For showing progress. */
  bytesRead = 0;

  constructor(
    protected readonly handle: FileHandle,
    /** What errors call it. */
    readonly name: string,
    public size: number = 0,
  ) {}

  /** A scratch file. It has no name on disk, so not even a kill leaves it behind. */
  static async scratch(folder: string): Promise<DiskFile> {
    const file = path.join(folder, `.geo-encodings.${randomUUID()}.tmp`);
    const name = `a temporary file in ${folder}`;
    return writing(name, async () => {
      const handle = await fs.open(file, 'wx+', 0o600);
      await fs.unlink(file);
      return new DiskFile(handle, name);
    });
  }

  /** A scratch file that holds all of a stream. */
  static async copyOf(chunks: AsyncIterable<Buffer>): Promise<DiskFile> {
    const file = await DiskFile.scratch(os.tmpdir());
    try {
      for await (const chunk of chunks) await file.write(chunk);
      return file;
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  /** Fewer bytes come back only at the end of the file. */
  async read(start: number, end: number): Promise<Buffer<ArrayBuffer>> {
    const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(end, this.size) - start));
    for (let at = 0; at < bytes.length;) {
      const { bytesRead } = await this.handle.read(bytes, at, bytes.length - at, start + at);
      if (bytesRead === 0) throw new FileError('READ_FAILED', this.name, 'it shrank while open');
      at += bytesRead;
    }
    this.bytesRead += bytes.length;
    return bytes;
  }

  async *stream(start: number = 0, end: number = this.size): AsyncGenerator<Buffer> {
    for (let at = start; at < Math.min(end, this.size); at += CHUNK) {
      yield await this.read(at, Math.min(at + CHUNK, end));
    }
  }

  /** Appends, unless told where to write. */
  async write(bytes: Uint8Array, position: number = this.size): Promise<void> {
    this.size = Math.max(this.size, position + bytes.length);
    await writing(this.name, async () => {
      for (let at = 0; at < bytes.length;) {
        at += (await this.handle.write(bytes, at, bytes.length - at, position + at)).bytesWritten;
      }
    });
  }

  async empty(): Promise<void> {
    await writing(this.name, () => this.handle.truncate((this.size = 0)));
  }

  close(): Promise<void> {
    return this.handle.close();
  }
}

/** The system's words for a failed call, such as "no space left on device". */
function describeFailure(error: unknown): string {
  const { errno, syscall } = Object(error) as NodeJS.ErrnoException;
  return (syscall && errno && getSystemErrorMap().get(errno)?.[1]) || messageOf(error);
}

export function readFailure(name: string, cause: unknown): FileError {
  return new FileError('READ_FAILED', name, describeFailure(cause), '', { cause });
}

export function writeFailure(name: string, cause: unknown): FileError {
  if (cause instanceof FileError) return cause;
  const reason = `could not be written: ${describeFailure(cause)}`;
  return new FileError('WRITE_FAILED', name, reason, '', { cause });
}

/** Runs a step of writing, and names the file if it fails. */
export async function writing<T>(name: string, step: () => Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (cause) {
    throw writeFailure(name, cause);
  }
}
