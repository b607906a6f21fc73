// Small tasks whose answers are known by construction.
import { randomLcg } from 'd3-random';

const OUTLINES = {
  L: [0, 0, 3, 0, 3, 1, 1, 1, 1, 3, 0, 3],
  T: [0, 3, 0, 2, 1, 2, 1, 0, 2, 0, 2, 2, 3, 2, 3, 3],
  // The same box, area and length as Z, whose mirror image it is.
  S: [0, 0, 2, 0, 2, 2, 3, 2, 3, 3, 1, 3, 1, 1, 0, 1],
  Z: [3, 0, 1, 0, 1, 2, 0, 2, 0, 3, 2, 3, 2, 1, 3, 1],
};

export const feature = (geometry, properties) => ({ type: 'Feature', properties, geometry });
export const point = (x, y, properties) =>
  feature({ type: 'Point', coordinates: [x, y] }, properties);

/** `count` results of `make(random, i)`. */
export function many(count, make, seed = 1) {
  const random = randomLcg(seed / 7.3);
  return Array.from({ length: count }, (_, i) => make(random, i));
}

export function letter(name, x, y, size, angle) {
  const [cos, sin] = [size * Math.cos(angle), size * Math.sin(angle)];
  const xy = OUTLINES[name];
  const ring = Array.from({ length: xy.length / 2 + 1 }, (_, i) => {
    const [u, v] = [xy[(2 * i) % xy.length], 0.8 * xy[(2 * i + 1) % xy.length]];
    return [x + cos * u - sin * v, y + sin * u + cos * v];
  });
  return { type: 'Polygon', coordinates: [ring] };
}

/** Letters anywhere, of any size, turned any way. */
export function letters(count, names = 'LT', seed = 1) {
  return many(
    count,
    (random, i) => {
      const [label, size] = [names[i % names.length], 5 + 10 * random()];
      const geometry = letter(label, 1000 * random(), 1000 * random(), size, 7 * random());
      return feature(geometry, { label, size });
    },
    seed,
  );
}

/** Points labelled by their half of a square. */
export function halves(count, names = ['west', 'east'], seed = 1) {
  return many(
    count,
    (random, i) =>
      point(200 + 600 * (i % 2) + 400 * random(), 1000 * random(), { label: names[i % 2] }),
    seed,
  );
}

/** Points that lie on a road or beside it, and those roads. */
export function roadside(count, seed = 1) {
  const roads = many(10, (_, i) =>
    feature(
      {
        type: 'LineString',
        coordinates: [
          [0, 100 * i],
          [1000, 100 * i],
        ],
      },
      { kind: 'road' },
    ),
  );
  const points = many(
    count,
    (random, i) => {
      const y = 100 * Math.floor(10 * random()) + (i % 2) * (10 + 20 * random());
      return point(1000 * random(), y, { label: i % 2 ? 'tree' : 'crossing' });
    },
    seed,
  );
  return { roads, points };
}

export async function collect(stream) {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}
