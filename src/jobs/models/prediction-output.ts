import { OptionError, show } from '../../errors.js';
import { crsOfCode } from '../../io/crs/crs.js';
import type { ModelCard } from '../../train/models/card.js';
import type { Prediction } from '../../train/predict.js';
import { toCsvLine } from '../../io/columns/cells.js';
import { OutputFiles } from '../../io/output/output-files.js';
import type { RecordFormat, RecordWriter } from '../../io/output/record-format.js';
import { loadRecordFormat } from '../../io/write/load-records.js';
import type { Target } from '../../io/output/sinks.js';
import type { PredictionColumn } from './prediction-columns.js';
import { ORIGIN } from './rows.js';
import type { FileRow } from './rows.js';

export interface Tally {
  rows: number;
  /** The rows that had no valid geometry, and so have no prediction. */
  unanswered: number;
  /** The paths written, the main one first. */
  files: string[];
}

/** The rows that are written at a time. */
const BLOCK = 256;

/** A file of predictions and the files beside it. They appear together, at `commit`. */
export class PredictionOutput extends OutputFiles {
  private rows = 0;
  private unanswered = 0;
  private waiting: Prediction<FileRow>[] = [];
  private writer?: RecordWriter;
  /** Where the kept columns go, if not into the file. */
  private kept?: Target;

  private constructor(
    file: string,
    private readonly format: RecordFormat,
    private readonly keep: readonly string[],
    private readonly card: ModelCard,
    private readonly answers: readonly PredictionColumn[],
  ) {
    super(file);
  }

  static async open(
    file: string,
    format: RecordFormat,
    keep: readonly string[],
    card: ModelCard,
    answers: readonly PredictionColumn[],
  ): Promise<PredictionOutput> {
    const isArray = format === 'npy' || format === 'npz';
    const own = [...answers.map(({ name }) => name), format === 'geoparquet' && 'geometry'];
    const clash = !isArray && keep.find((name) => own.includes(name));
    if (clash) {
      const message = `Column ${show(clash)} cannot be kept in ${format}, which has one of that name. Write npy or npz`;
      throw new OptionError('INVALID_OPTION', message);
    }
    const output = new PredictionOutput(file, format, keep, card, answers);
    await output.add(file);
    if (isArray && keep.length > 0) {
      await output.checkRoomBeside(format);
      output.kept = await output.addKept(keep);
    }
    return output;
  }

  /** Returns whether it is time to `flush`. */
  take(row: Prediction<FileRow>): boolean {
    return this.waiting.push(row) >= BLOCK;
  }

  /** Returns the number of rows so far. */
  async flush(): Promise<number> {
    const { waiting, kept, card } = this;
    this.waiting = [];
    const origins = waiting.map(({ feature }) => feature[ORIGIN]);
    const columns = [...(kept ? [] : this.keep).map((name) => ({ name })), ...this.answers];
    const crs =
      origins.find((origin) => origin.crs)?.crs ?? (card.facts.lonLat ? crsOfCode(4326) : null);
    this.writer ??= await (await loadRecordFormat(this.format))(this.targets[0], { columns, crs });

    const keptOf = ({ feature }: Prediction<FileRow>): unknown[] =>
      this.keep.map((name) => feature.properties[name]);
    const rows = waiting.map((row) => {
      const answers = this.answers.map((column) => column.read(row));
      const { geometry, id } = row.feature;
      return { values: kept ? answers : [...keptOf(row), ...answers], geometry, id };
    });
    for (let start = 0, end = 1; start < rows.length; end++) {
      if (origins[end]?.types === origins[start].types) continue;
      await this.writer.write(rows.slice(start, end), origins[start].types);
      start = end;
    }
    await kept?.write(Buffer.from(waiting.map((row) => toCsvLine(keptOf(row))).join('')));
    await this.listInvalid(
      origins.flatMap(({ file, place, problem }, i) =>
        problem === null ? [] : { row: this.rows + i, file, place, reason: problem },
      ),
    );
    this.unanswered += waiting.filter(({ prediction }) => prediction === null).length;
    return (this.rows += rows.length);
  }

  async commit(): Promise<Tally> {
    await this.flush();
    await this.writer?.finish();
    await this.publish();
    return { rows: this.rows, unanswered: this.unanswered, files: this.paths };
  }
}
