import { shuffler } from 'd3-array';
import { TrainingError, show } from '../../errors.js';
import { METRES_PER_DEGREE } from '../../geometry/region.js';
import { seededRandom } from '../../samples/augment.js';
import type { Settings } from '../options.js';
import { counted, some } from '../../words.js';
import type { Table } from './table.js';
import type { Target } from './target.js';

export interface Split {
  training: number[];
  /** For every choice: the grid, the network, and when to stop. */
  validation: number[];
  /** For the score alone. */
  test: number[];
}

/** With fewer rows than this, a class stays whole in training. */
const LEAST_IN_CLASS = 3;
const LEAST_ROWS = 10;
/** Without a block size, the rows are cut into this many strips, and each strip into as many blocks. */
const STRIPS = 7;

/** Moves shares of the training rows to validation and test, unless those came with rows of their own. */
export function splitRows(
  given: Split,
  table: Table,
  target: Target,
  settings: Settings & { lonLat: boolean },
): Split {
  const { seed, onWarning } = settings;
  const shuffle = shuffler(seededRandom(seed));
  const isLabelled = (row: number): boolean => !Number.isNaN(target.values[row]);
  const [rows, validation, test] = [given.training, given.validation, given.test].map((part) =>
    part.filter(isLabelled),
  );
  if (rows.length < LEAST_ROWS) {
    const message = `Training needs at least ${LEAST_ROWS} labelled rows with a geometry, got ${rows.length}`;
    throw new TrainingError('TOO_FEW_ROWS', message);
  }
  const [validationShare, testShare] = [settings.validation, settings.test].map((share) =>
    typeof share === 'number' ? share : 0,
  );
  const split: Split = { training: [], validation, test };
  const classes = target.classes ? groupBy(shuffle(rows), (row) => target.values[row]) : [];
  const nameOf = ([row]: number[]): string => show(target.classes?.[target.values[row]]);
  const rare = classes.filter((members) => members.length < LEAST_IN_CLASS);
  if (rare.length > 0 && validationShare + testShare > 0) {
    const which = `${counted(rare.length, 'class', 'classes')} of fewer than ${LEAST_IN_CLASS} rows (${some(rare.map(nameOf))})`;
    if (classes.length - rare.length < 2) {
      throw new TrainingError(
        'TOO_FEW_ROWS',
        `With ${which}, too few are left to score a model on`,
      );
    }
    onWarning(`Too rare to split: ${which}. They stay in training, and no score speaks for them.`);
  }
  const kept = new Set(rare.flat());
  split.training.push(...kept);

  // Dealing to whichever part is furthest behind its share also shares out each class evenly.
  const free = (classes.length > 0 ? classes.flat() : shuffle(rows)).filter(
    (row) => !kept.has(row),
  );
  const hands =
    settings.split === 'blocks'
      ? shuffle(blocksOf(free, table, settings))
      : free.map((row) => [row]);
  const parts = [
    { rows: split.training, share: 1 - validationShare - testShare, count: 0 },
    { rows: split.validation, share: validationShare, count: 0 },
    { rows: split.test, share: testShare, count: 0 },
  ].filter(({ share }) => share > 0);
  for (const hand of hands) {
    const due = ({ count, share }: (typeof parts)[0]): number => (count + hand.length / 2) / share;
    const part = parts.reduce((a, b) => (due(b) < due(a) ? b : a));
    for (const row of hand) part.rows.push(row);
    part.count += hand.length;
  }
  if (split.validation.length === 0 || parts.some(({ count }) => count === 0)) {
    const cause = `${counted(hands.length, settings.split === 'blocks' ? 'block' : 'row')}`;
    const message = `Too few rows to set any aside: there is ${cause} to share out, or a source is empty`;
    throw new TrainingError('TOO_FEW_ROWS', message);
  }

  const learned = new Set(split.training.map((row) => target.values[row]));
  const unlearned = target.classes?.filter((_, i) => !learned.has(i)).map((name) => show(name));
  if (unlearned?.length) {
    onWarning(
      `No training row is of ${counted(unlearned.length, 'class', 'classes')} (${some(unlearned)}), which the model so cannot learn.`,
    );
  }
  if (learned.size < 2) {
    throw new TrainingError(
      'NOTHING_TO_LEARN',
      'After the split, all training rows have one label',
    );
  }
  for (const part of [split.training, split.validation]) shuffle(part);
  return split;
}

function groupBy(rows: readonly number[], keyOf: (row: number) => unknown): number[][] {
  const groups = new Map<unknown, number[]>();
  for (const row of rows) {
    const key = keyOf(row);
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return [...groups.values()];
}

/** A row is in the block that holds the centre of its box. */
function blocksOf(rows: number[], table: Table, { blockSize, lonLat }: Settings): number[][] {
  const [xs, ys] = [new Float64Array(table.count), new Float64Array(table.count)];
  for (const row of rows) {
    const [x0, y0, x1, y1] = table.shapes.get(row).bounds();
    [xs[row], ys[row]] = [(x0 + x1) / 2, (y0 + y1) / 2];
  }
  if (blockSize !== null) {
    const height = lonLat ? blockSize / METRES_PER_DEGREE : blockSize;
    return groupBy(rows, (row) => {
      const strip = Math.floor(ys[row] / height);
      const squeeze = lonLat ? Math.cos(((strip + 0.5) * height * Math.PI) / 180) : 1;
      return `${strip} ${Math.floor((xs[row] * squeeze) / height)}`;
    });
  }
  const cut = (part: number[], along: Float64Array): number[][] => {
    const sorted = Float64Array.from(part, (row) => along[row]).sort();
    const edges = Array.from(
      { length: STRIPS },
      (_, i) => sorted[Math.floor((i * part.length) / STRIPS)],
    );
    return groupBy(part, (row) => edges.filter((edge) => edge <= along[row]).length);
  };
  return cut(rows, xs).flatMap((strip) => cut(strip, ys));
}
