import { mean } from 'd3-array';
import { coreEncoderOf } from '../../encoders/core/config.js';
import type { EncoderConfig } from '../../encoders/core/config.js';
import type { CoreEncoder } from '../../encoders/core/encoder.js';
import { TrainingError } from '../../errors.js';
import type { ShapeList } from '../../geometry/shape-list.js';
import type { Row } from '../../kernels/cpu/row.js';
import type { AugmentConfig } from '../../options/augment.js';
import { moveSamples } from '../../samples/augment.js';
import type { Affine } from '../../samples/augment.js';
import type { GeoMap } from '../../context/map.js';
import { Runs } from '../data/runs.js';
import { TRAIN_LIMITS } from '../limits.js';

/** Encodings that never change are kept, up to this many numbers, unless there are too many rows to gain by it. */
const [KEPT, KEPT_ROWS] = [2 ** 23, 50_000];

/**
 * Encodes rows on the CPU kernel that the layer uses, from samples that it keeps. Rows are not
 * padded, so one huge shape slows no other.
 */
export class Encodings {
  readonly encoder: CoreEncoder;
  private readonly samples = new Runs(Float32Array);
  private readonly kept: Runs<Float32Array | Int32Array>;
  private readonly encode: (samples: Float32Array) => Row;
  private readonly sample: ReturnType<CoreEncoder['rowSampler']>;
  private readonly pairs: Int32Array;
  private moved = new Float32Array(0);

  constructor(
    private readonly shapes: ShapeList,
    config: EncoderConfig,
    map: GeoMap | null,
    augment: AugmentConfig | null,
    private readonly isSparse: boolean,
  ) {
    this.encoder = coreEncoderOf(config);
    if (map) this.encoder.useMap(map);
    this.sample = this.encoder.rowSampler({ augment });
    this.encode = this.encoder.sampleEncoder();
    this.kept = new Runs<Float32Array | Int32Array>(isSparse ? Int32Array : Float32Array);
    this.pairs = new Int32Array(isSparse ? 2 * this.encoder.size + 2 : 0);
  }

  /** A row as `Network.setRow` takes it. It holds until the next call. */
  at(row: number, change?: Affine): Float32Array | Int32Array {
    const known = change ? undefined : this.kept.get(row);
    if (known) return known;
    const samples = this.samplesAt(row);
    const { values } = this.encode(change ? this.move(samples, change) : samples);
    const encoding = this.isSparse ? this.compress(values) : values;
    if (!change && this.kept.total < KEPT && this.shapes.count <= KEPT_ROWS)
      this.kept.add(row, encoding.length).set(encoding);
    return encoding;
  }

  /** What some rows are like on average: their samples, their values that are not 0, and their value. */
  survey(rows: ArrayLike<number>): { samples: number; active: number; centre: number } {
    const list = Array.from(rows);
    const valuesAt = (row: number): Float32Array => this.encode(this.samplesAt(row)).values;
    return {
      samples: mean(list, (row) => this.samplesAt(row).length / 3) as number,
      active: mean(list, (row) => valuesAt(row).filter(Boolean).length) as number,
      centre: mean(list, (row) => mean(valuesAt(row))) as number,
    };
  }

  private samplesAt(row: number): Float32Array {
    const known = this.samples.get(row);
    if (known) return known;
    const samples = this.sample(this.shapes.get(row), row);
    if (this.samples.total + samples.length > 3 * TRAIN_LIMITS.samples) {
      const message = `Training holds at most ${TRAIN_LIMITS.samples} samples. Train on fewer rows, or on simpler shapes`;
      throw new TrainingError('TOO_MUCH_DATA', message);
    }
    this.samples.add(row, samples.length).set(samples);
    return samples;
  }

  private compress(values: Float32Array): Int32Array {
    const { pairs } = this;
    const bits = new Int32Array(values.buffer, values.byteOffset, values.length);
    let end = 0;
    // Zeros are written too, and then written over, since a branch here is a coin toss.
    for (let i = 0; i < bits.length; i++) {
      pairs[end] = i;
      pairs[end + 1] = bits[i];
      end += (-bits[i] >>> 31) << 1;
    }
    return pairs.subarray(0, end);
  }

  private move(samples: Float32Array, change: Affine): Float32Array {
    if (this.moved.length < samples.length) this.moved = new Float32Array(2 * samples.length);
    moveSamples(samples, change, this.moved);
    return this.moved.subarray(0, samples.length);
  }
}
