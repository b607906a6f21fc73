import { FlatGeometry } from '../../geometry/flat.js';
import { tileLines } from '../../grid/lines.js';
import type { GridLines } from '../../grid/lines.js';
import { Plane } from '../../grid/plane.js';
import type { Region } from '../../geometry/region.js';
import type { Row } from '../../ops/host/row.js';
import { TileKernel } from '../../ops/host/tiles.js';
import { resolveDIV } from '../../options/div.js';
import type { DIVConfig, DIVOptions } from '../../options/div.js';
import type { Sampling } from '../../samples/densify.js';
import { readSamples } from '../../samples/format.js';
import { CoreEncoder } from './encoder.js';
import type { RowEncoder } from './encoder.js';

/** `DIVEncoder` without its tensors. */
export class CoreDIV extends CoreEncoder<DIVConfig> {
  readonly size: number;
  readonly nx: number;
  readonly ny: number;
  /** @internal */
  readonly sampling: Sampling;

  private readonly lines: GridLines;
  private kernel?: TileKernel;
  private listed?: Region[];

  constructor(options: DIVOptions) {
    super(resolveDIV(options));
    const { bounds, transforms } = new Plane(this.config);
    this.lines = tileLines(bounds, this.config.resolution);
    this.nx = this.lines.xs.length - 1;
    this.ny = this.lines.ys.length - 1;
    this.size = this.nx * this.ny;
    this.sampling = { bounds, transforms, spacing: null };
  }

  /**
   * `[x0, y0, x1, y1]` in the order of an encoding's values. With `lonLat` they are in metres from
   * the region's centre, since a tile is not a box in degrees.
   */
  get tiles(): readonly Readonly<Region>[] {
    return (this.listed ??= Array.from({ length: this.size }, (_, i) => this.tileAt(i)));
  }

  /** @internal The tiles as the kernels take them: in float32, from the region's origin. */
  relativeTiles(): Float32Array {
    const boxes = new Float32Array(4 * this.size);
    for (let i = 0; i < this.size; i++) {
      this.tileAt(i).forEach(
        (value, k) => (boxes[4 * i + k] = value - this.sampling.bounds[k % 2]),
      );
    }
    return boxes;
  }

  /** @internal */
  rowEncoder(): RowEncoder {
    const kernel = (this.kernel ??= new TileKernel(this.lines));
    return (flat) => kernel.run(flat);
  }

  /** @internal */
  sampleEncoder(): (samples: Float32Array) => Row {
    const [x0, y0] = this.sampling.bounds;
    const kernel = new TileKernel({
      xs: this.lines.xs.map((x) => Math.fround(x - x0)),
      ys: this.lines.ys.map((y) => Math.fround(y - y0)),
    });
    const flat = new FlatGeometry(Infinity);
    return (samples) => {
      readSamples(samples, flat);
      return kernel.run(flat);
    };
  }

  private tileAt(index: number): Region {
    const { xs, ys } = this.lines;
    const [i, j] = [index % this.nx, Math.floor(index / this.nx)];
    return [xs[i], ys[j], xs[i + 1], ys[j + 1]];
  }
}
