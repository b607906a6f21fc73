import { HOLE, LINE, POINTS, SHELL } from './flat.js';
import type { FlatGeometry } from './flat.js';
import { smallestRectangles } from './rectangles.js';

/** Plain facts about a shape. None depends on its place or direction. */
export interface Measures {
  /** The longer and the shorter side of the smallest enclosing rectangle. */
  size: number;
  width: number;
  /** Of the polygons, each counted whole, less their holes. */
  area: number;
  /** Of the lines and rings. */
  length: number;
  /** Without those that only close a ring. */
  vertices: number;
  holes: number;
  points: number;
  lines: number;
  polygons: number;
}

export function measureFlat(flat: FlatGeometry): Measures {
  const { xy, kinds, ends, pathCount } = flat;
  let [size, width, area, length] = [0, 0, 0, 0];
  for (const rectangle of smallestRectangles(flat)) {
    if (rectangle.width > size) [size, width] = [rectangle.width, rectangle.height];
  }
  const counts = [0, 0, 0, 0];
  for (let path = 0, start = 0; path < pathCount; start = ends[path++]) {
    const kind = kinds[path];
    counts[kind] += kind === POINTS ? ends[path] - start : 1;
    const [x0, y0] = [xy[2 * start], xy[2 * start + 1]];
    let twice = 0;
    for (let i = 2 * start + 2; kind !== POINTS && i < 2 * ends[path]; i += 2) {
      length += Math.sqrt((xy[i] - xy[i - 2]) ** 2 + (xy[i + 1] - xy[i - 1]) ** 2);
      twice += (xy[i - 2] - x0) * (xy[i + 1] - y0) - (xy[i] - x0) * (xy[i - 1] - y0);
    }
    if (kind >= SHELL) area += ((kind === HOLE ? -1 : 1) * Math.abs(twice)) / 2;
  }
  return {
    size,
    width,
    area: Math.max(0, area),
    length,
    vertices: flat.vertexCount - counts[SHELL] - counts[HOLE],
    holes: counts[HOLE],
    points: counts[POINTS],
    lines: counts[LINE],
    polygons: counts[SHELL],
  };
}
