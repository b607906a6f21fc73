import path from 'node:path';
import { OptionError, show } from '../../errors.js';
import { toCsvLine } from '../columns/cells.js';
import { keepsAll } from '../rows/all-columns.js';
import type { ColumnType } from '../columns/column-types.js';
import { OUTPUT_FORMATS, isMatrix } from '../output/format.js';
import type { OutputFormat, OutputTable, Writer } from '../output/format.js';
import { loadFormat } from './load.js';
import { OutputFiles, SIDECARS } from '../output/output-files.js';
import type { Target } from '../output/sinks.js';

export function outputFormatOf(file: string): OutputFormat {
  const extension = path.extname(file).slice(1).toLowerCase().replace('jsonl', 'ndjson');
  const format = file === '-' ? 'ndjson' : OUTPUT_FORMATS.find((name) => name === extension);
  if (format) return format;
  const message = `The format of the output, ${show(file)}, is unknown. End its name in .${OUTPUT_FORMATS.join(', .')}, or give --to`;
  throw new OptionError('INVALID_OPTION', message);
}

/** A file of encodings and the files beside it. They appear together, at `commit`. */
export class Output extends OutputFiles {
  private writer?: Writer;
  private kept?: Target;

  private constructor(
    file: string,
    private readonly format: OutputFormat,
  ) {
    super(file);
  }

  /** Comes before any reading, so that a path that cannot be written wastes no time. */
  static async open(file: string, format: OutputFormat, keep: readonly string[]): Promise<Output> {
    const output = new Output(file, format);
    const clash = keepsAll(keep) ? undefined : keep.find((name) => output.isOwn(name));
    if (clash) {
      const message = `Column ${show(clash)} cannot be kept in ${format}, which has one of that name. Write npy or npz, or give --keep '*', which renames it`;
      throw new OptionError('INVALID_OPTION', message);
    }
    await output.add(file);
    if (isMatrix(format) && keep.length > 0) output.kept = await output.addKept(format);
    return output;
  }

  /** Whether the format uses this name for the encoding. */
  isOwn(name: string): boolean {
    if (isMatrix(this.format)) return false;
    return this.format === 'csv' ? /^e(0|[1-9]\d*)$/.test(name) : name === 'encoding';
  }

  /** `configPath` is one more place for the encoder's config. */
  async start(
    table: OutputTable,
    configPath: string | null,
    warn: (message: string) => void,
  ): Promise<void> {
    const config = Buffer.from(`${JSON.stringify(table.config)}\n`);
    const beside = this.file + SIDECARS.encoder;
    if (this.hasRoomFor(SIDECARS.encoder)) await (await this.add(beside)).write(config);
    else if (this.isFile && configPath === null)
      warn(`${beside} is left out, since its folder cannot be written. Give --save-encoder.`);
    if (configPath !== null) await (await this.add(configPath)).write(config);
    if (table.keep.length > 0) await this.kept?.write(Buffer.from(toCsvLine(table.keep)));
    this.writer = await (await loadFormat(this.format)).open(this.targets[0], table);
  }

  declare(types: ReadonlyMap<string, ColumnType>): void {
    this.writer?.declare?.(types);
  }

  /** `kept` is CSV, for a matrix. */
  async write(parts: Uint8Array[], rows: number, kept: string): Promise<void> {
    await this.writer?.write(parts, rows);
    await this.kept?.write(Buffer.from(kept));
  }

  async commit(rows: number): Promise<void> {
    await this.writer?.finish(rows);
    await this.publish();
  }
}
