import { show } from '../../errors.js';
import { fitsDegrees, wrap } from '../../geometry/region.js';
import type { Frame } from '../../options/plane.js';
import type { ModelCard } from '../card.js';
import type { Cell } from '../data/cells.js';
import { counted, rounded } from '../../words.js';
import type { ColumnPlan } from './columns.js';
import { SIZE_FACT } from './facts.js';

/** A shape is far away beyond this share of the training region's longer side. */
const FAR = 0.25;
/** A size is strange beyond this factor from every size in training. */
const STRANGE = 10;

/** Warns of rows unlike any in training: of the first of each kind at once, and at the end of how many. */
export class Doubts {
  private readonly counts = new Map<string, number>();
  private readonly filled = new Set<string>();
  private rows = 0;

  constructor(
    private readonly card: ModelCard,
    private readonly frame: Frame,
    private readonly warn: (message: string) => void,
  ) {}

  seeShape(facts: number[], place: () => string): void {
    const { bounds, sizes, extras, facts: plan } = this.card;
    this.rows++;
    const [width, height] = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
    const gap = Math.max(Math.abs(facts[0]) - width / 2, Math.abs(facts[1]) - height / 2);
    if (this.frame === 'region' && gap > FAR * Math.max(width, height)) {
      this.note('far outside the training region', place, () => {
        const region = bounds.map((value, i) =>
          rounded(plan.lonLat && i % 2 === 0 ? wrap(value) : value, 8),
        );
        return `it lies far outside the training region, ${region}, and the model goes by place. Is it from elsewhere, or in another coordinate system?`;
      });
    }
    const size = plan.unit * Math.expm1(facts[SIZE_FACT]);
    const usesSize = this.frame === 'local' || extras.facts.length > 0;
    // Degrees that are taken as planar stretch a shape, which misleads even a model of shape alone.
    const [x, y] = [facts[0] + plan.origin[0], facts[1] + plan.origin[1]];
    const mayBeDegrees = !plan.lonLat && size < 0.1 && fitsDegrees([x, y, x, y]);
    if (
      (usesSize || mayBeDegrees) &&
      sizes &&
      size > 0 &&
      (size < sizes[0] / STRANGE || size > sizes[1] * STRANGE)
    ) {
      this.note('far from the training sizes', place, () => {
        const [least, most] = sizes.map((value) => rounded(value, 3));
        return `its size is ${rounded(size, 3)}, but those in training were ${least} to ${most}. Is it in ${mayBeDegrees ? 'degrees, or ' : ''}other units?`;
      });
    }
  }

  seeCell({ name, hasGaps }: ColumnPlan, cell: Cell, place: () => string): void {
    if (cell !== null) this.filled.add(name);
    else if (!hasGaps) {
      this.note(
        `without ${show(name)}`,
        place,
        () => `${show(name)} is empty, which it never was in training.`,
      );
    }
  }

  seeUnknown(name: string, cell: Cell, place: () => string): void {
    this.note(`with an unknown ${show(name)}`, place, () => {
      return `${show(name)} is ${show(cell)}, a category that the model did not learn. It counts as none of the known ones.`;
    });
  }

  finish(): void {
    for (const [kind, count] of this.counts) {
      if (count > 1) this.warn(`In all, ${counted(count, 'row')} were ${kind}.`);
    }
    for (const { name, hasGaps } of this.card.extras.columns) {
      if (hasGaps && this.rows > 1 && !this.filled.has(name)) {
        this.warn(`No row has a value in ${show(name)}, which the model takes.`);
      }
    }
  }

  private note(kind: string, place: () => string, describe: () => string): void {
    const count = this.counts.get(kind) ?? 0;
    if (count === 0) this.warn(`${place()}: ${describe()}`);
    this.counts.set(kind, count + 1);
  }
}
