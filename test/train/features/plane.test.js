import { planeAt } from '../../../dist/train/features/plane.js';
import { close } from '../../conformance/assertions.js';
import { upTo } from '../pieces.js';

function fit(target, places, values) {
  const { length } = places;
  return planeAt(target, Float64Array.from(places.flat()), upTo(length), length, values);
}

describe('a plane through the neighbours', () => {
  it('is the weighted ridge regression that NumPy solves', () => {
    const places = [
      [3, 1, 0],
      [5, 4, 1],
      [2, 6, 0],
      [9, 2, 2],
      [7, 7, 1],
    ];
    close(fit([1, 2, 0], places, [1, 4, 2, 6, 9]), [0.0752947, 5.0700984], 1e-6);
  });

  it('is the mean, with no rise, where they all lie at the target', () => {
    const place = [4, 5, 0];
    close(fit(place, [place, place], [1, 4]), [2.5, 0], 1e-9);
  });
});
