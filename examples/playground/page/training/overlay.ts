// A model's predictions, as themes for the map. Held-out rows are never mixed with fitted ones.
import { quantile } from 'd3-array';
import { interpolateRdYlBu } from 'd3-scale-chromatic';
import type { HeldOutRow } from 'tfjs-geo-encodings/train';
import { classScale, colourBy, isNumeric, numberScale, rangeScale } from '../file/colouring.js';
import type { Scale } from '../file/colouring.js';
import type { Overlay } from '../file/explorer.js';
import { counted, percent, rounded } from '../words.js';
import type { Answer, Trained } from './protocol.js';

const NOT_HELD = 'not held out';
const RIGHT_OR_WRONG: Scale = {
  groups: [
    { name: 'right', colour: '#5ab4f0' },
    { name: 'wrong', colour: '#ff7a45' },
  ],
  indexOf: Number,
};

/** `labels` is the label's column, so that a value has one colour as a label and as a prediction. */
export function overlayOf(trained: Trained, labels: readonly unknown[]): Overlay {
  const { heldOut, answers, hasClasses } = trained;
  const held = new Map(heldOut.map((row) => [row.index, row]));
  const ofHeld = (pick: (row: HeldOutRow) => unknown): unknown[] =>
    labels.map((_, index) => (held.has(index) ? pick(held.get(index) as HeldOutRow) : null));
  const predictions = labels.map((_, index) => answers[index]?.prediction);
  const scale = hasClasses ? classScale(labels) : amountScale(labels, heldOut);
  const errors = ofHeld(({ label, prediction }) =>
    hasClasses ? label !== prediction : Number(prediction) - Number(label),
  );
  const rows = `${counted(heldOut.length, 'held-out row')}, each predicted by a model that never saw it`;
  const words = ({ prediction, probability }: Answer): string => {
    if (prediction === null) return '';
    return hasClasses
      ? `${prediction} (${percent(probability ?? 0)})`
      : rounded(Number(prediction));
  };
  return {
    themes: [
      {
        name: 'Prediction: held-out rows',
        caption: `In colour: ${rows}.`,
        colouring: () =>
          colourBy(
            ofHeld((row) => row.prediction),
            scale,
            NOT_HELD,
          ),
      },
      {
        name: 'Error: held-out rows',
        caption: `${hasClasses ? 'In colour:' : 'The prediction less the label, for'} ${rows}.`,
        colouring: () =>
          colourBy(errors, hasClasses ? RIGHT_OR_WRONG : errorScale(errors), NOT_HELD),
      },
      {
        name: 'Prediction: all rows',
        caption:
          'What the finished model says. It was fitted to most of these rows, so they flatter it.',
        colouring: () => colourBy(predictions, scale, 'no prediction'),
      },
    ],
    describe(index) {
      const row = held.get(index);
      return [
        ['Held out', row ? words(row) : 'no'],
        ['Finished model', words(answers[index] ?? { prediction: null })],
      ];
    },
  };
}

/** Labels such as `1,5` or `$20` are numbers only once training has read them. */
function amountScale(labels: readonly unknown[], heldOut: readonly HeldOutRow[]): Scale {
  return numberScale(isNumeric(labels) ? labels : heldOut.map(({ label }) => label));
}

/** Alike on both sides of 0, with the smaller half of the errors in the middle. */
function errorScale(errors: readonly unknown[]): Scale {
  const sizes = errors.flatMap((error) => (error === null ? [] : Math.abs(Number(error))));
  const [small, large] = [0.5, 0.85].map((share) =>
    Number(quantile(sizes, share)?.toPrecision(2) ?? 0),
  );
  const colourAt = (share: number): string => interpolateRdYlBu(0.9 - 0.8 * share);
  return rangeScale([-large, -small, small, large], colourAt);
}
