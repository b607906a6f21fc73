// What a run's model and its baselines say of rows that they did not learn from. No label of those
// rows is needed here.
import { mean, mode, shuffler } from 'd3-array';
import { seededRandom } from '../samples/augment.js';
import { concat } from './data/concat.js';
import { widthOf } from './features/block.js';
import type { Block } from './features/block.js';
import { blocksOf } from './features/preprocessor.js';
import type { Extras, Request } from './features/preprocessor.js';
import { calibrate } from './learn.js';
import type { Learned, Lesson } from './learn.js';
import { Ensemble } from './models/ensemble.js';
import { NearestNeighbours } from './models/nearest.js';
import type { BaselineName } from './result.js';
import { baselineOf } from './search/candidate.js';

/** What was said of some rows. Classes are given by their indices. */
export interface Outcome {
  rows: Int32Array;
  guesses: Float64Array;
  /** For classes, the probability of each guess. */
  probabilities: Float64Array;
  baselines: Record<BaselineName, Float64Array>;
  /** For some of the rows, by input: the guesses when that input is taken from another row. */
  permuted: { rows: Int32Array; plain: Float64Array; byInput: Map<string | null, Float64Array> };
}

/** The share of a run's work for each baseline. */
const BASELINE = 0.02;
/** Rows times inputs in the permutations, and the rows' bounds. */
const [PERMUTED, FEWEST_PERMUTED, MOST_PERMUTED] = [15_000, 200, 1500];

/**
 * With `fold`, only that fold's networks are asked, knowing its training rows. `columns` gives each
 * column's name and width.
 */
export async function assess(
  lesson: Lesson,
  learned: Learned,
  rows: Int32Array,
  options: { fold?: number; columns: [string, number][]; effort: number },
): Promise<Outcome> {
  const { material, splits, labelOf, classes } = lesson;
  const { candidate, head, calibrated, preprocessor, validation } = learned;
  const { shapes, pacer } = material;
  const only = splits[options.fold ?? -1];
  const folds = [...splits.keys()].filter((fold) => !only || splits[fold] === only);
  const request: Request = { known: only?.training ?? lesson.rows, asked: [rows] };
  const labels = Float64Array.from(request.known, labelOf);
  const constant = new Float64Array(rows.length).fill(
    (classes ? mode(labels) : mean(labels)) as number,
  );

  const baseline = async (network: 'dense' | 'linear'): Promise<Float64Array> => {
    const plain = baselineOf(candidate, network);
    const blocks = blocksOf(await preprocessor.transform(plain, head, request));
    if (widthOf(blocks) === 0) return constant;
    const allowance = { stage: 'baseline', work: BASELINE * lesson.work, epochs: null } as const;
    const members = await validation.fit(plain, head, folds.slice(0, 2), {
      ...allowance,
      effort: options.effort,
    });
    const outputs = await new Ensemble(plain, members, shapes, null).outputs(rows, blocks, pacer);
    return calibrate(head, members, labelOf).calibrated.answer(outputs).guesses;
  };
  const nearest = async (): Promise<Float64Array> => {
    const { places } = preprocessor.fitter;
    const model = new NearestNeighbours(
      shapes,
      places,
      lesson.rows,
      labelOf,
      classes !== null,
      pacer,
    );
    const guesses = await model.guess(request.known, rows, [await model.choose(splits)]);
    return Float64Array.from(guesses, ([guess]) => guess);
  };
  const own = async (): Promise<Omit<Outcome, 'baselines'>> => {
    const extras = await preprocessor.transform(candidate, head, request);
    const members = folds.map((fold) => learned.members[fold]);
    const ensemble = new Ensemble(candidate, members, shapes, extras.map);
    const answers = calibrated.answer(await ensemble.outputs(rows, blocksOf(extras), pacer));
    const wanted = PERMUTED / (1 + options.columns.length);
    const some = rows.slice(0, Math.max(FEWEST_PERMUTED, Math.min(MOST_PERMUTED, wanted)));
    const byInput = new Map<string | null, Float64Array>();
    for (const { name, blocks, geometryOf } of permutations(extras, some, options.columns)) {
      const outputs = await ensemble.outputs(some, blocks, pacer, geometryOf);
      byInput.set(name, calibrated.answer(outputs).guesses);
    }
    const permuted = { rows: some, plain: answers.guesses.slice(0, some.length), byInput };
    return { rows, probabilities: new Float64Array(0), ...answers, permuted };
  };
  const [measures, linear, neighbours, outcome] = await Promise.all([
    baseline('dense'),
    baseline('linear'),
    nearest(),
    own(),
  ]);
  return { ...outcome, baselines: { neighbours, linear, measures, constant } };
}

/** The geometry, under the name null, counts as one input along with its measures and neighbours. */
function* permutations(
  { facts, columns, neighbours }: Extras,
  rows: Int32Array,
  widths: [string, number][],
): Generator<{ name: string | null; blocks: Block[]; geometryOf?: (row: number) => number }> {
  // Each row takes from the next in a random order, so none keeps its own.
  const order = shuffler(seededRandom(1))(rows.slice());
  const donors = new Map(Array.from(order, (row, i) => [row, order[(i + 1) % order.length]]));
  const donorOf = (row: number): number => donors.get(row) as number;
  const lent = (block: Block): Block => ({
    width: block.width,
    write: (row, out, at) => block.write(donorOf(row), out, at),
  });
  yield { name: null, blocks: [lent(facts), columns, lent(neighbours)], geometryOf: donorOf };
  let end = 0;
  for (const [name, width] of widths) {
    const start = (end += width) - width;
    const write: Block['write'] = (row, out, at) => {
      columns.write(row, out, at);
      out.set(columns.at(donorOf(row)).subarray(start, start + width), at + start);
    };
    yield { name, blocks: [facts, { width: columns.width, write }, neighbours] };
  }
}

/** An input that a run did not take changes none of its guesses. */
export function joinOutcomes(parts: readonly Outcome[]): Outcome {
  const join = (pick: (part: Outcome) => Float64Array): Float64Array =>
    concat(Float64Array, parts.map(pick));
  const names = Object.keys(parts[0].baselines) as BaselineName[];
  const inputs = new Set(parts.flatMap(({ permuted }) => [...permuted.byInput.keys()]));
  return {
    rows: concat(
      Int32Array,
      parts.map(({ rows }) => rows),
    ),
    guesses: join(({ guesses }) => guesses),
    probabilities: join(({ probabilities }) => probabilities),
    baselines: Object.fromEntries(
      names.map((name) => [name, join(({ baselines }) => baselines[name])]),
    ) as Outcome['baselines'],
    permuted: {
      rows: concat(
        Int32Array,
        parts.map(({ permuted }) => permuted.rows),
      ),
      plain: join(({ permuted }) => permuted.plain),
      byInput: new Map(
        Array.from(inputs, (name) => [
          name,
          join(({ permuted }) => permuted.byInput.get(name) ?? permuted.plain),
        ]),
      ),
    },
  };
}
