import { OptionError, show } from '../../errors.js';
import { fitsDegrees } from '../../geometry/region.js';
import { WGS84 } from '../../io/crs/crs.js';
import type { Crs } from '../../io/crs/crs.js';
import type { Prediction } from '../../train/predict.js';
import { boxAround } from '../../geometry/convert.js';
import { KeptNames, renameTypes } from '../../io/output/kept-names.js';
import { withLateColumns } from '../../io/output/late-columns.js';
import { OutputFiles } from '../../io/output/output-files.js';
import type { InvalidRow } from '../../io/output/output-files.js';
import { holdsGeometry, layerNameOf } from '../../io/output/record-format.js';
import type { RecordColumn, RecordFormat, RecordWriter } from '../../io/output/record-format.js';
import type { Target } from '../../io/output/sinks.js';
import { keepsAll } from '../../io/rows/all-columns.js';
import type { AllColumns } from '../../io/rows/all-columns.js';
import { loadRecordFormat } from '../../io/write/load-records.js';
import type { PredictionColumn } from './prediction-columns.js';
import { ORIGIN } from './rows.js';
import type { FileRow } from './rows.js';

export interface PredictionSummary {
  rows: number;
  /** The rows that had no valid geometry, and so have no prediction. */
  unanswered: number;
  /** The paths written, the main one first. */
  files: string[];
}

/** What is to be written. */
export interface PredictionPlan {
  format: RecordFormat;
  keep: readonly string[];
  answers: readonly PredictionColumn[];
  /** Whether the model takes degrees. */
  lonLat: boolean;
  /** The system that the model needs its rows in, for an input that names none. */
  crs: Crs | null;
  warn: (message: string) => void;
}

/** The rows that are written at a time. */
const BLOCK = 256;

/** A file of predictions and the files beside it. They appear together, at `commit`. */
export class PredictionOutput extends OutputFiles {
  private rows = 0;
  private unanswered = 0;
  private waiting: Prediction<FileRow>[] = [];
  private writers?: { main: RecordWriter; kept?: RecordWriter };
  /** Where the kept columns go, if not into the file. */
  private kept?: Target;
  /** The columns to keep, if they are named. Otherwise `found` has all that have come. */
  private readonly named: readonly string[] = [];
  private readonly found?: KeptNames;

  private constructor(
    file: string,
    private readonly plan: PredictionPlan,
  ) {
    super(file);
    const { format, keep, answers, warn } = plan;
    const own = [...answers.map(({ name }) => name), format === 'geoparquet' && 'geometry'];
    const isOwn = (name: string): boolean => !this.isArray && own.includes(name);
    if (keepsAll(keep)) this.found = new KeptNames(isOwn, warn);
    else this.named = keep;
    const clash = this.named.find(isOwn);
    if (clash) {
      const message = `Column ${show(clash)} cannot be kept in ${format}, which has one of that name. Write npy or npz, or give --keep '*', which renames it`;
      throw new OptionError('INVALID_OPTION', message);
    }
  }

  static async open(file: string, plan: PredictionPlan): Promise<PredictionOutput> {
    const output = new PredictionOutput(file, plan);
    await output.add(file);
    if (output.isArray && plan.keep.length > 0) output.kept = await output.addKept(plan.format);
    return output;
  }

  private get isArray(): boolean {
    return this.plan.format === 'npy' || this.plan.format === 'npz';
  }

  /** Returns whether it is time to `flush`. */
  take(row: Prediction<FileRow>): boolean {
    return this.waiting.push(row) >= BLOCK;
  }

  /** Returns the number of rows so far. */
  async flush(): Promise<number> {
    const { waiting } = this;
    this.waiting = [];
    const origins = waiting.map(({ feature }) => feature[ORIGIN]);
    const { main, kept } = (this.writers ??= await this.openWriters(waiting));
    for (let start = 0, end = 1; start < waiting.length; end++) {
      if (origins[end]?.types === origins[start].types) continue;
      const predictions = waiting.slice(start, end);
      const rows = predictions.map(({ feature }) => ({
        values: this.named.map((name) => feature.properties[name]),
        loose: this.looseOf(feature[ORIGIN].all),
      }));
      const types = renameTypes(origins[start].types, this.found?.names);
      await kept?.write(
        rows.map((row) => ({ ...row, geometry: null })),
        types,
      );
      const whole = predictions.map((prediction, i) => {
        const { values = [], loose = undefined } = kept ? {} : rows[i];
        const answers = this.plan.answers.map((column) => column.read(prediction));
        const { geometry, id } = prediction.feature;
        return { loose, values: [...values, ...answers], geometry, id };
      });
      await main.write(whole, types);
      start = end;
    }
    await this.listInvalid(
      origins.flatMap(({ file, place, problem }, i): InvalidRow[] =>
        problem === null ? [] : [{ row: this.rows + i, file, place, reason: problem }],
      ),
    );
    this.unanswered += waiting.filter(({ prediction }) => prediction === null).length;
    return (this.rows += waiting.length);
  }

  async commit(): Promise<PredictionSummary> {
    await this.flush();
    await this.writers?.main.finish();
    await this.writers?.kept?.finish();
    await this.publish();
    return { rows: this.rows, unanswered: this.unanswered, files: this.paths };
  }

  private async openWriters(
    first: Prediction<FileRow>[],
  ): Promise<NonNullable<typeof this.writers>> {
    const { format, answers, lonLat, warn } = this.plan;
    const crs = this.systemOf(first.map(({ feature }) => feature));
    const table = { crs, isGeodesic: lonLat, layer: layerNameOf(this.file, 'predictions'), warn };
    const named = this.named.map((name) => ({ name }));
    const open = async (
      name: RecordFormat,
      target: Target,
      columns: readonly RecordColumn[],
      hasKept: boolean,
    ): Promise<RecordWriter> => {
      const plain = await loadRecordFormat(name);
      const isLate = hasKept && this.found && !name.endsWith('json');
      return (isLate ? withLateColumns(plain) : plain)(target, { ...table, columns });
    };
    const [target] = this.targets;
    if (!this.kept) return { main: await open(format, target, [...named, ...answers], true) };
    return {
      main: await open(format, target, answers, false),
      kept: await open('csv', this.kept, named, true),
    };
  }

  private systemOf(rows: FileRow[]): Crs | null {
    const declared = rows.find((row) => row[ORIGIN].crs)?.[ORIGIN].crs;
    if (declared) return declared;
    const { lonLat, crs } = this.plan;
    if (lonLat || !rows[0]?.[ORIGIN].degrees) return lonLat ? WGS84 : crs;
    const box = boxAround(rows.map(({ geometry }) => geometry));
    return box[0] <= box[2] && fitsDegrees(box) ? WGS84 : crs;
  }

  /** A row's columns under the output's names, less those that the format holds in its own way. */
  private looseOf(all: AllColumns | undefined): Map<string, unknown> | undefined {
    const { found, plan } = this;
    if (!found || !all) return undefined;
    const { values, geometry, id } = all;
    if (geometry !== undefined && holdsGeometry(plan.format)) values.delete(geometry);
    if (id !== undefined && plan.format === 'geojson') values.delete(id);
    found.add(values);
    return new Map([...values].map(([name, value]) => [found.names.get(name) ?? name, value]));
  }
}
