// Gradient boosting on a network's second input. Trees find the sharp thresholds of a table, which a
// network blurs, so a blend of the two is often better than either.
import { shuffler } from 'd3-array';
import { seededRandom } from '../../samples/augment.js';
import { softmax } from '../heads/probabilities.js';
import { binValues } from './bins.js';
import { addForest } from './forest.js';
import type { Forest } from './forest.js';
import { PENALTY, TreeGrower } from './grow.js';
import type { TreeNode } from './grow.js';

interface Rows {
  /** Row after row. */
  extras: Float32Array;
  /** A class's index, or a standardised number. */
  targets: Float32Array;
}

/** All that boosting one forest takes, as plain data. */
export interface Boosting {
  training: Rows;
  validation: Rows;
  /** 1 for numbers, or the number of classes. */
  outputs: number;
  mostTrees: number;
  seed: number;
}

export interface Boosted {
  /** Up to the tree that did best on the validation rows, and what it gives for those. */
  forest: Forest;
  outputs: Float32Array;
}

const RATE = 0.1;
/** Each tree sees this share of the inputs. */
const INPUT_SHARE = 0.5;
/** It stops after so many trees with no gain. */
const PATIENCE = 20;

/** After each tree it yields the share that is done. */
export function* boost(boosting: Boosting): Generator<{ share: number }, Boosted> {
  const { training, validation, outputs, mostTrees } = boosting;
  const count = training.targets.length;
  const binned = binValues(training.extras, count);
  const width = binned.edges.length;
  const base = baseOf(training.targets, outputs);
  const [scores, held] = [training, validation].map(({ targets }) =>
    new Float32Array(targets.length * outputs).map((_, i) => base[i % outputs]),
  );
  const gradients = new Float32Array(scores.length);
  const limits = {
    leaves: Math.min(31, Math.ceil(Math.sqrt(count) / 2)),
    leastRows: count < 1000 ? 5 : 10,
  };
  const grower = new TreeGrower(binned, gradients, outputs, limits);
  const shuffle = shuffler(seededRandom(boosting.seed));
  const usable = [...binned.edges.keys()].filter((input) => binned.edges[input].length > 0);
  const rows = new Int32Array(count);
  const lists = { roots: [], nodes: [], thresholds: [], leaves: [] } as Lists;

  let best = {
    trees: 0,
    outputs: held.slice(),
    error: errorOf(held, validation.targets),
    ...sizesOf(lists),
  };
  for (
    let tree = 1;
    tree <= mostTrees && usable.length > 0 && tree - best.trees <= PATIENCE;
    tree++
  ) {
    residualsOf(scores, training.targets, gradients);
    for (let i = 0; i < count; i++) rows[i] = i;
    const inputs = shuffle(usable).slice(0, Math.max(4, Math.ceil(INPUT_SHARE * usable.length)));
    const own: Lists = { roots: [0], nodes: [0, 0], thresholds: [0], leaves: [] };
    const write = ({ rows, split }: TreeNode, node: number): void => {
      const first = own.thresholds.length;
      own.nodes.splice(2 * node, 2, ...(split ? [split.input, first] : [-1, own.leaves.length]));
      if (!split) return void own.leaves.push(...step(rows, gradients, scores, outputs));
      own.thresholds[node] = binned.edges[split.input][split.bin];
      own.thresholds.push(0, 0);
      own.nodes.push(0, 0, 0, 0);
      split.children.forEach((child, i) => write(child, first + i));
    };
    write(grower.grow(rows, inputs), 0);
    const alone = forestOf(new Float32Array(outputs), own);
    validation.targets.forEach((_, i) => {
      const row = validation.extras.subarray(i * width, (i + 1) * width);
      addForest(alone, row, 1, held.subarray(i * outputs, (i + 1) * outputs));
    });
    append(lists, own);
    const error = errorOf(held, validation.targets);
    if (error < best.error) best = { trees: tree, outputs: held.slice(), error, ...sizesOf(lists) };
    yield { share: tree / mostTrees };
  }
  lists.roots.length = best.trees;
  lists.nodes.length = 2 * (lists.thresholds.length = best.nodes);
  lists.leaves.length = best.leaves;
  return { forest: forestOf(base, lists), outputs: best.outputs };
}

type Lists = Record<Exclude<keyof Forest, 'base'>, number[]>;

function sizesOf({ thresholds, leaves }: Lists): { nodes: number; leaves: number } {
  return { nodes: thresholds.length, leaves: leaves.length };
}

function forestOf(base: Float32Array, { roots, nodes, thresholds, leaves }: Lists): Forest {
  return {
    base,
    roots: Int32Array.from(roots),
    nodes: Int32Array.from(nodes),
    thresholds: Float32Array.from(thresholds),
    leaves: Float32Array.from(leaves),
  };
}

function append(lists: Lists, { nodes, thresholds, leaves }: Lists): void {
  const before = sizesOf(lists);
  lists.roots.push(before.nodes);
  for (let i = 0; i < nodes.length; i += 2) {
    lists.nodes.push(nodes[i], nodes[i + 1] + (nodes[i] < 0 ? before.leaves : before.nodes));
  }
  lists.thresholds.push(...thresholds);
  lists.leaves.push(...leaves);
}

/** The mean, or the logarithm of each class's share. */
function baseOf(targets: Float32Array, outputs: number): Float32Array {
  if (outputs === 1) return Float32Array.of(targets.reduce((a, b) => a + b) / targets.length);
  const counts = new Float32Array(outputs).fill(1);
  for (const target of targets) counts[target]++;
  return counts.map((count) => Math.log(count / targets.length));
}

/** Writes what each row lacks: of its number, or of each class's probability. */
function residualsOf(scores: Float32Array, targets: Float32Array, out: Float32Array): Float32Array {
  const outputs = scores.length / targets.length;
  for (let i = 0; i < targets.length; i++) {
    if (outputs === 1) out[i] = targets[i] - scores[i];
    else {
      const [from, to] = [i * outputs, (i + 1) * outputs];
      softmax(scores.subarray(from, to), 1, out.subarray(from, to));
      for (let j = from; j < to; j++) out[j] = Number(j - from === targets[i]) - out[j];
    }
  }
  return out;
}

function errorOf(scores: Float32Array, targets: Float32Array): number {
  return residualsOf(scores, targets, scores.slice()).reduce((sum, each) => sum + each * each, 0);
}

/** Newton's step for a leaf's rows, which it adds to their scores. */
function step(
  rows: Int32Array,
  gradients: Float32Array,
  scores: Float32Array,
  outputs: number,
): number[] {
  return Array.from({ length: outputs }, (_, j) => {
    let [sum, curvature] = [0, outputs === 1 ? PENALTY : 1];
    for (let i = 0; i < rows.length; i++) {
      const gradient = gradients[rows[i] * outputs + j];
      sum += gradient;
      // A class's is p (1 - p), and every class takes the step that one alone would need.
      curvature +=
        outputs === 1
          ? 1
          : (Math.abs(gradient) * (1 - Math.abs(gradient)) * outputs) / (outputs - 1);
    }
    const value = Math.fround((RATE * sum) / curvature);
    for (let i = 0; i < rows.length; i++) scores[rows[i] * outputs + j] += value;
    return value;
  });
}
