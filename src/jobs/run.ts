import type { EncoderConfig } from '../encoders/core/config.js';
import type { CoreEncoder } from '../encoders/core/encoder.js';
import { takesDegrees } from '../options/sphere.js';
import { placeOf } from '../io/rows/batch.js';
import type { RowBatch } from '../io/rows/batch.js';
import { missingColumn } from '../io/columns/columns.js';
import { UndeclaredInputs } from '../io/read/crs-agreement.js';
import type { InputFormat } from '../io/rows/options.js';
import { rowAt } from '../io/rows/rows.js';
import { Output } from '../io/write/output.js';
import type { InvalidRow } from '../io/output/output-files.js';
import { renameTypes } from '../io/output/kept-names.js';
import { keepsAll } from '../io/rows/all-columns.js';
import { findAllColumns } from './all-columns.js';
import { CrsCheck } from './crs-check.js';
import { encoderWithAdvice, regionOfData } from './grid.js';
import type { Grid } from './grid.js';
import { surroundGrid } from './load-map.js';
import type { Progress, Writing } from './options.js';
import { runInOrder } from './pool.js';
import { addTally, emptyTally } from './tally.js';
import type { Tally } from './tally.js';
import type { Result } from './task.js';
import { degreesAdvice, findWarnings } from './warnings.js';

/** Rows that can be read from their start, twice if the region is to be found. */
export interface Rows {
  read(batchRows: number): AsyncIterable<RowBatch>;
  /** How much has been read, from 0 to 1, or NaN. */
  share(): number;
  geometryColumn: string | null;
}

/** What was read from one file. */
export interface InputSummary {
  file: string;
  format: InputFormat;
  /** Each of these is null where the file has no such thing. */
  layer: string | null;
  geometryColumn: string | null;
  /** The name of the system that it declares, before any reprojection. */
  crs: string | null;
}

export interface Summary {
  rows: number;
  /** The values in a row. */
  size: number;
  /** Rows of zeros for a geometry that is null or empty. */
  empty: number;
  /** Rows of zeros for one that is invalid. */
  invalid: number;
  /** The first hundred of those. The `.invalid.csv` beside an output file lists them all. */
  invalidRows: InvalidRow[];
  /** What `MPPEncoder.fromJSON` or `DIVEncoder.fromJSON` takes. */
  config: EncoderConfig;
  /** The paths written, the output first. */
  files: string[];
  inputs: InputSummary[];
}

/** A batch has about this many values, and at most this many rows. */
const [BATCH_VALUES, BATCH_ROWS] = [2 ** 19, 2048];

/** One run from rows to an output. */
export class Run {
  private readonly crs: CrsCheck;
  private readonly undeclared = new UndeclaredInputs();
  private readonly doubts = new Set<string>();
  private readonly inputs = new Map<string, InputSummary>();
  /** With `keep: ['*']`, the output's name for each column. */
  private names?: Map<string, string>;

  constructor(
    private readonly rows: Rows,
    private readonly grid: Grid,
    private readonly options: Writing,
  ) {
    this.crs = CrsCheck.of(grid.config, (message) => options.onWarning(message, 'data'));
  }

  async writeTo(file: string): Promise<Summary> {
    const { to, keep, saveEncoder, onInvalid, onWarning } = this.options;
    const output = await Output.open(file, to, keep);
    try {
      const warn = (message: string): void => onWarning(message, 'data');
      if (keepsAll(keep)) this.names = await findAllColumns(this.rows, output, warn);
      const encoder = await this.findEncoder();
      const { size } = encoder;
      const config = encoder.toJSON();
      await output.start({ config, size, keep: this.keep }, saveEncoder, warn);
      const summary: Summary = {
        rows: 0,
        size,
        empty: 0,
        invalid: 0,
        invalidRows: [],
        config,
        files: output.paths,
        inputs: [],
      };
      const tally = await this.pass(encoder, async (batch, { parts, kept, problems }) => {
        if (batch.types) output.declare(renameTypes(batch.types, this.names));
        if (batch.items.length === 0) return;
        const invalid = problems.map(({ index, reason }) => ({
          row: summary.rows + index,
          file: batch.file,
          place: placeOf(batch, index),
          reason,
        }));
        if (onInvalid === 'warn') {
          for (const { row, place, reason } of invalid)
            onWarning(`${batch.file}, ${place}: ${reason}. Row ${row} is zeros.`, 'row');
        }
        summary.invalidRows.push(...invalid.slice(0, 100 - summary.invalidRows.length));
        summary.invalid += invalid.length;
        summary.rows += batch.items.length;
        await output.listInvalid(invalid);
        await output.write(parts, batch.items.length, kept);
      });
      summary.empty = summary.rows - summary.invalid - tally.shapes;
      summary.inputs = [...this.inputs.values()];
      await output.commit(summary.rows);
      for (const warning of [...this.doubts, ...this.undeclared.warnings()])
        onWarning(warning, 'data');
      for (const warning of findWarnings(encoder, tally, this.crs, !this.grid.hasRegion))
        onWarning(warning, 'data');
      return summary;
    } finally {
      await output.close();
    }
  }

  private get keep(): readonly string[] {
    return this.names ? [...this.names.values()] : this.options.keep;
  }

  private async findEncoder(): Promise<CoreEncoder<EncoderConfig>> {
    const { around, onInvalid, onWarning } = this.options;
    const warn = (message: string): void => onWarning(message, 'data');
    const loading = { onInvalid, warn, crs: this.crs };
    const { config, hasRegion, map } = await surroundGrid(this.grid, around, loading);
    const region = hasRegion
      ? config.region
      : regionOfData(config, await this.pass(null, async () => {}));
    if (!hasRegion) {
      this.options.onWarning(
        `Using the data's bounds, --region=${region}. Give other data the same grid with --encoder.`,
        'region',
      );
    }
    const advice = degreesAdvice(region, takesDegrees(config), this.crs);
    const encoder = encoderWithAdvice({ ...config, region }, advice);
    return map ? encoder.useMap(map) : encoder;
  }

  /** Goes through all the rows. Without an encoder it only measures them. */
  private async pass(
    encoder: CoreEncoder<EncoderConfig> | null,
    consume: (batch: RowBatch, result: Result) => Promise<void>,
  ): Promise<Tally> {
    const { to: format, backend, workers, onInvalid, onProgress } = this.options;
    const { keep, names } = this;
    const { geometryColumn } = this.rows;
    const { lonLat } = this.grid.config;
    const job = {
      config: encoder?.toJSON() ?? null,
      map: encoder?.map?.share(),
      lonLat,
      format,
      backend,
      keep,
      sources: names && [...names.keys()],
      geometryColumn,
      staysFlat: true,
      raises: onInvalid === 'raise',
    };
    const batchRows = Math.min(BATCH_ROWS, Math.ceil(BATCH_VALUES / (encoder?.size ?? 1)));
    const phase: Progress['phase'] = encoder ? 'encoding' : 'measuring';
    const tally = emptyTally();
    let rows = 0;
    let first: RowBatch | undefined;
    await runInOrder(
      job,
      this.declared(this.rows.read(batchRows)),
      workers,
      async (batch, result) => {
        if (batch.items.length === 0) return consume(batch, result);
        first ??= batch;
        this.noteSystems(batch, result);
        addTally(tally, result.tally);
        await consume(batch, result);
        onProgress({ phase, rows: (rows += batch.items.length), share: this.rows.share() });
      },
    );

    // JSON has no header, so a misspelt column shows only now.
    const missing = keep.find((_, i) => !tally.found[i]);
    if (first && missing !== undefined) {
      const { properties, id } = rowAt(first, 0, { geometryColumn, keep: [] });
      throw missingColumn(first.file, missing, [
        ...(id === undefined ? [] : ['id']),
        ...Object.keys(properties),
      ]);
    }
    return tally;
  }

  private noteSystems(batch: RowBatch, { systems, doubts, tally }: Result): void {
    for (const [crs, index] of systems) this.crs.add(crs, batch.file, placeOf(batch, index));
    for (const doubt of doubts) this.doubts.add(doubt);
    if (tally.shapes > 0)
      this.undeclared.add(batch.file, batch.crs ?? [...systems.keys()][0], tally.bounds);
  }

  /** Checks each batch's system before its rows, whose errors would hide the cause. */
  private async *declared(batches: AsyncIterable<RowBatch>): AsyncGenerator<RowBatch> {
    for await (const batch of batches) {
      const { file, format, layer = null, geometryColumn = null, reprojected } = batch;
      this.crs.add(batch.crs, file);
      const crs = (reprojected ? reprojected.from : batch.crs)?.name ?? null;
      if (format && (batch.items.length > 0 || !this.inputs.has(file)))
        this.inputs.set(file, { file, format, layer, geometryColumn, crs });
      yield batch;
    }
  }
}
