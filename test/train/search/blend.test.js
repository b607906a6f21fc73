import assert from 'node:assert/strict';
import { blend } from '../../../dist/train/search/blend.js';
import { close } from '../../conformance/assertions.js';

/** Two folds of `held` rows, whose truth is 0, where the networks say one number and the trees another. */
function run(network, trees, { held = 10, isWanted = false } = {}) {
  const members = [0, 1].map(() => ({
    outputs: Float32Array.of(network),
    split: { held: new Int32Array(held) },
  }));
  const boosted = ['first', 'second'].map((forest) => ({ forest, outputs: [trees] }));
  const errorsOf = (each) => Float64Array.from(each, ({ outputs }) => outputs[0] ** 2);
  const blended = blend(members, boosted, errorsOf, isWanted);
  assert(members.every((member) => !member.trees && member.outputs[0] === network));
  return blended;
}

describe('a blend', () => {
  it("takes the share at which the errors cancel, and each fold's own forest", () => {
    const [first, second] = run(3, -7);
    assert.deepEqual(first.trees, { forest: 'first', share: 0.3 });
    assert.deepEqual(second.trees, { forest: 'second', share: 0.3 });
    close(first.outputs, [0], 1e-6);
  });

  it('gives trees more than half only on a thousand held rows', () => {
    const shares = [499, 500].map((held) => run(1, 0, { held })[0].trees.share);
    assert.deepEqual(shares, [0.5, 0.85]);
  });

  it('leaves out trees that gain next to nothing, unless they are wanted', () => {
    assert.equal(run(1, 0.998)[0].trees, undefined);
    assert.equal(run(1, 0.99)[0].trees.share, 0.5);
    assert.equal(run(1, 2, { isWanted: true })[0].trees.share, 0.15);
  });
});
