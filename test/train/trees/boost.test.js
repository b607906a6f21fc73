import assert from 'node:assert/strict';
import { maxIndex, mean } from 'd3-array';
import { boost } from '../../../dist/train/trees/boost.js';
import { addForest } from '../../../dist/train/trees/forest.js';
import { close } from '../../conformance/assertions.js';
import { draws, upTo } from '../pieces.js';

const WIDTH = 3;
const rowAt = (list, i, width) => list.subarray(i * width, (i + 1) * width);

function run(outputs, targetOf, valueOf = draws(1).uniform) {
  const [training, validation] = [400, 200].map((count) => {
    const extras = Float32Array.from(upTo(count * WIDTH), () => valueOf());
    const targets = Float32Array.from(upTo(count), (i) => targetOf(...rowAt(extras, i, WIDTH)));
    return { extras, targets };
  });
  const steps = boost({ training, validation, outputs, mostTrees: 80, seed: 0.5 });
  for (let grown = 0; ; grown++) {
    const { done, value } = steps.next();
    if (done) return { ...value, ...validation, grown };
  }
}

function assertForestGivesOutputs({ forest, outputs, extras, targets }) {
  const found = new Float32Array(outputs.length);
  targets.forEach((_, i) =>
    addForest(forest, rowAt(extras, i, WIDTH), 1, rowAt(found, i, forest.base.length)),
  );
  close(found, outputs, 1e-5);
}

describe('boosting', () => {
  const differs = (x, y) => x > 0.3 !== y > 0.6;

  it('learns a sharp interaction of numbers', () => {
    const boosted = run(1, (x, y) => (differs(x, y) ? 6 : 4));
    // The mean is off by about 1.
    assert(mean(boosted.targets, (target, i) => Math.abs(target - boosted.outputs[i])) < 0.15);
    assertForestGivesOutputs(boosted);
  });

  it('learns a sharp interaction of classes', () => {
    const boosted = run(3, (x, y, z) => (z > 0.8 ? 2 : Number(differs(x, y))));
    const isRight = (target, i) => Number(maxIndex(rowAt(boosted.outputs, i, 3)) === target);
    assert(mean(boosted.targets, isRight) > 0.94);
    assertForestGivesOutputs(boosted);
  });

  for (const outputs of [1, 2]) {
    it(`stops on noise in ${outputs} outputs, and drops the trees that did not help`, () => {
      const { uniform } = draws(2);
      const boosted = run(outputs, () => Number(uniform() < 0.5));
      const kept = boosted.forest.roots.length;
      assert(kept < 10 && boosted.grown === kept + 20, `${kept} of ${boosted.grown}`);
      assertForestGivesOutputs(boosted);
    });
  }

  it("gives the mean, or the classes' odds, where no input varies", () => {
    let count = 0;
    const [quarter, constant] = [() => Number(count++ % 4 === 0), () => 1];
    const [numbers, classes] = [1, 2].map((outputs) => run(outputs, quarter, constant));
    assert.deepEqual([numbers.grown, numbers.outputs[0]], [0, 0.25]);
    close(Math.exp(classes.outputs[0] - classes.outputs[1]), 3, 0.03);
  });
});
