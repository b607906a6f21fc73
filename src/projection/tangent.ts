import type { Point } from '../geometry/region.js';

/** WGS84's equatorial radius, and the square of its eccentricity. */
const [A, E2] = [6_378_137, 6.694_379_990_141_317e-3];
const RADIANS = Math.PI / 180;
/** Within this many metres, the result is within 0.01 mm of the azimuthal equidistant projection. */
const REACH = 5000;
/** Below this angle, three terms of a series give a sine or cosine to the last digit. */
const SMALL = 0.004;

const scratch = new Float64Array(2);

/** That projection near its centre, with no iteration: a point dropped onto the tangent plane. */
export class TangentPlane {
  private readonly sinLat: number;
  private readonly cosLat: number;
  /** The centre's distance from the Earth's axis, and from the plane of the equator. */
  private readonly out: number;
  private readonly up: number;

  constructor(
    private readonly lon: number,
    private readonly lat: number,
  ) {
    this.sinLat = Math.sin(lat * RADIANS);
    this.cosLat = Math.cos(lat * RADIANS);
    const normal = A / Math.sqrt(1 - E2 * this.sinLat * this.sinLat);
    this.out = normal * this.cosLat;
    this.up = normal * (1 - E2) * this.sinLat;
  }

  /** Null for a point that is not near. */
  project(lon: number, lat: number): Point | null {
    return this.write(lon, lat, scratch, 0) <= REACH * REACH ? [scratch[0], scratch[1]] : null;
  }

  /** Writes a point's x and y, and gives the square of its distance. Beyond the reach they are wrong. */
  write(lon: number, lat: number, xy: Float64Array, at: number): number {
    const rise = (lat - this.lat) * RADIANS;
    if (!(Math.abs(rise) < SMALL)) return Infinity;
    const sinLat = this.sinLat * cosine(rise) + this.cosLat * sine(rise);
    const normal = A / Math.sqrt(1 - E2 * sinLat * sinLat);
    const radius = normal * (this.cosLat * cosine(rise) - this.sinLat * sine(rise));
    const turn = (lon - this.lon) * RADIANS;
    const isSmall = Math.abs(turn) < SMALL;
    const east = radius * (isSmall ? sine(turn) : Math.sin(turn));
    const out = radius * (isSmall ? cosine(turn) : Math.cos(turn)) - this.out;
    const up = normal * (1 - E2) * sinLat - this.up;
    const chord = east * east + out * out + up * up;
    // An arc is longer than its shadow on the plane.
    const stretch = 1 + chord * (1 / (6 * A * A));
    xy[at] = stretch * east;
    xy[at + 1] = stretch * (up * this.cosLat - out * this.sinLat);
    return chord;
  }
}

function sine(angle: number): number {
  return angle * (1 - angle * angle * (1 / 6 - angle * angle * (1 / 120)));
}

function cosine(angle: number): number {
  return 1 - angle * angle * (1 / 2 - angle * angle * (1 / 24));
}
