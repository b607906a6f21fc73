import { FlatGeometry } from '../../geometry/flat.js';
import { tileLines } from '../../grid/lines.js';
import type { GridLines } from '../../grid/lines.js';
import { Plane } from '../../projection/plane.js';
import type { Region } from '../../geometry/region.js';
import type { Row } from '../../kernels/cpu/row.js';
import { TileKernel } from '../../kernels/cpu/tiles.js';
import { checkGridSize } from '../../options/check.js';
import { resolveDIV } from '../../options/div.js';
import type { DIVConfig, DIVOptions } from '../../options/div.js';
import { channelOf } from '../../samples/channels.js';
import type { Sampling } from '../../samples/sampling.js';
import { readSamples } from '../../samples/format.js';
import { Weaver } from './channels.js';
import { CoreEncoder } from './encoder.js';
import type { Reading, RowEncoder } from './encoder.js';

/** `DIVEncoder` without its tensors. */
export class CoreDIV extends CoreEncoder<DIVConfig> {
  readonly size: number;
  readonly nx: number;
  readonly ny: number;
  /** One for the geometry, and one for each group of its surroundings. */
  readonly channels: number;
  /** @internal */
  readonly sampling: Sampling;

  private readonly lines: GridLines;
  private kernel?: TileKernel;
  private listed?: Region[];

  constructor(options: DIVOptions) {
    super(resolveDIV(options), options.around);
    const { bounds, transforms, checks } = new Plane(this.config);
    this.lines = tileLines(bounds, this.config.resolution);
    this.nx = this.lines.xs.length - 1;
    this.ny = this.lines.ys.length - 1;
    this.channels = 1 + this.groups.length;
    this.size = this.nx * this.ny * this.channels;
    checkGridSize(this.size, `${this.nx * this.ny} tiles with ${this.channels} channels`);
    this.sampling = {
      bounds,
      transforms: this.config.groups ? [this.surround(null)] : transforms,
      checks,
      spacing: null,
      shareFrame: this.config.shareFrame,
    };
  }

  /**
   * `[x0, y0, x1, y1]` in the order of an encoding's values. With `lonLat` they are in metres from
   * the region's centre, since a tile is not a box in degrees.
   */
  get tiles(): readonly Readonly<Region>[] {
    return (this.listed ??= Array.from({ length: this.nx * this.ny }, (_, i) => this.tileAt(i)));
  }

  /** @internal The tiles as the kernels take them: in float32, from the region's origin. */
  relativeTiles(): Float32Array {
    const boxes = new Float32Array(4 * this.nx * this.ny);
    for (let i = 0; i < this.nx * this.ny; i++) {
      this.tileAt(i).forEach(
        (value, k) => (boxes[4 * i + k] = value - this.sampling.bounds[k % 2]),
      );
    }
    return boxes;
  }

  /** @internal */
  rowEncoder(): RowEncoder {
    const kernel = (this.kernel ??= new TileKernel(this.lines));
    if (!this.config.groups) return (flat) => kernel.run(flat);
    const weaver = new Weaver(this.nx * this.ny, this.channels, 1);
    return (flat) => weaver.weave((channel) => kernel.run(channelOf(flat, channel)));
  }

  /** @internal */
  sampleEncoder(): (samples: Float32Array) => Row {
    const [x0, y0] = this.sampling.bounds;
    const kernel = new TileKernel({
      xs: this.lines.xs.map((x) => Math.fround(x - x0)),
      ys: this.lines.ys.map((y) => Math.fround(y - y0)),
    });
    const flat = new FlatGeometry(Infinity);
    const encode = (samples: Float32Array): Row => {
      readSamples(samples, flat);
      return kernel.run(flat);
    };
    if (!this.config.groups) return encode;
    return new Weaver(this.nx * this.ny, this.channels, 1).ofSamples(encode);
  }

  /** @internal */
  protected reading(): Reading {
    const { xs, ys } = this.lines;
    return { box: [0, 0, xs[this.nx] - xs[0], ys[this.ny] - ys[0]], reach: 0, signed: false };
  }

  private tileAt(index: number): Region {
    const { xs, ys } = this.lines;
    const [i, j] = [index % this.nx, Math.floor(index / this.nx)];
    return [xs[i], ys[j], xs[i + 1], ys[j + 1]];
  }
}
