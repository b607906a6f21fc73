import type { FlatGeometry } from '../../geometry/flat.js';
import { listGeometries } from '../../geometry/read.js';
import type { Geometries, Geometry } from '../../geometry/read.js';
import { RowReader } from '../../geometry/rows.js';
import type { Row } from '../../ops/host/row.js';
import { resolveBatch } from '../../options/batch.js';
import type { EncodeOptions } from '../../options/batch.js';
import type { Sampling } from '../../samples/densify.js';
import { Encoding } from '../encoding.js';
import { gatherRows } from '../sparse.js';
import type { SparseBatch } from '../sparse.js';

/** Encodes the geometry of one row. */
export type RowEncoder = (flat: FlatGeometry, row: number) => Row;

/**
 * All of an encoder that needs no tfjs, which takes longer to load than a small file to encode. Rows
 * go through the CPU kernel one at a time, so nothing is padded and working memory follows the
 * largest shape, not the batch.
 */
export abstract class CoreEncoder<Config extends object = object> {
  /** The number of values in an encoding. */
  abstract readonly size: number;
  /** The grid's columns and rows. */
  abstract readonly nx: number;
  abstract readonly ny: number;
  /** @internal */
  abstract readonly sampling: Sampling;

  protected constructor(protected readonly config: Config) {}

  encode(geometry: Geometry, options: EncodeOptions = {}): Encoding {
    const { indices, values } = this.encodeBatchSparse([geometry], options);
    return new Encoding({ indices, values, size: this.size });
  }

  /** Gives the same values as `encodeBatch` without ever building the dense matrix. */
  encodeBatchSparse(geometries: Geometries, options: EncodeOptions = {}): SparseBatch {
    const list = listGeometries(geometries);
    return gatherRows(list.length, this.size, this.start(list, options));
  }

  /** The options with their defaults filled in, and a format version. `fromJSON` takes it back. */
  toJSON(): Config {
    return JSON.parse(JSON.stringify(this.config));
  }

  /** @internal Called once for each batch. */
  abstract rowEncoder(): RowEncoder;

  /** @internal Gives the function that encodes a row of samples, as a layer would. */
  abstract sampleEncoder(): (samples: Float32Array) => Row;

  /** @internal Gives the function that encodes each row of a list. */
  start(list: readonly unknown[], options: EncodeOptions): (row: number) => Row {
    const { onInvalid } = resolveBatch(options, ['onInvalid']);
    const reader = new RowReader(this.sampling.transforms, onInvalid);
    const encode = this.rowEncoder();
    return (row) => encode(reader.read(list[row], row), row);
  }
}
