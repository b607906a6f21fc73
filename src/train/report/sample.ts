import { range } from 'd3-array';
import type { Shapes } from '../data/shapes.js';

const [MOST_VERTICES, FEWEST_SHAPES] = [60_000, 200];

/** At most `most` of the numbers below `count`, evenly spread. */
export function evenSample(count: number, most: number): number[] {
  const size = Math.min(count, most);
  return range(size).map((i) => Math.floor((i * count) / size));
}

/** The same for shapes, but fewer if they have many vertices, since each takes time to draw. */
export function shapeSample(shapes: Shapes, count: number, most: number): number[] {
  const affordable = Math.ceil((MOST_VERTICES * shapes.count) / shapes.vertexCount);
  return evenSample(count, Math.min(most, Math.max(FEWEST_SHAPES, affordable)));
}
