import assert from 'node:assert/strict';
import { greatest, sum } from 'd3-array';
import { binValues } from '../../../dist/train/trees/bins.js';
import { PENALTY, TreeGrower } from '../../../dist/train/trees/grow.js';
import { draws, sorted, upTo } from '../pieces.js';

const [COUNT, WIDTH] = [120, 4];

/** The rows of each leaf, by trying every threshold of every leaf for the least penalised loss. */
function bruteForce(values, edges, gradients, outputs, inputs, { leaves, leastRows }) {
  const lossOf = (rows) =>
    sum(upTo(outputs), (j) => {
      const own = rows.map((row) => gradients[row * outputs + j]);
      const value = sum(own) / (own.length + PENALTY);
      return sum(own, (each) => (each - value) ** 2) + PENALTY * value ** 2;
    });
  const splitsOf = (rows) =>
    inputs
      .flatMap((input) =>
        Array.from(edges[input], (edge) =>
          [true, false].map((side) =>
            rows.filter((i) => values[i * WIDTH + input] > edge === side),
          ),
        ),
      )
      .filter((parts) => parts.every(({ length }) => length >= leastRows))
      .map((parts) => ({ rows, parts, gain: lossOf(rows) - sum(parts, lossOf) }));
  const found = [[...upTo(COUNT)]];
  while (found.length < leaves) {
    const best = greatest(found.flatMap(splitsOf), ({ gain }) => gain);
    if (!(best?.gain > 0)) break;
    found.splice(found.indexOf(best.rows), 1, ...best.parts);
  }
  return found;
}

const leavesOf = ({ rows, split }) => (split ? split.children.flatMap(leavesOf) : [sorted(rows)]);
const inOrder = (leaves) => leaves.sort(([a], [b]) => a - b);

describe('one tree', () => {
  for (const [outputs, limits] of [
    [1, { leaves: 6, leastRows: 5 }],
    [3, { leaves: 6, leastRows: 5 }],
    [1, { leaves: 31, leastRows: 20 }],
  ]) {
    it(`of ${outputs} outputs and up to ${limits.leaves} leaves is what brute force finds`, () => {
      const { normal } = draws(outputs + limits.leaves);
      const values = Float32Array.from(upTo(COUNT * WIDTH), normal);
      const binned = binValues(values, COUNT);
      const gradients = new Float32Array(COUNT * outputs);
      const grower = new TreeGrower(binned, gradients, outputs, limits);
      // Later trees reuse the histograms of earlier ones.
      for (const inputs of [[0, 1, 2, 3], [3, 1], [2]]) {
        gradients.set(gradients.map(() => normal()));
        const expected = bruteForce(values, binned.edges, gradients, outputs, inputs, limits);
        assert(expected.length > 1);
        assert.deepEqual(inOrder(leavesOf(grower.grow(upTo(COUNT), inputs))), inOrder(expected));
      }
    });
  }
});
