import { dissolve } from '../../geometry/dissolve.js';
import { referenceLines } from '../../grid/lines.js';
import { Plane } from '../../grid/plane.js';
import type { Point } from '../../geometry/region.js';
import { ProximityKernel } from '../../ops/host/distance.js';
import { Plan } from '../../ops/host/plan.js';
import type { Row } from '../../ops/host/row.js';
import type { Measure } from '../../ops/kernels.js';
import { checkGridSize, invalidOption } from '../../options/check.js';
import { resolveMPP } from '../../options/mpp.js';
import type { MPPConfig, MPPOptions } from '../../options/mpp.js';
import type { Sampling } from '../../samples/densify.js';
import { Sampler } from '../../samples/sampler.js';
import { CoreEncoder } from './encoder.js';
import type { RowEncoder } from './encoder.js';

/** `MPPEncoder` without its tensors. */
export class CoreMPP extends CoreEncoder<MPPConfig> {
  readonly size: number;
  /** With `referencePoints`, `nx` is their number and `ny` is 1. */
  readonly nx: number;
  readonly ny: number;
  /** Values for each reference point: one for each scale. */
  readonly channels: number;
  /** @internal */
  readonly sampling: Sampling;
  /** @internal The reference points as the kernels take them: x, y, … from the region's origin. */
  readonly points: Float32Array;
  /** @internal 1 / scale for each channel, or with `scaleFactors` for each value. */
  readonly rates: number[];
  /** @internal */
  readonly measure: Measure;

  private readonly plane: Plane;
  /** Reference point i, in the plane. */
  private readonly pointAt: (i: number) => Point;
  private kernel?: ProximityKernel;
  private listed?: Point[];

  constructor(options: MPPOptions) {
    super(resolveMPP(options));
    const { referencePoints, resolution, center, scaleFactors, signed, spacing } = this.config;
    const plane = (this.plane = new Plane(this.config));
    if (referencePoints) {
      [this.nx, this.ny] = [referencePoints.length, 1];
      this.pointAt = (i) => plane.toPlane(referencePoints[i]);
    } else {
      const { xs, ys } = referenceLines(plane.bounds, resolution as number, center);
      [this.nx, this.ny] = [xs.length, ys.length];
      this.pointAt = (i) => [xs[i % xs.length], ys[Math.floor(i / xs.length)]];
    }
    const count = this.nx * this.ny;
    const scales = [this.config.scale].flat();
    this.channels = scales.length;
    this.size = count * scales.length;
    checkGridSize(this.size, `${count} reference points with ${scales.length} scales`);
    if (scaleFactors && scaleFactors.length !== this.size) {
      throw invalidOption('scaleFactors', `${this.size} numbers, one for each value`, scaleFactors);
    }

    this.points = new Float32Array(2 * count);
    for (let i = 0; i < count; i++) {
      const [x, y] = this.pointAt(i);
      this.points[2 * i] = x - plane.bounds[0];
      this.points[2 * i + 1] = y - plane.bounds[1];
    }
    const factors = scaleFactors ?? scales.map(() => 1);
    this.rates = factors.map((factor, i) => 1 / (factor * scales[i % scales.length]));
    this.measure = { chords: this.config.distance === 'exact', signed };
    const transforms = signed ? [...plane.transforms, dissolve] : plane.transforms;
    this.sampling = { bounds: plane.bounds, transforms, spacing };
  }

  /** `[x, y]` in the coordinates of the input, in the order of an encoding's values. */
  get referencePoints(): readonly Readonly<Point>[] {
    return (this.listed ??=
      this.toJSON().referencePoints ??
      Array.from({ length: this.nx * this.ny }, (_, i) => this.plane.fromPlane(this.pointAt(i))));
  }

  /** @internal The reference points in the input's coordinates, after moves in the plane. */
  movePoints(moves: ArrayLike<number>): Point[] {
    return Array.from({ length: this.nx * this.ny }, (_, i) => {
      const [x, y] = this.pointAt(i);
      return this.plane.fromPlane([x + moves[2 * i], y + moves[2 * i + 1]]);
    });
  }

  /** @internal */
  sampleEncoder(): (samples: Float32Array) => Row {
    const decay = { channels: this.channels, rates: this.rates, floor: this.config.floor };
    const kernel = (this.kernel ??= new ProximityKernel(
      new Plan(this.points),
      this.measure,
      decay,
    ));
    return (samples) => kernel.run(samples);
  }

  /** @internal */
  rowEncoder(): RowEncoder {
    const encode = this.sampleEncoder();
    // Exact values do not depend on the spacing, so it is not worth the samples here.
    const spacing = this.measure.chords ? null : this.sampling.spacing;
    const sampler = new Sampler(this.sampling.bounds, spacing);
    return (flat, row) => {
      sampler.length = 0;
      sampler.append(flat, row);
      return encode(sampler.data.subarray(0, sampler.length));
    };
  }
}
