import { show } from '../../errors.js';
import type { FlatGeometry } from '../../geometry/flat.js';
import { fitsDegrees, wrap } from '../../geometry/region.js';
import type { Frame } from '../../options/plane.js';
import { counted, rounded } from '../../words.js';
import type { Cell } from '../columns/column.js';
import type { Oddity } from '../columns/encoder.js';
import { SIZE_FACT } from '../features/facts.js';
import { SHAPE_KINDS } from '../features/site.js';
import type { ModelCard } from './card.js';

/** A shape is far away beyond this share of the training region's longer side. */
const FAR = 0.25;
/** A size is strange beyond this factor from every size in training. */
const STRANGE = 10;

/** Warns of rows unlike any in training: of the first of each kind at once, and at the end of how many. */
export class InputWarnings {
  private readonly counts = new Map<string, number>();
  private readonly filled = new Set<string>();
  private rows = 0;

  constructor(
    private readonly card: ModelCard,
    private readonly frame: Frame,
    private readonly warn: (message: string) => void,
  ) {}

  seeShape(flat: FlatGeometry, facts: number[], place: () => string): void {
    const { bounds, sizes, extras, facts: plan } = this.card;
    this.rows++;
    const [x, y] = [facts[0] + plan.origin[0], facts[1] + plan.origin[1]];
    const mayBeDegrees = !plan.lonLat && fitsDegrees([x, y, x, y]);
    const [width, height] = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
    const gap = Math.max(Math.abs(facts[0]) - width / 2, Math.abs(facts[1]) - height / 2);
    const usesPlace = this.frame === 'region' || this.card.neighbours || plan.around;
    if (
      usesPlace &&
      gap > FAR * Math.max(width, height) &&
      (!plan.around || (mayBeDegrees && !fitsDegrees(bounds)))
    ) {
      this.note('were far outside the training region', place, () => {
        const region = bounds.map((value, i) =>
          rounded(plan.lonLat && i % 2 === 0 ? wrap(value) : value, 8),
        );
        const question =
          mayBeDegrees && !fitsDegrees(bounds)
            ? `Its coordinates look like degrees, and the model's are not. ${this.crsAdvice}`
            : 'Is it from elsewhere, or in another coordinate system?';
        return `it lies far outside the training region, ${region}, and the model goes by place. ${question}`;
      });
    }
    const size = plan.unit * Math.expm1(facts[SIZE_FACT]);
    const usesSize = this.frame === 'local' || extras.facts.length > 0;
    // Degrees that are taken as planar stretch a shape, which misleads even a model of shape alone.
    const isTiny = mayBeDegrees && size < 0.1;
    if (
      (usesSize || isTiny) &&
      sizes &&
      size > 0 &&
      (size < sizes[0] / STRANGE || size > sizes[1] * STRANGE)
    ) {
      this.note('were far from the training sizes', place, () => {
        const [least, most] = sizes.map((value) => rounded(value, 3));
        const question = isTiny
          ? `Is it in degrees, or other units? ${this.crsAdvice}`
          : 'Is it in other units?';
        return `its size is ${rounded(size, 3)}, but those in training were ${least} to ${most}. ${question}`;
      });
    }
    this.seeKind(flat, place);
  }

  seeCell(name: string, cell: Cell, oddity: Oddity | null, place: () => string): void {
    if (cell !== null) this.filled.add(name);
    if (!oddity) return;
    const kind = {
      unknown: `had an unknown ${show(name)}`,
      outside: `were far outside the training range of ${show(name)}`,
      empty: `had no ${show(name)}`,
    }[oddity.kind];
    this.note(kind, place, () => oddity.message);
  }

  finish(): void {
    for (const [kind, count] of this.counts) {
      if (count > 1) this.warn(`In all, ${counted(count, 'row')} ${kind}.`);
    }
    for (const { name, hasGaps } of this.card.extras.columns) {
      if (hasGaps && this.rows > 1 && !this.filled.has(name)) {
        this.warn(`No row has a value in ${show(name)}, which the model takes.`);
      }
    }
  }

  private get crsAdvice(): string {
    const { crs } = this.card;
    return `To reproject it, give --crs ${crs && crs.length < 20 ? crs : "with the training data's system"}.`;
  }

  private seeKind(flat: FlatGeometry, place: () => string): void {
    const kind = SHAPE_KINDS[Math.min(flat.kinds[0], 2)];
    const { kinds, sizes, facts } = this.card;
    // An older model tells only whether its shapes had a size, which one of form alone must rely on.
    const isLacking = this.frame !== 'region' && sizes && !facts.around && flat.vertexCount === 1;
    if (kinds ? kinds.includes(kind) : !isLacking) return;
    this.note(`were ${kind}`, place, () => {
      const trained = kinds?.join(' and ') ?? 'shapes that have a size';
      return `it is a ${kind.slice(0, -1)}, but the model was trained on ${trained}.`;
    });
  }

  private note(kind: string, place: () => string, describe: () => string): void {
    const count = this.counts.get(kind) ?? 0;
    if (count === 0) this.warn(`${place()}: ${describe()}`);
    this.counts.set(kind, count + 1);
  }
}
