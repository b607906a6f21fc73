// The reading side of `io/fs/file.ts`, over a Blob, which a browser may keep on disk.
import { Buffer } from 'buffer';
import { FileError } from '../../../dist/errors.js';

const CHUNK = 2 ** 18;
const MAX_SIZE = 2 ** 31;

export class DiskFile {
  readonly size: number;

  private constructor(private readonly blob: Blob) {
    this.size = blob.size;
  }

  static async copyOf(chunks: AsyncIterable<Uint8Array<ArrayBuffer>>): Promise<DiskFile> {
    const parts: Blob[] = [];
    let size = 0;
    for await (const chunk of chunks) {
      if ((size += chunk.length) > MAX_SIZE) {
        const reason = `a browser reads at most ${MAX_SIZE / 2 ** 30} GB of a zip, Parquet or Shapefile. Use the command line`;
        throw new FileError('READ_FAILED', 'a copy in memory', reason);
      }
      parts.push(new Blob([chunk]));
    }
    return new DiskFile(new Blob(parts));
  }

  async read(start: number, end: number): Promise<Buffer<ArrayBuffer>> {
    // A Blob would count a negative offset from its end.
    if (start < 0) throw new RangeError(`an offset of ${start}`);
    return Buffer.from(await this.blob.slice(start, Math.max(start, end)).arrayBuffer());
  }

  async *stream(start: number = 0, end: number = this.size): AsyncGenerator<Buffer> {
    for (let at = start; at < Math.min(end, this.size); at += CHUNK) {
      yield await this.read(at, Math.min(at + CHUNK, end));
    }
  }

  async close(): Promise<void> {}
}

/** Only the code for paths imports this, and none of that is bundled. */
export const readFailure = undefined;
