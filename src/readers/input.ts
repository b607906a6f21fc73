import { createReadStream, fstatSync } from 'node:fs';
import type { BigIntStats } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { FileError } from '../errors.js';
import { ByteReader } from '../disk/bytes.js';
import { DiskFile, readFailure } from '../disk/file.js';
import type { Batch } from './batch.js';
import { readSource } from './formats.js';
import type { Reading } from './options.js';
import { extensionOf, gdalAdvice } from './source.js';

/** A path, or `-` for standard input. */
export class Input {
  /** The file being read, if it is one. */
  private file?: DiskFile;
  /** What came through a pipe, if it has to be read twice. */
  private copy?: DiskFile;

  private constructor(
    readonly path: string,
    readonly name: string,
    private readonly stats: BigIntStats,
  ) {}

  /** Fails early on what is missing, but holds nothing open. */
  static async find(file: string): Promise<Input> {
    const name = file === '-' ? 'standard input' : file;
    try {
      const stats =
        file === '-' ? fstatSync(0, { bigint: true }) : await fs.stat(file, { bigint: true });
      if (!stats.isDirectory()) return new Input(file, name, stats);
    } catch (cause) {
      throw readFailure(name, cause);
    }
    const advice = /\.gdb\W?$/i.test(file)
      ? gdalAdvice(file)
      : `Name the files in it, as in ${path.join(file, '*.parquet')}`;
    throw new FileError('UNSUPPORTED_FORMAT', name, `it is a folder. ${advice}`);
  }

  /** False for a pipe. */
  get isRepeatable(): boolean {
    return this.copy !== undefined || (this.path !== '-' && this.stats.isFile());
  }

  /** NaN for a pipe. */
  get size(): number {
    return this.copy?.size ?? (this.isRepeatable ? Number(this.stats.size) : NaN);
  }

  get bytesRead(): number {
    return Math.min(this.file?.bytesRead ?? 0, this.size);
  }

  async makeRepeatable(): Promise<void> {
    if (!this.isRepeatable) this.copy = await DiskFile.copyOf(this.pipe());
  }

  /** Those of this file, and of the other parts of a Shapefile. */
  async allStats(): Promise<BigIntStats[]> {
    const stats = [this.stats];
    for (const part of extensionOf(this.path) === 'shp' ? ['dbf', 'shx', 'prj', 'cpg'] : []) {
      const found = await this.findSibling(part);
      if (found) stats.push(await fs.stat(found, { bigint: true }));
    }
    return stats;
  }

  async *read(reading: Reading): AsyncGenerator<Batch> {
    const opened: { close(): Promise<void> }[] = [];
    const own = <T extends (typeof opened)[number]>(resource: T): T => (
      opened.push(resource),
      resource
    );
    try {
      let file = this.copy;
      if (!file && this.isRepeatable) {
        const handle = own(await fs.open(this.path));
        file = new DiskFile(handle, this.name, (await handle.stat()).size);
      }
      if (file) (this.file = file).bytesRead = 0;
      const bytes = own(new ByteReader(file?.stream() ?? this.pipe()));
      const isPipe = this.path === '-' || !this.stats.isFile();
      if (isPipe && reading.from === null && (await bytes.peek(1)).length === 0) {
        const reason =
          'nothing came through. Did the command before it fail? To accept an empty input, give --from';
        throw new FileError('INVALID_FILE', this.name, reason);
      }
      const sibling = async (extension: string): Promise<ByteReader | null> => {
        const found = await this.findSibling(extension);
        return found ? own(new ByteReader(createReadStream(found))) : null;
      };
      const viaGdal = gdalAdvice(this.path === '-' ? 'FILE' : this.path);
      const source = {
        name: this.name,
        extension: extensionOf(this.path),
        bytes,
        sibling,
        viaGdal,
      };
      let rows = 0;
      for await (const batch of readSource(source, file, reading)) {
        rows += batch.items.length;
        yield batch;
      }
      if (rows === 0) reading.warn(`${this.name} has no rows.`);
    } catch (cause) {
      throw (cause as NodeJS.ErrnoException).syscall ? readFailure(this.name, cause) : cause;
    } finally {
      for (const resource of opened.reverse()) await resource.close();
    }
  }

  /** The path of the file with this one's name and another extension, in either case. */
  private async findSibling(extension: string): Promise<string | null> {
    const [, stem, gz = ''] = /^(.*?)\.\w+(\.gz)?$/is.exec(this.path) ?? [];
    if (stem === undefined) return null;
    for (const ending of [extension, extension.toUpperCase(), extension + gz]) {
      if (await fs.stat(`${stem}.${ending}`).catch(() => null)) return `${stem}.${ending}`;
    }
    return null;
  }

  async close(): Promise<void> {
    await this.copy?.close();
  }

  private pipe(): AsyncIterable<Buffer> {
    return this.path === '-' ? process.stdin : createReadStream(this.path);
  }
}
