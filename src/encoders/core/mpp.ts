import { dissolve } from '../../geometry/dissolve.js';
import { checkArcs, toVector } from '../../geometry/sphere.js';
import { latticePoints } from '../../grid/lattice.js';
import { referenceLines } from '../../grid/lines.js';
import { Plane } from '../../projection/plane.js';
import { checkLonLat } from '../../projection/projection.js';
import { boundsOf } from '../../geometry/region.js';
import type { Point, Region } from '../../geometry/region.js';
import { activeKernel, makeKernel } from '../../kernels/choice.js';
import type { KernelName } from '../../kernels/choice.js';
import type { Row } from '../../kernels/cpu/row.js';
import type { Measure } from '../../kernels/signatures.js';
import { scalesInReach } from '../../kernels/decay.js';
import type { Kernel, RowFiller } from '../../kernels/kernel.js';
import { checkGridSize, invalidOption } from '../../options/check.js';
import { resolveMPP } from '../../options/mpp.js';
import type { MPPConfig, MPPOptions } from '../../options/mpp.js';
import { ArcSampler } from '../../samples/arc-sampler.js';
import type { Sampling } from '../../samples/sampling.js';
import { Sampler } from '../../samples/sampler.js';
import type { EncodingBatch } from '../../kernels/threads/batch.js';
import { CoreEncoder } from './encoder.js';
import type { Reading, RowEncoder } from './encoder.js';

/** A map is looked at up to this many scales from the window. Beyond that, values are below 1e-6. */
const SCALES_SEEN = 14;
/** The float32 error along a chord of this many scales is well within the accuracy that is promised. */
const SAFE_SCALES = 16;
/** A frame may move a vertex by this share of the window, and so off an edge that it lay on. */
const FRAME_ROUNDING = 2e-8;

/** `MPPEncoder` without its tensors. */
export class CoreMPP extends CoreEncoder<MPPConfig> {
  readonly size: number;
  /** With `referencePoints` or `sphere`, `nx` is the number of points and `ny` is 1. */
  readonly nx: number;
  readonly ny: number;
  /** Values for each reference point: one for each scale, times the geometry and its groups. */
  readonly channels: number;
  /** @internal */
  readonly sampling: Sampling;
  /** @internal The points as the kernels take them: x, y, … from the region's origin, or unit vectors. */
  readonly points: Float32Array;
  /** @internal 1 / scale for each channel, or with `scaleFactors` for each value. */
  readonly rates: number[];
  /** @internal */
  readonly measure: Measure;

  private readonly plane: Plane;
  /** Reference point i, in the plane. */
  private readonly pointAt: (i: number) => Point;
  private made?: { name: KernelName; kernel: Kernel };
  private listed?: Point[];

  constructor(options: MPPOptions) {
    super(resolveMPP(options), options.around);
    const { region, resolution, center, scaleFactors, signed, spacing, sphere } = this.config;
    const referencePoints =
      this.config.referencePoints ?? (sphere && latticePoints(region, resolution as number));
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
    const { groups } = this.config;
    this.channels = scales.length * (1 + this.groups.length);
    this.size = count * this.channels;
    const each = groups ? `${this.channels} channels` : `${scales.length} scales`;
    checkGridSize(this.size, `${count} reference points with ${each}`);
    if (scaleFactors && scaleFactors.length !== this.size) {
      throw invalidOption('scaleFactors', `${this.size} numbers, one for each value`, scaleFactors);
    }

    this.points = new Float32Array((sphere ? 3 : 2) * count);
    for (let i = 0; i < count; i++) {
      const [x, y] = this.pointAt(i);
      if (sphere) this.points.set(toVector(x, y), 3 * i);
      else {
        this.points[2 * i] = x - plane.bounds[0];
        this.points[2 * i + 1] = y - plane.bounds[1];
      }
    }
    const factors = scaleFactors ?? new Array<number>(this.channels).fill(1);
    this.rates = factors.map((factor, i) => 1 / (factor * scales[i % scales.length]));
    this.measure = { chords: this.config.distance === 'exact', signed };
    const [x0, y0, x1, y1] = plane.bounds;
    if (sphere) {
      const checks = [checkLonLat, checkArcs];
      const bounds: Region = [x0, y0, x1 > x0 ? x1 : x1 + 360, y1];
      this.sampling = { bounds, transforms: checks, checks, spacing, sphere };
      return;
    }
    const slack = this.config.frame === 'region' ? 0 : FRAME_ROUNDING * Math.max(x1 - x0, y1 - y0);
    const dissolving = { keepsRings: !this.measure.chords, slack };
    const transforms = [...plane.transforms];
    if (signed) transforms.push((flat) => dissolve(flat, dissolving));
    this.sampling = {
      bounds: plane.bounds,
      transforms: groups ? [this.surround(null)] : transforms,
      checks: plane.checks,
      spacing,
      shareFrame: this.config.shareFrame,
    };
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
    const { kernel } = this;
    return (samples) => kernel.run(samples);
  }

  /** @internal */
  rowEncoder(): RowEncoder {
    const { kernel } = this;
    const sampler = this.makeSampler();
    return (flat, row) => {
      sampler.length = 0;
      sampler.append(flat, row);
      return kernel.run(sampler.data, sampler.length);
    };
  }

  /** @internal Exact values depend on neither the spacing nor short chords, so few samples will do. */
  override makeSampler(): Sampler {
    if (this.config.sphere) return new ArcSampler(null);
    if (!this.measure.chords) return super.makeSampler();
    const scale = 1 / this.rates.reduce((a, b) => Math.max(a, b));
    return new Sampler(this.sampling.bounds, null, undefined, SAFE_SCALES * scale);
  }

  /** @internal */
  protected override rowFiller(): (out: Float32Array) => RowFiller {
    const filler = this.kernel.filler?.bind(this.kernel);
    if (!filler) return super.rowFiller();
    const sampler = this.makeSampler();
    const packs = this.measure.chords && !this.config.sphere && !this.config.groups;
    return (out) => filler(sampler, out, packs);
  }

  /** @internal */
  protected override threadParts(): EncodingBatch['parts'] {
    const { kernel } = this;
    const task = kernel.threadTask;
    return task && { sampler: this.makeSampler(), kernel, task };
  }

  /** @internal */
  protected reading(): Reading {
    const { floor, signed } = this.config;
    const box = boundsOf(
      Array.from({ length: this.nx * this.ny }, (_, i): Point => [
        this.points[2 * i],
        this.points[2 * i + 1],
      ]),
    );
    const scales = Math.min(SCALES_SEEN, scalesInReach(signed ? 0 : floor));
    return { box, reach: scales / this.rates.reduce((a, b) => Math.min(a, b)), signed };
  }

  private get kernel(): Kernel {
    const name = activeKernel();
    if (this.made?.name === name) return this.made.kernel;
    const layers = 1 + this.groups.length;
    const { rates, channels, config } = this;
    const decay = { layers, scales: channels / layers, rates, floor: config.floor };
    const kernel = makeKernel(this.points, config.sphere ? null : this.measure, decay);
    this.made = { name, kernel };
    return kernel;
  }
}
