import type { Point } from '../geometry/region.js';

/** WGS84's equatorial radius, and the square of its eccentricity. */
const [A, E2] = [6_378_137, 6.694_379_990_141_317e-3];
const RADIANS = Math.PI / 180;
/** Within this many metres, the result is within 0.01 mm of the azimuthal equidistant projection. */
const REACH = 5000;

/** That projection near its centre, with no iteration: a point dropped onto the tangent plane. */
export class TangentPlane {
  private readonly sinLat: number;
  private readonly cosLat: number;
  /** The centre's distance from the Earth's axis, and from the plane of the equator. */
  private readonly out: number;
  private readonly up: number;

  constructor(
    private readonly lon: number,
    lat: number,
  ) {
    this.sinLat = Math.sin(lat * RADIANS);
    this.cosLat = Math.cos(lat * RADIANS);
    const normal = A / Math.sqrt(1 - E2 * this.sinLat ** 2);
    this.out = normal * this.cosLat;
    this.up = normal * (1 - E2) * this.sinLat;
  }

  /** Null for a point that is not near. */
  project(lon: number, lat: number): Point | null {
    const sinLat = Math.sin(lat * RADIANS);
    const normal = A / Math.sqrt(1 - E2 * sinLat * sinLat);
    const radius = normal * Math.cos(lat * RADIANS);
    const turn = (lon - this.lon) * RADIANS;
    const east = radius * Math.sin(turn);
    const out = radius * Math.cos(turn) - this.out;
    const up = normal * (1 - E2) * sinLat - this.up;
    const chord = east * east + out * out + up * up;
    if (chord > REACH * REACH) return null;
    // An arc is longer than its shadow on the plane.
    const stretch = 1 + chord / (6 * A * A);
    return [stretch * east, stretch * (up * this.cosLat - out * this.sinLat)];
  }
}
