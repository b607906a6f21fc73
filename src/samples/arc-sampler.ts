import { POINTS } from '../geometry/flat.js';
import type { FlatGeometry } from '../geometry/flat.js';
import { wrap } from '../geometry/region.js';
import { DEGREE, RADIANS, toLonLat, toVector } from '../geometry/sphere.js';
import { FIRST_CODES, NEXT_CODES } from './format.js';
import { Sampler } from './sampler.js';
import type { Sampling } from './sampling.js';

/** The most degrees between samples. A longer arc would magnify the rounding of its ends. */
const LONGEST_ARC = 10;

/** The sampler of the sphere. Samples are longitudes from -180 to 180 and latitudes. */
export class ArcSampler extends Sampler {
  /** In degrees. */
  private readonly longest: number;

  /** `spacing` is in metres. */
  constructor(spacing: number | null, limit?: number) {
    super([-180, -90, 180, 90], spacing, limit);
    this.longest = Math.min(LONGEST_ARC, (spacing ?? Infinity) / DEGREE);
  }

  protected override appendPaths({ xy, kinds, ends, pathCount, vertexCount }: FlatGeometry): void {
    this.reserve(vertexCount);
    for (let path = 0, start = 0; path < pathCount; start = ends[path++]) {
      const kind = kinds[path];
      this.push(wrap(xy[2 * start]), xy[2 * start + 1], FIRST_CODES[kind]);
      for (let i = 2 * start + 2; i < 2 * ends[path]; i += 2) {
        // No arc is longer than the way along a meridian and then a parallel.
        const most = Math.abs(xy[i] - xy[i - 2]) + Math.abs(xy[i + 1] - xy[i - 1]);
        if (kind !== POINTS && most > this.longest) this.divideArc(xy, i, NEXT_CODES[kind]);
        this.push(wrap(xy[i]), xy[i + 1], NEXT_CODES[kind]);
      }
    }
  }

  /** Adds the samples strictly within the arc that ends at `xy[i]`. */
  private divideArc(xy: Float64Array, i: number, code: number): void {
    const [ax, ay, az] = toVector(xy[i - 2], xy[i - 1]);
    const [bx, by, bz] = toVector(xy[i], xy[i + 1]);
    const chord = Math.sqrt((ax - bx) ** 2 + (ay - by) ** 2 + (az - bz) ** 2);
    const angle =
      2 * Math.atan2(chord, Math.sqrt((ax + bx) ** 2 + (ay + by) ** 2 + (az + bz) ** 2));
    const pieces = Math.ceil(angle / RADIANS / this.longest - 1e-9);
    this.reserve(pieces);
    for (let piece = 1; piece < pieces; piece++) {
      const a = Math.sin(angle * (1 - piece / pieces));
      const b = Math.sin((angle * piece) / pieces);
      const [lon, lat] = toLonLat([a * ax + b * bx, a * ay + b * by, a * az + b * bz]);
      this.push(lon, lat, code);
    }
  }
}

/** The sampler of the plane or of the sphere, as `sampling` says. */
export function samplerFor(sampling: Sampling, spacing: number | null, limit?: number): Sampler {
  return sampling.sphere
    ? new ArcSampler(spacing, limit)
    : new Sampler(sampling.bounds, spacing, limit);
}
