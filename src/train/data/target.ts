import { TrainingError, show } from '../../errors.js';
import { TRAIN_LIMITS } from '../limits.js';
import { counted } from '../../words.js';
import { toNumber } from './cells.js';
import type { Cell, Column } from './cells.js';

export type Task = 'classes' | 'numbers';
export type ClassName = NonNullable<Cell>;

/** What is to be learned. */
export interface Target {
  /** Null for numbers. */
  classes: ClassName[] | null;
  /** Each row's number, or the index of its class. NaN where a word such as `NA` stands for none. */
  values: Float64Array;
}

/** Whole numbers with no more different values than this are taken for classes. */
const FEW_VALUES = 12;

export function targetOf(
  label: Column,
  task: Task | null,
  warn: (message: string) => void,
): Target {
  const name = show(label.name);
  if (task === 'numbers') label.refuseText(', which is no number');
  if (task === null) label.refuseStrayText('Correct it, or set the task to classes');
  if (task !== 'classes' && label.isNumeric) {
    const values = Float64Array.from(label.cells, (cell) => toNumber(cell) ?? NaN);
    const numbers = values.filter((value) => !Number.isNaN(value));
    const different = new Set(numbers).size;
    const isWhole = numbers.every(Number.isInteger);
    if (different === 1) throw nothingToLearn(name, numbers[0]);
    if (task === null && isWhole && different > 2 && different <= 20 * FEW_VALUES) {
      const [taken, other] =
        different > FEW_VALUES ? ['numbers', 'classes'] : ['classes', 'numbers'];
      warn(
        `The label ${name} has ${different} whole values, which are taken as ${taken}. The task can be set to ${other}.`,
      );
    }
    if (task === 'numbers' || !isWhole || different > FEW_VALUES) {
      const missing = values.length - numbers.length;
      if (missing > 0)
        warn(`Leaving out ${counted(missing, 'row')} whose label stands for no number.`);
      return { classes: null, values };
    }
  }

  const byText = new Map<string, ClassName>();
  for (const cell of label.cells)
    if (!byText.has(String(cell))) byText.set(String(cell), cell as ClassName);
  if (byText.size === 1) throw nothingToLearn(name, label.cells[0]);
  if (byText.size > TRAIN_LIMITS.classes) {
    const message = `The label ${name} has ${byText.size} classes, and the limit is ${TRAIN_LIMITS.classes}. Is it an id?`;
    throw new TrainingError('TOO_MUCH_DATA', message);
  }
  const texts = [...byText.keys()].sort();
  const indices = new Map(texts.map((text, i) => [text, i]));
  return {
    classes: texts.map((text) => byText.get(text) as ClassName),
    values: Float64Array.from(label.cells, (cell) => indices.get(String(cell)) as number),
  };
}

function nothingToLearn(name: string, value: Cell): TrainingError {
  const message = `Every row's ${name} is ${show(value)}. A model needs at least two classes or values`;
  return new TrainingError('NOTHING_TO_LEARN', message);
}
