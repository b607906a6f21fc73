import assert from 'node:assert/strict';
import { mean } from 'd3-array';
import { drawGap } from '../../../dist/train/features/gaps.js';
import { Places } from '../../../dist/train/features/places.js';
import { close } from '../../conformance/assertions.js';
import { point } from '../data.js';
import { draws, shapesOf, upTo } from '../pieces.js';

describe('a made-up gap', () => {
  // A grid of 41 by 41 rows, a kilometre apart. A degree is 111.2 km, and half as wide at latitude 60.
  const offsets = Array.from(upTo(41 * 41), (i) => [(i % 41) - 20, Math.floor(i / 41) - 20]);
  const KINDS = {
    plane: ([x, y]) => point(1000 * x, 1000 * y),
    globe: ([x, y]) => point(25 + x / 55.6, 60 + y / 111.2),
  };
  for (const [name, pointOf] of Object.entries(KINDS)) {
    it(`on the ${name} is a disc of its radius, with its row anywhere inside`, () => {
      const places = new Places(shapesOf(offsets.map(pointOf)), name === 'globe');
      const { uniform } = draws(1);
      const middles = Array.from(upTo(30), () => {
        const { holds, clearance } = drawGap(places, 20 * 41 + 20, 9000, uniform);
        const inside = offsets.filter((_, i) => holds(i));
        close(inside.length, Math.PI * 81, 12, 'area');
        const middle = [0, 1].map((axis) => mean(inside, (offset) => offset[axis]));
        close(clearance / 1000, 9 - Math.hypot(...middle), 0.3, 'clearance');
        return middle;
      });
      const sides = middles
        .filter((each) => Math.hypot(...each) > 2)
        .map(([x, y]) => `${x > 0}${y > 0}`);
      assert.equal(new Set(sides).size, 4);
    });
  }
});
