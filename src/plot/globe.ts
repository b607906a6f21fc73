// The sphere is drawn with longitude as x and latitude as y.
import { FlatGeometry, HOLE, POINTS, SHELL } from '../geometry/flat.js';
import type { PathKind } from '../geometry/flat.js';
import { wrap } from '../geometry/region.js';
import type { Point, Region } from '../geometry/region.js';
import { DEGREE, RADIANS } from '../geometry/sphere.js';
import { ArcSampler } from '../samples/arc-sampler.js';
import { readSamples } from '../samples/format.js';

/** A latitude far outside any map, where the edges that close a ring round a pole do not show. */
const BEYOND = 1000;
/** A path is drawn this many times round the globe to each side, since it may run off the map. */
const COPIES = [-720, -360, 0, 360, 720];

/** A place as it lies on the map of a region. */
export function onMap([lon, lat]: Readonly<Point>, [west, , east]: Region): Point {
  return [wrap(lon, (west + east) / 2), lat];
}

/** A geometry as it looks on that map: arcs curve, and what leaves one side comes in at the other. */
export function unroll(flat: FlatGeometry, region: Region, row: number): FlatGeometry {
  const step = Math.max(0.05, Math.min(1, (region[2] - region[0]) / 100));
  const sampler = new ArcSampler(step * DEGREE);
  sampler.append(flat, row);
  const [fine, unrolled] = [new FlatGeometry(Infinity), new FlatGeometry(Infinity)];
  readSamples(sampler.data.subarray(0, sampler.length), fine);
  for (let path = 0; path < fine.pathCount; path++) {
    const points: Point[] = [];
    let kind: PathKind = fine.kinds[path];
    for (let i = fine.start(path); i < fine.ends[path]; i++) {
      const [lon, lat] = onMap([fine.xy[2 * i], fine.xy[2 * i + 1]], region);
      points.push([wrap(lon, points.at(-1)?.[0] ?? lon), lat]);
    }
    const paths = kind === POINTS ? [points] : kind >= SHELL ? ringsOf(points) : copiesOf(points);
    for (const each of paths) {
      for (const [x, y] of each) unrolled.add(x, y);
      unrolled.endPath(kind);
      // A polygon's rings are filled even-odd, so all but the first may pass for holes.
      if (kind === SHELL) kind = HOLE;
    }
  }
  return unrolled;
}

function copiesOf(points: Point[]): Point[][] {
  return COPIES.map((shift) => points.map(([x, y]) => [x + shift, y]));
}

/** Rings in the plane that together hold the smaller side of a ring on the globe. */
function ringsOf(points: Point[]): Point[][] {
  // The area between the ring and the equator, on a sphere of radius 1.
  let area = 0;
  for (let i = 1; i < points.length; i++) {
    const [[ax, ay], [bx, by]] = [points[i - 1], points[i]];
    area += (bx - ax) * RADIANS * Math.sin(((ay + by) / 2) * RADIANS);
  }
  const turns = Math.round((points[points.length - 1][0] - points[0][0]) / 360);
  const copies = copiesOf(points);
  if (turns === 0) {
    const all = [-1, 1, 1, -1].map((x, i): Point => [x * BEYOND, i < 2 ? -BEYOND : BEYOND]);
    return Math.abs(area) > 2 * Math.PI ? [...copies, all] : copies;
  }
  const line = (turns > 0 ? copies : copies.reverse()).flat();
  const pole = turns * (Math.abs(area) < 1e-3 ? 1 : area) > 0 ? BEYOND : -BEYOND;
  return [[...line, [line[line.length - 1][0], pole], [line[0][0], pole]]];
}
