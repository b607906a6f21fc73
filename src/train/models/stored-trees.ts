import { addForest } from '../trees/forest.js';
import type { Forest } from '../trees/forest.js';
import { fromBase64, toBase64 } from './base64.js';

/** A fold's forest in a model. `roots` and `nodes` are int32, and the rest float32. */
export type StoredForest = Record<keyof Forest, string>;

export function storeForest(forest: Forest): StoredForest {
  const entries = Object.entries(forest).map(([name, list]) => [name, toBase64(list)]);
  return Object.fromEntries(entries);
}

/** Gives the function that adds the forests' mean outputs for a row's inputs to `out`. */
export function openForests(
  stored: readonly StoredForest[],
): (inputs: Float32Array, out: Float32Array) => void {
  const forests = stored.map(({ base, roots, nodes, thresholds, leaves }) => ({
    base: new Float32Array(fromBase64(base)),
    roots: new Int32Array(fromBase64(roots)),
    nodes: new Int32Array(fromBase64(nodes)),
    thresholds: new Float32Array(fromBase64(thresholds)),
    leaves: new Float32Array(fromBase64(leaves)),
  }));
  return (inputs, out) =>
    forests.forEach((each) => addForest(each, inputs, 1 / forests.length, out));
}
