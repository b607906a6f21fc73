import assert from 'node:assert/strict';
import { Places } from '../../../dist/train/features/places.js';
import { many, point } from '../data.js';
import { flatOf, shapesOf, upTo } from '../pieces.js';

describe('the rows spread around a place', () => {
  for (const [count, near, thinner] of [
    [479, 26, []],
    [480, 16, [40]],
    [6000, 16, [500, 41]],
  ]) {
    it(`are the nearest of ${count}, and then of ever fewer of the first, each once`, () => {
      const xy = many(count, (random) => [random(), random()]);
      const places = new Places(shapesOf(xy.map(([x, y]) => point(x, y))), false);
      for (const accept of [() => true, (i) => i % 3 > 0, () => false]) {
        const distanceOf = (i) => Math.hypot(xy[i][0] - 0.4, xy[i][1] - 0.7);
        const byDistance = [...upTo(count)]
          .filter(accept)
          .sort((a, b) => distanceOf(a) - distanceOf(b));
        const far = thinner.flatMap((first) => byDistance.filter((i) => i < first).slice(0, 5));
        const flat = flatOf(point(0.4, 0.7));
        const found = places.spreadAround(flat, places.index.nearest(flat, 30, { accept }), {
          accept,
        });
        assert.deepEqual([...found], [...new Set([...byDistance.slice(0, near), ...far])]);
      }
    });
  }
});
