import type { Shapes } from '../data/shapes.js';
import { joinBlocks } from '../features/block.js';
import type { Block } from '../features/block.js';
import type { GeoMap } from '../../context/map.js';
import { Encodings } from '../network/encodings.js';
import { extrasAt, outputsOf } from '../network/fit.js';
import { Network } from '../network/network.js';
import type { Pacer } from '../pacer.js';
import type { Candidate } from '../search/candidate.js';
import type { Member } from '../search/cross-validation.js';
import { addForest } from '../trees/forest.js';

const [BATCH, CHUNK] = [32, 256];

/** The folds' networks as one, for scoring. `assemble.ts` makes the same of tfjs's layers. */
export class Ensemble {
  private readonly encodings: Encodings | null;

  constructor(
    { grid }: Candidate,
    private readonly members: readonly Member[],
    shapes: Shapes,
    map: GeoMap | null,
  ) {
    const { isSparse } = members[0].architecture;
    this.encodings = grid && new Encodings(shapes, grid, map, null, isSparse);
  }

  /** The members' mean outputs. `geometryOf` may lend a row another's encoding. */
  async outputs(
    rows: Int32Array,
    blocks: readonly Block[],
    pacer: Pacer,
    geometryOf: (row: number) => number = (row) => row,
  ): Promise<Float32Array> {
    const { members, encodings } = this;
    const network = new Network(members[0].architecture, BATCH);
    const width = network.architecture.outputs;
    const means = new Float32Array(rows.length * width);
    try {
      for (let first = 0; first < rows.length; first += CHUNK) {
        const some = rows.subarray(first, first + CHUNK);
        const inputs = { rows: some.map(geometryOf), extras: joinBlocks(blocks, some) };
        const part = means.subarray(first * width, (first + some.length) * width);
        for (const { weights, trees } of members) {
          network.setWeights(weights);
          const share = (1 - (trees?.share ?? 0)) / members.length;
          outputsOf(network, encodings, inputs).forEach((output, i) => (part[i] += share * output));
          for (let i = 0; trees && i < some.length; i++) {
            const extras = extrasAt(inputs, i, network.architecture.extras);
            addForest(trees.forest, extras, trees.share / members.length, part.subarray(i * width));
          }
          if (pacer.isDue) await pacer.pause();
        }
      }
      return means;
    } finally {
      network.dispose();
    }
  }
}
