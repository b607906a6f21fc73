import v8 from 'node:v8';
import type { DiskFile } from '../fs/file.js';

/** Values that wait in a scratch file. Each is its length, as four bytes, and then its bytes. */
export class Spool<T> {
  constructor(private readonly file: DiskFile) {}

  async add(value: T): Promise<void> {
    const bytes = v8.serialize(value);
    const length = Buffer.alloc(4);
    length.writeUInt32LE(bytes.length);
    await this.file.write(Buffer.concat([length, bytes]));
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<T> {
    for (let at = 0; at < this.file.size;) {
      const length = (await this.file.read(at, (at += 4))).readUInt32LE();
      yield v8.deserialize(await this.file.read(at, (at += length)));
    }
  }
}
