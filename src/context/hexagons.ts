// Hexagons with a corner at the top, in rows of which every other starts half a hexagon further left.
import type { Position } from 'geojson';
import type { Region } from '../geometry/region.js';
import geodesy from '../projection/geodesy.cjs';

/** Rows of tiles, from the bottom. */
export interface Lattice {
  rows: number;
  rowAt(row: number): { columns: number; ringAt(column: number): Position[] };
}

/** The corners, counterclockwise, in half widths across and half sides up. */
const CORNERS = [
  [0, -2],
  [1, -1],
  [1, 1],
  [0, 2],
  [-1, 1],
  [-1, -1],
];
/** To a multiple of so many degrees, a whole turn can be added without rounding. */
const GRAIN = 2 ** -42;
const RADIANS = Math.PI / 180;

/**
 * A corner is a whole number of steps from the region's own, so neighbours share theirs exactly.
 * In degrees the rows are even in an equal-area projection, which is true at the middle latitude.
 */
export function hexagons(region: Region, size: number, stride: number, lonLat: boolean): Lattice {
  const [x0, y0, x1, y1] = region;
  const plane = lonLat ? equalAreaAbout((y0 + y1) / 2) : null;
  const [bottom, top] = plane ? [y0, y1].map(plane.northing) : [y0, y1];
  let [across, up] = [(Math.sqrt(3) / 2) * stride, stride / 2];
  if (plane) across /= plane.degree;
  const countOf = (length: number, step: number): number =>
    Math.max(1, Math.ceil(length / step - 1e-9));
  // Where the rows would meet their own starts, a whole number of hexagons goes round the globe.
  const round = plane && x1 - x0 + 3 * across > 360 ? Math.max(3, Math.round(180 / across)) : null;
  if (round) [across, up] = [180 / round, (up * across * round) / 180];

  const xAt = (steps: number): number => {
    if (round && steps >= 2 * round - 1) return xAt(steps - 2 * round) + 360;
    return plane ? Math.floor((x0 + steps * across) / GRAIN) * GRAIN : x0 + steps * across;
  };
  const scale = size / stride;
  return {
    rows: countOf(top - bottom + up, 3 * up),
    rowAt(row) {
      const shift = row % 2;
      const heights = [-2, -1, 0, 1, 2].map((dy) => {
        const steps = 3 * row + 1 + scale * dy;
        return plane && steps !== 0 ? plane.latitude(bottom + steps * up) : y0 + steps * up;
      });
      return {
        columns: round ?? countOf(x1 - x0 + shift * across, 2 * across),
        ringAt(column) {
          const corners = CORNERS.map(([dx, dy]) => [
            xAt(2 * column + 1 - shift + scale * dx),
            heights[dy + 2],
          ]);
          // A pole cuts off what lies beyond it, and corners may then coincide.
          const ring = corners.filter(
            ([x, y], i) => i === 0 || x !== corners[i - 1][0] || y !== corners[i - 1][1],
          );
          return [...ring, [...ring[0]]];
        },
      };
    },
  };
}

/** The cylindrical equal-area projection of WGS 84. `degree` is the metres in one of longitude. */
function equalAreaAbout(middle: number): {
  degree: number;
  northing: (latitude: number) => number;
  latitude: (northing: number) => number;
} {
  const { a, f } = geodesy.wgs84();
  const squared = f * (2 - f);
  const e = Math.sqrt(squared);
  const radius =
    (a * Math.cos(middle * RADIANS)) / Math.sqrt(1 - squared * Math.sin(middle * RADIANS) ** 2);
  const unit = (a * a * (1 - squared)) / radius;
  const heightAt = (sine: number): number =>
    (sine / (1 - squared * sine ** 2) + Math.atanh(e * sine) / e) / 2;
  return {
    degree: radius * RADIANS,
    northing: (latitude) => unit * heightAt(Math.sin(latitude * RADIANS)),
    latitude(northing) {
      const height = northing / unit;
      if (Math.abs(height) >= heightAt(1)) return 90 * Math.sign(height);
      let sine = height;
      for (let i = 0; i < 4; i++)
        sine -= (heightAt(sine) - height) * (1 - squared * sine ** 2) ** 2;
      return Math.asin(Math.max(-1, Math.min(1, sine))) / RADIANS;
    },
  };
}
