import { existsSync } from 'node:fs';
import { writing } from '../fs/file.js';
import { discard } from '../fs/move.js';
import { OptionError } from '../../errors.js';
import { toCsvLine } from '../columns/cells.js';
import { FileTarget, openTarget } from './sinks.js';
import type { Target } from './sinks.js';

/** What the files beside an output add to its name. */
export const SIDECARS = { encoder: '.encoder.json', kept: '.kept.csv', invalid: '.invalid.csv' };

/** A row that was written as zeros, or without a prediction. */
export interface InvalidRow {
  /** Its index in the output, from 0. */
  row: number;
  file: string;
  place: string;
  reason: string;
}

/** An output and the files beside it. They appear together, at `publish`. */
export class OutputFiles {
  /** The paths written, the main one first. */
  readonly paths: string[] = [];
  protected readonly targets: Target[] = [];
  private invalid?: Target;

  /** `endings` are those of all the files that may lie beside this kind of output. */
  constructor(
    protected readonly file: string,
    private readonly endings: readonly string[] = Object.values(SIDECARS),
  ) {}

  get isFile(): boolean {
    return this.targets[0] instanceof FileTarget;
  }

  /** Nothing lies beside a pipe, and nothing new in a folder that may not be written. */
  protected hasRoomFor(ending: string): boolean {
    const [main] = this.targets;
    return main instanceof FileTarget && (main.isFolderWritable || existsSync(this.file + ending));
  }

  /** The first to be added is the main one. */
  async add(file: string): Promise<Target> {
    const target = await openTarget(file);
    this.targets.push(target);
    this.paths.push(file);
    return target;
  }

  /** The file of kept columns, for a format that has no room for them. On failure, all is closed. */
  protected async addKept(format: string): Promise<Target> {
    try {
      if (this.isFile) return await this.add(this.file + SIDECARS.kept);
      const message = `Kept columns go beside a ${format} file, so it cannot be a pipe. Write parquet, csv or ndjson`;
      throw new OptionError('INVALID_OPTION', message);
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  async listInvalid(rows: InvalidRow[]): Promise<void> {
    if (!this.hasRoomFor(SIDECARS.invalid) || rows.length === 0) return;
    const lines = rows.map(({ row, file, place, reason }) => toCsvLine([row, file, place, reason]));
    if (!this.invalid) lines.unshift('row,file,place,reason\n');
    this.invalid ??= await this.add(this.file + SIDECARS.invalid);
    await this.invalid.write(Buffer.from(lines.join('')));
  }

  async publish(): Promise<void> {
    for (const target of this.targets) await target.settle();
    await writing(this.file, async () => {
      // The main file comes last: whoever waits for it finds the others ready.
      for (const target of [...this.targets].reverse()) target.publish();
      if (!this.isFile) return;
      // What an earlier run left would describe other rows.
      const stale = this.endings
        .map((ending) => this.file + ending)
        .filter((file) => !this.paths.includes(file));
      for (const file of stale) discard(file);
    });
  }

  async close(): Promise<void> {
    for (const target of this.targets) await target.close();
  }
}
