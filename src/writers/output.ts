import { rmSync } from 'node:fs';
import path from 'node:path';
import { OptionError, show } from '../errors.js';
import { writing } from '../disk/file.js';
import { toCsvLine } from './cells.js';
import { OUTPUT_FORMATS, isMatrix } from './format.js';
import type { OutputFormat, Table, Writer } from './format.js';
import { loadFormat } from './load.js';
import { FileTarget, openTarget } from './sinks.js';
import type { Target } from './sinks.js';

/** What the files beside an output add to its name. */
export const SIDECARS = { encoder: '.encoder.json', kept: '.kept.csv', invalid: '.invalid.csv' };

/** A row that was written as zeros. */
export interface InvalidRow {
  /** Its index in the output, from 0. */
  row: number;
  file: string;
  place: string;
  reason: string;
}

export function outputFormatOf(file: string): OutputFormat {
  const extension = path.extname(file).slice(1).toLowerCase().replace('jsonl', 'ndjson');
  const format = file === '-' ? 'ndjson' : OUTPUT_FORMATS.find((name) => name === extension);
  if (format) return format;
  const message = `The format of the output, ${show(file)}, is unknown. End its name in .${OUTPUT_FORMATS.join(', .')}, or give --to`;
  throw new OptionError('INVALID_OPTION', message);
}

/** A file of encodings and the files beside it. They appear together, at `commit`. */
export class Output {
  /** The paths written, the main one first. */
  readonly paths: string[] = [];
  private readonly targets: Target[] = [];
  private writer?: Writer;
  private kept?: Target;
  private invalid?: Target;

  private constructor(
    private readonly file: string,
    private readonly format: OutputFormat,
  ) {}

  /** Comes before any reading, so that a path that cannot be written wastes no time. */
  static async open(file: string, format: OutputFormat, keep: readonly string[]): Promise<Output> {
    const own = format === 'csv' ? /^e(0|[1-9]\d*)$/ : /^encoding$/;
    const clash = isMatrix(format) ? undefined : keep.find((name) => own.test(name));
    if (clash) {
      const message = `Column ${show(clash)} cannot be kept in ${format}, which has one of that name. Write npy or npz`;
      throw new OptionError('INVALID_OPTION', message);
    }
    const output = new Output(file, format);
    await output.add(file);
    if (!output.hasSidecars && isMatrix(format) && keep.length > 0) {
      await output.close();
      const message = `Kept columns go beside a ${format} file, so it cannot be a pipe. Write parquet, csv or ndjson`;
      throw new OptionError('INVALID_OPTION', message);
    }
    return output;
  }

  get hasSidecars(): boolean {
    return this.targets[0] instanceof FileTarget;
  }

  /** `configPath` is one more place for the encoder's config. */
  async start(table: Table, configPath: string | null): Promise<void> {
    const config = Buffer.from(`${JSON.stringify(table.config)}\n`);
    if (this.hasSidecars) await (await this.add(this.file + SIDECARS.encoder)).write(config);
    if (configPath !== null) await (await this.add(configPath)).write(config);
    if (isMatrix(this.format) && table.keep.length > 0) {
      this.kept = await this.add(this.file + SIDECARS.kept);
      await this.kept.write(Buffer.from(toCsvLine(table.keep)));
    }
    this.writer = await (await loadFormat(this.format)).open(this.targets[0], table);
  }

  /** `kept` is CSV, for a matrix. */
  async write(parts: Uint8Array[], rows: number, kept: string): Promise<void> {
    await this.writer?.write(parts, rows);
    await this.kept?.write(Buffer.from(kept));
  }

  async listInvalid(rows: InvalidRow[]): Promise<void> {
    if (!this.hasSidecars || rows.length === 0) return;
    const lines = rows.map(({ row, file, place, reason }) => toCsvLine([row, file, place, reason]));
    if (!this.invalid) lines.unshift('row,file,place,reason\n');
    this.invalid ??= await this.add(this.file + SIDECARS.invalid);
    await this.invalid.write(Buffer.from(lines.join('')));
  }

  async commit(rows: number): Promise<void> {
    await this.writer?.finish(rows);
    for (const target of this.targets) await target.settle();
    await writing(this.file, async () => {
      // The main file comes last: whoever waits for it finds the others ready.
      for (const target of [...this.targets].reverse()) target.publish();
      if (!this.hasSidecars) return;
      // What an earlier run left would describe other rows.
      const stale = Object.values(SIDECARS)
        .map((ending) => this.file + ending)
        .filter((file) => !this.paths.includes(file));
      for (const file of stale) rmSync(file, { force: true });
    });
  }

  async close(): Promise<void> {
    for (const target of this.targets) await target.close();
  }

  private async add(file: string): Promise<Target> {
    const target = await openTarget(file);
    this.targets.push(target);
    this.paths.push(file);
    return target;
  }
}
