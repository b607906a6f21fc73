import { coreEncoderOf } from '../encoders/core/config.js';
import type { EncoderConfig } from '../encoders/core/config.js';
import type { CoreEncoder } from '../encoders/core/encoder.js';
import { FileError, LimitError } from '../errors.js';
import { FlatGeometry } from '../geometry/flat.js';
import { readGeometry } from '../geometry/read.js';
import { checkLonLat } from '../projection/projection.js';
import type { Region } from '../geometry/region.js';
import type { Row } from '../kernels/cpu/row.js';
import { allColumnsOf } from '../io/rows/all-columns.js';
import { placeOf } from '../io/rows/batch.js';
import type { RowBatch } from '../io/rows/batch.js';
import type { Crs } from '../io/crs/crs.js';
import { findProblem, keptValue, rowAt } from '../io/rows/rows.js';
import { GeoMap } from '../context/map.js';
import type { SharedMap } from '../context/store.js';
import { toCsvLine } from '../io/columns/cells.js';
import { isMatrix } from '../io/output/format.js';
import type { Format, OutputFormat } from '../io/output/format.js';
import { loadFormat } from '../io/write/load.js';
import type { Backend, LayerRunner } from './backend.js';
import { emptyTally, meets, widen } from './tally.js';
import type { Tally } from './tally.js';

/** What is to be done with every batch. */
export interface Job {
  /** Null to measure the data without encoding it. */
  config: EncoderConfig | null;
  /** The surroundings, if the config has them. */
  map?: SharedMap;
  lonLat: boolean;
  format: OutputFormat;
  backend: Backend;
  keep: readonly string[];
  /** If every column is kept, the input's exact name for each of `keep`. */
  sources?: readonly string[];
  geometryColumn: string | null;
  staysFlat?: boolean;
  /** Whether a bad row ends the run. */
  raises: boolean;
}

/** What came of one batch. */
export interface Result {
  parts: Uint8Array[];
  /** The kept columns of a matrix, as CSV. */
  kept: string;
  problems: { index: number; reason: string }[];
  /** The first row with each system that rows name for themselves. */
  systems: Map<Crs, number>;
  /** What is inexact about their reprojection. */
  doubts: Set<string>;
  tally: Tally;
}

/** The memory that a result has to itself. A small part may be a slice of a pool that Node shares. */
export function buffersOf({ parts }: Result): ArrayBuffer[] {
  return parts
    .filter((part) => part.length > Buffer.poolSize)
    .map((part) => part.buffer as ArrayBuffer);
}

/** Takes batches from text or WKB to the bytes of the output. Each thread has one. */
export class BatchRunner {
  private readonly flat = new FlatGeometry();

  private constructor(
    private readonly job: Job,
    private readonly encoding?: {
      encoder: CoreEncoder<EncoderConfig>;
      format: Format;
      layer?: LayerRunner;
    },
  ) {}

  static async of(job: Job): Promise<BatchRunner> {
    const { config, backend } = job;
    if (!config) return new BatchRunner(job);
    const map = job.map && GeoMap.fromShared(job.map);
    const layer =
      backend === 'auto'
        ? undefined
        : await (await import('./backend.js')).openLayer(config, backend, map);
    return new BatchRunner(job, {
      encoder: map ? coreEncoderOf(config).useMap(map) : coreEncoderOf(config),
      format: await loadFormat(job.format),
      layer,
    });
  }

  run(batch: RowBatch): Result {
    const result: Result = {
      parts: [],
      kept: '',
      problems: [],
      systems: new Map(),
      doubts: new Set(),
      tally: emptyTally(),
    };
    const rows = batch.items.length;
    const { config, keep, format } = this.job;
    const kept: unknown[][] = [];
    if (!config || !this.encoding || rows === 0) {
      for (let i = 0; i < rows; i++) this.read(batch, i, result, kept);
      return result;
    }

    const { encoder, layer } = this.encoding;
    const encodeFlat = encoder.rowEncoder();
    const viaLayer = layer?.(batch.items.map((_, i) => this.read(batch, i, result, kept).geometry));
    const encode = (i: number): Row => {
      try {
        return viaLayer ? viaLayer(i) : encodeFlat(this.read(batch, i, result, kept).flat, i);
      } catch (error) {
        if (!(error instanceof LimitError)) throw error;
        const reason = error.message.replace(/^Row \d+/, 'the geometry');
        throw new FileError('INVALID_ROW', batch.file, reason, placeOf(batch, i));
      }
    };
    result.parts = this.encoding.format.pack(
      { rows, encode, kept },
      { config, size: encoder.size, keep },
    );
    if (isMatrix(format) && keep.length > 0) result.kept = kept.map(toCsvLine).join('');
    return result;
  }

  /** Reads a row and notes all that is to be known of it. A bad row comes back empty. */
  private read(
    batch: RowBatch,
    index: number,
    result: Result,
    kept: unknown[][],
  ): { geometry: unknown; flat: FlatGeometry } {
    const { sources, geometryColumn } = this.job;
    const row = rowAt(batch, index, sources ? { geometryColumn, keep: null } : this.job);
    const all = sources && allColumnsOf(row, batch).values;
    kept[index] = this.job.keep.map((name, i) => {
      const value = all ? (all.get(sources[i]) ?? null) : keptValue(row, name);
      result.tally.found[i] ||= value !== undefined;
      return value ?? null;
    });
    let { flat } = this;
    const reason = findProblem(row, (geometry) => (flat = this.measure(geometry, result.tally)));
    if (reason === null) {
      if (row.crs && !result.systems.has(row.crs)) result.systems.set(row.crs, index);
      if (row.doubt) result.doubts.add(row.doubt);
      return { geometry: row.geometry, flat };
    }
    if (this.job.raises)
      throw new FileError('INVALID_ROW', batch.file, reason, placeOf(batch, index));
    result.problems.push({ index, reason });
    flat.clear();
    return { geometry: null, flat };
  }

  /** Takes a geometry to the encoder's plane. */
  private measure(geometry: unknown, tally: Tally): FlatGeometry {
    let { flat } = this;
    readGeometry(geometry, flat);
    if (flat.vertexCount === 0) return flat;
    const box = flat.bounds();
    const { config, lonLat } = this.job;
    if (config && this.encoding) {
      const { transforms, bounds, sphere } = this.encoding.encoder.sampling;
      for (const transform of transforms) flat = transform(flat);
      // On the sphere, an arc may leave the box around its ends.
      if (config.frame === 'region' && !sphere && !meets(lonLat ? flat.bounds() : box, bounds)) {
        tally.outside++;
        if (meets([box[1], box[0], box[3], box[2]], config.region)) tally.swapped++;
      }
    } else if (lonLat) {
      checkLonLat(flat);
      widen(tally.eastward, eastwardBounds(flat, box));
    }
    tally.shapes++;
    widen(tally.bounds, box);
    return flat;
  }
}

function eastwardBounds({ xy, vertexCount }: FlatGeometry, box: Region): Region {
  let [west, east] = [Infinity, -Infinity];
  for (let i = 0; i < vertexCount; i++) {
    const lon = xy[2 * i] < 0 ? xy[2 * i] + 360 : xy[2 * i];
    [west, east] = [Math.min(west, lon), Math.max(east, lon)];
  }
  return [west, box[1], east, box[3]];
}
