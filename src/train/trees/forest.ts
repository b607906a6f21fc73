/** Boosted trees, whose leaves add up to a network's outputs. */
export interface Forest {
  /** What the sum starts from, for each output. */
  base: Float32Array;
  /** Each tree's first node. */
  roots: Int32Array;
  /**
   * Two numbers a node. A branch has its input, and its first child, which takes the values up to
   * the threshold. The second child follows it. A leaf has -1, and where its outputs are in `leaves`.
   */
  nodes: Int32Array;
  thresholds: Float32Array;
  leaves: Float32Array;
}

/** Adds `share` times the forest's outputs for one row's inputs to `out`. */
export function addForest(
  { base, roots, nodes, thresholds, leaves }: Forest,
  inputs: Float32Array,
  share: number,
  out: Float32Array,
): void {
  for (let j = 0; j < base.length; j++) out[j] += share * base[j];
  for (let tree = 0; tree < roots.length; tree++) {
    let node = roots[tree];
    while (nodes[2 * node] >= 0) {
      node = nodes[2 * node + 1] + Number(inputs[nodes[2 * node]] > thresholds[node]);
    }
    for (let j = 0; j < base.length; j++) out[j] += share * leaves[nodes[2 * node + 1] + j];
  }
}
