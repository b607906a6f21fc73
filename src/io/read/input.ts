import { createReadStream, fstatSync } from 'node:fs';
import type { BigIntStats } from 'node:fs';
import fs from 'node:fs/promises';
import { FileError } from '../../errors.js';
import { ByteReader } from '../fs/bytes.js';
import { DiskFile, readFailure } from '../fs/file.js';
import { readPipe } from '../fs/pipe.js';
import type { RowBatch } from '../rows/batch.js';
import { reprojected, targetOf } from './crs-option.js';
import { listFolder } from './folder.js';
import type { Part } from './folder.js';
import { readSource } from './formats.js';
import type { Reading } from '../rows/options.js';
import { extensionOf, gdalAdvice } from '../rows/source.js';
import type { Source } from '../rows/source.js';

/** Looks up the system that `crs` means, so that it is done once for all inputs. */
export async function withTarget<T extends Pick<Reading, 'crs' | 'target'>>(
  reading: T,
): Promise<T> {
  if (reading.crs === null || reading.target) return reading;
  async function* read(file: string, own: Reading): AsyncGenerator<RowBatch> {
    yield* (await Input.find(file)).read(own);
  }
  return { ...reading, target: await targetOf(reading.crs, read) };
}

/** A file, a folder of Parquet files, or `-` for standard input. */
export class Input {
  /** The file being read, if it is one. */
  private file?: DiskFile;
  /** What came through a pipe, if it has to be read twice. */
  private copy?: DiskFile;
  /** The files of a folder, and the names of those in it that are not read. */
  private folder?: { inputs: Input[]; others: string[] };
  /** The bytes in those of its files that have been read. */
  private done = 0;
  private partition?: Part['partition'];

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
      const input = new Input(file, name, stats);
      if (stats.isDirectory()) {
        const { parts, others } = await listFolder(file);
        input.folder = { inputs: [], others };
        for (const { file, partition } of parts)
          input.folder.inputs.push(Object.assign(await Input.find(file), { partition }));
      }
      return input;
    } catch (cause) {
      throw cause instanceof FileError ? cause : readFailure(name, cause);
    }
  }

  /** False for a pipe. */
  get isRepeatable(): boolean {
    return Boolean(this.copy ?? this.folder) || (this.path !== '-' && this.stats.isFile());
  }

  /** NaN for a pipe. */
  get size(): number {
    if (this.folder) return this.folder.inputs.reduce((sum, input) => sum + input.size, 0);
    return this.copy?.size ?? (this.isRepeatable ? Number(this.stats.size) : NaN);
  }

  get bytesRead(): number {
    return Math.min(this.folder ? this.done : (this.file?.bytesRead ?? 0), this.size);
  }

  async makeRepeatable(): Promise<void> {
    if (!this.isRepeatable) this.copy = await DiskFile.copyOf(this.pipe());
  }

  /** Those of this file, and of the other parts of a Shapefile or a folder. */
  async allStats(): Promise<BigIntStats[]> {
    const stats = [this.stats, ...(this.folder?.inputs.map((input) => input.stats) ?? [])];
    for (const part of extensionOf(this.path) === 'shp' ? ['dbf', 'shx', 'prj', 'cpg'] : []) {
      const found = await this.findSibling(part);
      if (found) stats.push(await fs.stat(found, { bigint: true }));
    }
    return stats;
  }

  async *read(options: Reading): AsyncGenerator<RowBatch> {
    const reading = await withTarget(options);
    const batches = this.folder
      ? this.readFolder(this.folder, reading)
      : this.readFile(reading, true);
    let rows = 0;
    for await (const batch of reading.target
      ? reprojected(batches, reading.target, reading)
      : batches) {
      rows += batch.items.length;
      yield batch;
    }
    if (rows === 0) reading.warn(`${this.name} has no rows.`);
  }

  private async *readFolder(
    { inputs, others }: NonNullable<Input['folder']>,
    reading: Reading,
  ): AsyncGenerator<RowBatch> {
    if (others.length > 0) {
      const more = others.length > 3 ? ` or ${others.length - 3} more` : '';
      reading.warn(
        `${this.name}: only its Parquet files are read, and not ${others.slice(0, 3).join(', ')}${more}.`,
      );
    }
    this.done = 0;
    for (const input of inputs) {
      yield* input.readFile(reading, true);
      this.done += input.size;
    }
  }

  /** A reader may look ahead with a second reading, which is no progress. */
  private async *readFile(reading: Reading, isProgress: boolean): AsyncGenerator<RowBatch> {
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
      if (file && isProgress) (this.file = file).bytesRead = 0;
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
      const source: Omit<Source, 'onDisk'> = {
        name: this.name,
        extension: extensionOf(this.path),
        bytes,
        sibling,
        path: isPipe ? undefined : this.path,
        partition: this.partition,
        again: (changes) =>
          this.isRepeatable
            ? this.readFile({ ...reading, batchRows: 1024, warn: () => {}, ...changes }, false)
            : null,
        viaGdal: (hasLayers) => gdalAdvice(isPipe ? 'FILE' : this.path, hasLayers),
      };
      yield* readSource(source, file, reading);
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
    return this.path === '-' ? process.stdin : readPipe(this.path, this.stats);
  }
}
