// Vincenty's inverse method (Survey Review 23, 1975) on WGS84. It is five times as quick as
// GeographicLib, and within 0.1 mm of it, but does not converge near the antipode.
import type { Point } from '../geometry/region.js';

const FLATTENING = 1 / 298.257_223_563;
const POLAR_RADIUS = 6_378_137 * (1 - FLATTENING);
/** The square of the second eccentricity. */
const EP2 = 1 / (1 - FLATTENING) ** 2 - 1;
const RADIANS = Math.PI / 180;
/** In radians of longitude: 0.006 mm. */
const SETTLED = 1e-12;
const MAX_STEPS = 12;

/** The geodesics that start at longitude 0 and one latitude. Sines and cosines are of reduced latitudes. */
export class GeodesicFan {
  private readonly sin: number;
  private readonly cos: number;

  constructor(lat: number) {
    const tan = reducedTangent(lat);
    this.cos = 1 / Math.sqrt(1 + tan * tan);
    this.sin = tan * this.cos;
  }

  /** The length of the way to a point, times the sine and cosine of its first azimuth. Null near the antipode. */
  offsetTo(lon: number, lat: number): Point | null {
    const tan = reducedTangent(lat);
    const cos = 1 / Math.sqrt(1 + tan * tan);
    const sin = tan * cos;
    // The longitude and the arc on the auxiliary sphere.
    let turn = lon * RADIANS;
    for (let step = 0; step < MAX_STEPS; step++) {
      const cosTurn = Math.cos(turn);
      const east = cos * Math.sin(turn);
      const north = this.cos * sin - this.sin * cos * cosTurn;
      const sinArc = Math.sqrt(east * east + north * north);
      const cosArc = this.sin * sin + this.cos * cos * cosTurn;
      if (cosArc < -0.99) return null;
      if (sinArc === 0) return [0, 0];
      const arc = Math.atan2(sinArc, cosArc);
      // The azimuth at the equator, and twice the arc from there to the middle of the way.
      const sinAzimuth = (this.cos * east) / sinArc;
      const cos2Azimuth = 1 - sinAzimuth * sinAzimuth;
      const cosMiddle = cos2Azimuth > 0 ? cosArc - (2 * this.sin * sin) / cos2Azimuth : 0;
      const wave = cosArc * (2 * cosMiddle * cosMiddle - 1);
      const c = (FLATTENING / 16) * cos2Azimuth * (4 + FLATTENING * (4 - 3 * cos2Azimuth));
      const last = turn;
      turn =
        lon * RADIANS +
        (1 - c) * FLATTENING * sinAzimuth * (arc + c * sinArc * (cosMiddle + c * wave));
      if (Math.abs(turn - last) > SETTLED) continue;

      const u2 = cos2Azimuth * EP2;
      const a = 1 + (u2 / 16384) * (4096 + u2 * (-768 + u2 * (320 - 175 * u2)));
      const b = (u2 / 1024) * (256 + u2 * (-128 + u2 * (74 - 47 * u2)));
      const third = cosMiddle * (4 * sinArc * sinArc - 3) * (4 * cosMiddle * cosMiddle - 3);
      const excess = b * sinArc * (cosMiddle + (b / 4) * (wave - (b / 6) * third));
      const stretch = (POLAR_RADIUS * a * (arc - excess)) / sinArc;
      return [stretch * east, stretch * north];
    }
    return null;
  }
}

function reducedTangent(lat: number): number {
  return (1 - FLATTENING) * Math.tan(lat * RADIANS);
}
