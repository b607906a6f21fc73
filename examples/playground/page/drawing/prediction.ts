// Shows the shipped models' estimates beside the exact figures.
import type { Geometry } from 'tfjs-geo-encodings/geometry';
import { find, on, say, select } from '../elements.js';
import { describeError, percent } from '../words.js';
import { estimateBox, estimateLetters, isReadyOn, knownLetters, loadOn } from './model.js';
import type { Letter } from './model.js';
import { areaOf, isInRegion, partsOf } from './shape.js';

interface Figures {
  /** A box and an area. */
  estimated?: ArrayLike<number>;
  exact?: (number | null)[];
  letters?: Letter[];
  failure?: string;
}

export class Prediction {
  private shape?: Geometry | null;
  private isRunning = false;
  private isStale = false;

  constructor() {
    on('#choice', 'change', () => this.catchUp());
  }

  /** Null clears the figures. */
  update(shape: Geometry | null): void {
    if (shape === this.shape) return;
    this.shape = shape;
    this.catchUp();
  }

  /** Shapes may come faster than a backend answers. Only the last of them is then run. */
  private async catchUp(): Promise<void> {
    this.isStale = true;
    if (this.isRunning) return;
    this.isRunning = true;
    find('#prediction').ariaBusy = 'true';
    while (this.isStale) {
      this.isStale = false;
      await run(this.shape ?? null);
    }
    this.isRunning = false;
    find('#prediction').ariaBusy = 'false';
  }
}

async function run(shape: Geometry | null): Promise<void> {
  const backend = select('#choice').value;
  try {
    if (!isReadyOn(backend)) {
      show(`Loading the models on ${backend}…`, {});
      await loadOn(backend);
      say(
        '#known',
        `: ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(knownLetters())}`,
      );
    }
    const figures: Figures = {};
    if (shape && isInRegion(shape)) {
      figures.estimated = await estimateBox(shape);
      figures.exact = [...shape.bounds, areaOf(shape)];
    }
    const parts = shape ? partsOf(shape) : [];
    if (parts.length === 1 && parts[0].geomType === 'Polygon')
      figures.letters = await estimateLetters(parts[0]);
    show(`on ${backend}`, figures);
  } catch (error) {
    show('', { failure: `There is no prediction: ${describeError(error)}.` });
  }
}

function show(status: string, { estimated, exact, letters, failure = '' }: Figures): void {
  say('#backend', status);
  say('#failure', failure);
  const [best] = letters ?? [];
  say('#likeliest', best ? `Like ${best.letter}: ${percent(best.probability)}` : '');
  document.querySelectorAll('#letters li').forEach(({ children: [name, meter, share] }, i) => {
    const { letter = '–', probability = 0 } = letters?.[i] ?? {};
    name.textContent = letter;
    (meter as HTMLMeterElement).value = probability;
    share.textContent = letters ? percent(probability) : '';
  });
  for (const [id, values] of Object.entries({ estimated, exact })) {
    document.querySelectorAll(`#${id} td`).forEach((cell, i) => {
      const value = values?.[i];
      cell.textContent = value === null ? 'invalid' : (value?.toFixed(i < 4 ? 1 : 0) ?? '–');
    });
  }
  const [x0, y0, x1, y1] = Array.from(estimated ?? []);
  find('#box').setAttribute('d', estimated ? `M${x0} ${y0}H${x1}V${y1}H${x0}z` : '');
}
