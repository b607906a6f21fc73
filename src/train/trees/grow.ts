// Grows one tree from histograms of the gradients, always splitting the leaf that gains most.
import { greatest } from 'd3-array';
import type { Binned } from './bins.js';

export interface TreeNode {
  rows: Int32Array;
  split?: { input: number; bin: number; children: [TreeNode, TreeNode] };
}

interface Leaf {
  node: TreeNode;
  /** For each bin of each input: its rows, and then its sum of each output's gradient. */
  histogram: Float32Array;
  best: { gain: number; input: number; bin: number };
}

/** Counts as so many more rows in a leaf, with no gradient. */
export const PENALTY = 5;

export class TreeGrower {
  /** Where each input's bins start in a histogram. */
  private readonly starts = [0];
  private readonly spare: Float32Array[] = [];

  constructor(
    private readonly binned: Binned,
    /** Row after row, `outputs` each. The caller rewrites them between trees. */
    private readonly gradients: Float32Array,
    private readonly outputs: number,
    private readonly limits: { leaves: number; leastRows: number },
  ) {
    binned.edges.forEach(({ length }, i) =>
      this.starts.push(this.starts[i] + (length + 1) * (1 + outputs)),
    );
  }

  /** It reorders `rows`, of which each node has a stretch. */
  grow(rows: Int32Array, inputs: readonly number[]): TreeNode {
    const root: TreeNode = { rows };
    const leaves = [this.leafOf(root, this.count(rows, inputs), inputs)];
    while (leaves.length < this.limits.leaves) {
      const leaf = greatest(leaves, ({ best }) => best.gain) as Leaf;
      const { node, histogram, best } = leaf;
      if (best.gain <= 0) break;
      const children = this.part(node.rows, best.input, best.bin);
      node.split = { input: best.input, bin: best.bin, children };
      // The larger child's histogram is what the smaller leaves of its parent's.
      const [smaller, larger] = children.slice().sort((a, b) => a.rows.length - b.rows.length);
      const counted = this.count(smaller.rows, inputs);
      for (const input of inputs) {
        for (let i = this.starts[input]; i < this.starts[input + 1]; i++)
          histogram[i] -= counted[i];
      }
      const made = [this.leafOf(smaller, counted, inputs), this.leafOf(larger, histogram, inputs)];
      leaves.splice(leaves.indexOf(leaf), 1, ...made);
    }
    this.spare.push(...leaves.map(({ histogram }) => histogram));
    return root;
  }

  private count(rows: Int32Array, inputs: readonly number[]): Float32Array {
    const { gradients, outputs, starts } = this;
    const { bins } = this.binned;
    const histogram = this.spare.pop() ?? new Float32Array(starts[starts.length - 1]);
    for (const input of inputs) {
      const [start, column] = [starts[input], input * this.binned.rows];
      histogram.fill(0, start, starts[input + 1]);
      for (let i = 0; i < rows.length; i++) {
        const row = rows[i];
        const at = start + bins[column + row] * (1 + outputs);
        histogram[at]++;
        if (outputs === 1) histogram[at + 1] += gradients[row];
        else
          for (let j = 0; j < outputs; j++) histogram[at + 1 + j] += gradients[row * outputs + j];
      }
    }
    return histogram;
  }

  private leafOf(node: TreeNode, histogram: Float32Array, inputs: readonly number[]): Leaf {
    const { outputs, starts } = this;
    const { leastRows } = this.limits;
    const count = node.rows.length;
    const best = { gain: 0, input: 0, bin: 0 };
    if (count < 2 * leastRows) return { node, histogram, best };
    const [totals, sums] = [new Float64Array(outputs), new Float64Array(outputs)];
    for (let at = starts[inputs[0]]; at < starts[inputs[0] + 1]; at += 1 + outputs) {
      for (let j = 0; j < outputs; j++) totals[j] += histogram[at + 1 + j];
    }
    const whole = totals.reduce((sum, total) => sum + total ** 2, 0) / (count + PENALTY);
    for (const input of inputs) {
      sums.fill(0);
      const end = starts[input + 1];
      for (let at = starts[input], bin = 0, left = 0; at < end; at += 1 + outputs, bin++) {
        if (histogram[at] === 0) continue;
        left += histogram[at];
        if (count - left < leastRows) break;
        let below = 0;
        let above = 0;
        for (let j = 0; j < outputs; j++) {
          const sum = (sums[j] += histogram[at + 1 + j]);
          below += sum * sum;
          above += (totals[j] - sum) * (totals[j] - sum);
        }
        const gain = below / (left + PENALTY) + above / (count - left + PENALTY) - whole;
        if (gain > best.gain && left >= leastRows)
          [best.gain, best.input, best.bin] = [gain, input, bin];
      }
    }
    return { node, histogram, best };
  }

  private part(rows: Int32Array, input: number, bin: number): [TreeNode, TreeNode] {
    const { bins } = this.binned;
    const column = input * this.binned.rows;
    let end = 0;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      if (bins[column + row] > bin) continue;
      rows[i] = rows[end];
      rows[end++] = row;
    }
    return [{ rows: rows.subarray(0, end) }, { rows: rows.subarray(end) }];
  }
}
