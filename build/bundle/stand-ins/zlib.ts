// What the readers use of `node:zlib`. pako is a port of zlib, so it finds the same damage, in the
// same words. A browser's own DecompressionStream refuses a gzip file of several members.
import { Buffer } from 'buffer';
import { Inflate } from 'pako';
import updateCrc from 'pako/lib/zlib/crc32.js';
import { Transform } from 'readable-stream';

/** zlib's `windowBits` for each. */
const [GZIP, RAW] = [31, -15];

class Inflater {
  private member?: Inflate;
  private isEnded = false;

  constructor(
    private readonly windowBits: number,
    private readonly onData: (bytes: Uint8Array) => void,
  ) {}

  write(bytes: Uint8Array): void {
    // pako goes on to the next member of a gzip file only within one chunk. Zeros are padding.
    if (this.isEnded && (this.windowBits === RAW || !bytes[0])) return;
    if (!this.member || this.isEnded) this.member = this.start();
    this.member.push(bytes);
    if (this.member.err) throw new Error(this.member.msg);
  }

  end(): void {
    if (!this.isEnded) throw new Error('unexpected end of file');
  }

  private start(): Inflate {
    const member = new Inflate({ windowBits: this.windowBits });
    const onEnd = member.onEnd.bind(member);
    this.isEnded = false;
    member.onData = (bytes) => this.onData(bytes as Uint8Array);
    member.onEnd = (status) => {
      this.isEnded = true;
      onEnd(status);
    };
    return member;
  }
}

function inflating(windowBits: number): Transform {
  const inflater = new Inflater(windowBits, (bytes) => stream.push(bytes));
  const attempt = (step: () => void, done: (error?: Error) => void): void => {
    try {
      step();
    } catch (error) {
      return done(error as Error);
    }
    done();
  };
  const stream = new Transform({
    transform: (bytes, _, done) => attempt(() => inflater.write(bytes), done),
    flush: (done) => attempt(() => inflater.end(), done),
  });
  return stream;
}

export const createGunzip = (): Transform => inflating(GZIP);
export const createInflateRaw = (): Transform => inflating(RAW);

export function gunzipSync(bytes: Uint8Array, limit: { maxOutputLength: number }): Buffer {
  const parts: Uint8Array[] = [];
  let size = 0;
  const inflater = new Inflater(GZIP, (part) => {
    if ((size += part.length) > limit.maxOutputLength)
      throw new Error(`Cannot create a Buffer larger than ${limit.maxOutputLength} bytes`);
    parts.push(part);
  });
  inflater.write(bytes);
  inflater.end();
  return Buffer.concat(parts);
}

/** Despite its name it gives a promise, which its one caller awaits. The library is large. */
export async function brotliDecompressSync(
  bytes: Uint8Array,
  limit: { maxOutputLength: number },
): Promise<Uint8Array> {
  return (await import('hyparquet-compressors')).decompressBrotli(bytes, limit.maxOutputLength);
}

export function crc32(bytes: Uint8Array, crc: number = 0): number {
  return updateCrc(crc, bytes, bytes.length, 0) >>> 0;
}

export default { createGunzip, createInflateRaw, gunzipSync, brotliDecompressSync, crc32 };
