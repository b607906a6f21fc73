// The text of KML's <coordinates>. The standard parts positions by spaces and numbers by commas
// alone. Google Earth also takes spaces beside commas, and commas between positions.
import { show } from '../../../errors.js';
import type { Point } from '../../../geometry/region.js';
import { LIMITS } from '../../../limits.js';
import { TOO_MANY_VERTICES } from '../../rows/batch.js';
import { numberOf } from '../xml/scanner.js';

/** Up to three numbers, with any comma that follows them. */
const TUPLE = /[^\s,]+(?:\s*,\s*[^\s,]+){0,2}(\s*,)?|,/g;
/** One reading of a run of numbers is plain if its steps are this many times shorter than the other's. */
const CLEARLY = 4;

/** Reads the positions of one Placemark. */
export class Positions {
  /** Set if numbers were taken in threes that could have been in twos. */
  isDoubtful = false;
  private count = 0;

  read(text: string): Point[] {
    for (TUPLE.lastIndex = 0; TUPLE.test(text);)
      if (++this.count > LIMITS.verticesPerGeometry) throw new Error(TOO_MANY_VERTICES);
    const points: Point[] = [];
    /** Numbers that commas join, and where they start. */
    let [run, start]: [number[], number] = [[], 0];
    for (let match; (match = TUPLE.exec(text));) {
      if (run.length === 0) start = match.index;
      run.push(...match[0].replace(/\s*,$/, '').split(',').map(numberOf));
      if (match[1] && TUPLE.lastIndex < text.length) continue;
      const own = text.slice(start, TUPLE.lastIndex);
      const size = run.length <= 3 ? run.length : this.sizeOfTuples(run, own, own === text);
      if (size < 2 || run.some(Number.isNaN)) throw notPosition(own);
      for (let i = 0; i < run.length; i += size) points.push([run[i], run[i + 1]]);
      run = [];
    }
    return points;
  }

  /** 2 or 3, or 0 if neither fits. Among spaces, a long run may have decimal commas or an M. */
  private sizeOfTuples(run: number[], text: string, isAll: boolean): number {
    const [canBePairs, canBeTriples] = [isAll && run.length % 2 === 0, run.length % 3 === 0];
    if (!canBePairs) return canBeTriples && (isAll || text.includes('.') || isLevel(run)) ? 3 : 0;
    const [pairStep, tripleStep] = [meanStep(run, 2), meanStep(run, 3)];
    const isInTriples = isLevel(run) || CLEARLY * tripleStep < pairStep;
    if (!canBeTriples) return isInTriples ? 0 : 2;
    if (/^[^\s,]+,[^\s,]+,\s+[^\s,]+,\S/.test(text)) return 2;
    if (!isInTriples && CLEARLY * pairStep < tripleStep) return 2;
    this.isDoubtful ||= !isInTriples;
    return 3;
  }
}

/** One position, from the texts of its numbers. */
export function positionOf(texts: string[]): Point {
  const numbers = texts.map(numberOf);
  if (numbers.length < 2 || numbers.length > 3 || numbers.some(Number.isNaN))
    throw notPosition(texts.join());
  return [numbers[0], numbers[1]];
}

function notPosition(text: string): Error {
  return new Error(`expected a longitude, a latitude and perhaps a height, got ${show(text)}`);
}

/** Whether every third number is the same, as heights on the ground are. */
function isLevel(run: number[]): boolean {
  return run.length >= 6 && run.every((value, i) => i % 3 < 2 || value === run[2]);
}

/** How far longitudes and latitudes move from one position to the next, if each has `size` numbers. */
function meanStep(run: number[], size: number): number {
  let [sum, count] = [0, 0];
  for (let i = size; i < run.length; i++) {
    if (i % size === 2) continue;
    sum += Math.abs(run[i] - run[i - size]);
    count++;
  }
  return sum / count;
}
