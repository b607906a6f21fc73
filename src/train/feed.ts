import * as tf from '@tensorflow/tfjs';
import { mean } from 'd3-array';
import type { CoreEncoder } from '../encoders/core/encoder.js';
import { TrainingError } from '../errors.js';
import type { Row } from '../ops/host/row.js';
import type { AugmentConfig } from '../options/augment.js';
import { moveSamples } from '../samples/augment.js';
import type { Affine } from '../samples/augment.js';
import { Runs } from './data/runs.js';
import type { Extras } from './inputs/extras.js';
import { TRAIN_LIMITS } from './limits.js';
import type { Inputs } from './network.js';
import type { Study } from './study.js';

/**
 * Makes batches for one encoder. It holds each row's samples, and encodes them anew for each batch, on
 * the CPU kernel that the layer uses. Rows are not padded, so one huge shape slows no other.
 */
export class Feed {
  private readonly samples = new Runs(Float32Array);
  private readonly encode?: (samples: Float32Array) => Row;
  private readonly sample?: ReturnType<CoreEncoder['rowSampler']>;
  private moved = new Float32Array(0);

  constructor(
    private readonly study: Study,
    readonly encoder: CoreEncoder | null,
    readonly extras: Extras,
    augment: AugmentConfig | null,
  ) {
    this.sample = encoder?.rowSampler({ augment });
    this.encode = encoder?.sampleEncoder();
  }

  batch(rows: readonly number[], drawChange?: () => Affine): Inputs<tf.Tensor> {
    const { study, encoder, encode, extras } = this;
    const inputs: Inputs<tf.Tensor> = {};
    if (encoder && encode) {
      const { size, nx, ny } = encoder;
      const values = new Float32Array(rows.length * size);
      rows.forEach((row, i) => {
        const samples = this.samplesAt(row);
        values.set(
          encode(drawChange ? this.move(samples, drawChange()) : samples).values,
          i * size,
        );
      });
      inputs.grid = tf.tensor(values, [rows.length, ny, nx, size / (nx * ny)]);
    }
    if (extras.width > 0) {
      const values = new Float32Array(rows.length * extras.width);
      rows.forEach((row, i) => {
        const cells = study.table.columns.map((column) => column.cells[row]);
        extras.write(extras.plan.facts.length > 0 ? study.factsAt(row) : [], cells, values, i);
      });
      inputs.extras = tf.tensor(values, [rows.length, extras.width]);
    }
    return inputs;
  }

  /** The mean value of some rows' encodings. */
  meanOf(rows: readonly number[]): number {
    const { encode } = this;
    return encode ? (mean(rows, (row) => mean(encode(this.samplesAt(row)).values)) as number) : 0;
  }

  samplesAt(row: number): Float32Array {
    const known = this.samples.get(row);
    if (known) return known;
    const samples = this.sample?.(this.study.table.shapes.get(row), row) as Float32Array;
    if (this.samples.total + samples.length > 3 * TRAIN_LIMITS.samples) {
      const message = `Training holds at most ${TRAIN_LIMITS.samples} samples. Train on fewer rows, or on simpler shapes`;
      throw new TrainingError('TOO_MUCH_DATA', message);
    }
    const run = this.samples.add(row, samples.length);
    run.set(samples);
    return run;
  }

  private move(samples: Float32Array, change: Affine): Float32Array {
    if (this.moved.length < samples.length) this.moved = new Float32Array(2 * samples.length);
    moveSamples(samples, change, this.moved);
    return this.moved.subarray(0, samples.length);
  }
}
