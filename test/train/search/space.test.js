import assert from 'node:assert/strict';
import { spaceOf } from '../../../dist/train/search/space.js';

describe('the search among surroundings', () => {
  const spansFor = (isNumber, kinds) => {
    const { starts, steps } = spaceOf({}, { site: { facts: { around: {} }, kinds }, isNumber });
    return steps.map(([step]) => step(starts[0])?.span).filter(Boolean);
  };

  it('keeps all of an area in view when the label is a number', () => {
    assert.deepEqual(spansFor(true, ['polygons']), [2]);
    assert.deepEqual(spansFor(true, ['lines', 'polygons']), [0.4, 2]);
    assert.deepEqual(spansFor(false, ['polygons']), [0.4, 2]);
  });
});
