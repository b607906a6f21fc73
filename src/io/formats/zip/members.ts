import { Readable } from 'node:stream';
import zlib from 'node:zlib';
import yauzl from 'yauzl';
import type { Entry, ZipFile } from 'yauzl';
import type { DiskFile } from '../../fs/file.js';

export interface ZipMember {
  /** Once unpacked. The library holds the member to it. */
  size: number;
  unpack(): AsyncGenerator<Buffer>;
}

/** The files in a zip file by name, without those that macOS adds. */
export async function openZip(file: DiskFile): Promise<Map<string, ZipMember>> {
  const zip = await yauzl.fromRandomAccessReaderPromise(new FileReader(file), file.size, {
    autoClose: false,
  });
  const members = new Map<string, ZipMember>();
  for await (const entry of zip.eachEntry()) {
    if (/(^|\/)(__MACOSX\/|\._)|\/$/.test(entry.fileName)) continue;
    members.set(entry.fileName, { size: entry.uncompressedSize, unpack: () => unpack(zip, entry) });
  }
  return members;
}

/** Each chunk is held back until the next, so a reader that stops at the last byte still gets the check. */
async function* unpack(zip: ZipFile, entry: Entry): AsyncGenerator<Buffer> {
  if (entry.isEncrypted()) throw new Error(`${entry.fileName} is encrypted`);
  let crc = 0;
  let held: Buffer | undefined;
  for await (const chunk of await zip.openReadStreamPromise(entry)) {
    if (held) yield held;
    crc = zlib.crc32((held = chunk), crc);
  }
  if (crc !== entry.crc32) throw new Error(`${entry.fileName} fails its checksum`);
  if (held) yield held;
}

class FileReader extends yauzl.RandomAccessReader {
  constructor(private readonly file: DiskFile) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.file.stream(start, end), { objectMode: false });
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, count?: number) => void,
  ): void {
    this.file
      .read(position, position + length)
      .then((bytes) => done(null, bytes.copy(buffer, offset)), done);
  }
}
