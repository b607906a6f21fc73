import { extent } from 'd3-array';
import { fitIntervals } from '../heads/intervals.js';
import { NumberHead } from '../heads/numbers.js';
import type { Learned } from '../learn.js';
import type { Prepared } from '../lesson.js';
import type { Problem } from '../problem.js';
import { checksumOf } from './card.js';
import type { ModelCard } from './card.js';
import { storeNeighbours } from './stored-neighbours.js';
import { storeForest } from './stored-trees.js';

export async function makeCard(
  { dataset, labels, mapTells }: Problem,
  { lesson, columns }: Prepared,
  { candidate, head, calibrated, held, preprocessor, members }: Learned,
): Promise<ModelCard> {
  const { classes, ...plan } = labels.plan;
  // Labels were first read with the test rows among them.
  const range = extent(lesson.rows, lesson.labelOf) as [number, number];
  if (plan.number) plan.number = { ...plan.number, range };
  const { facts, bounds, sizes, kinds } = preprocessor.site;
  const request = { known: lesson.rows, asked: [] };
  const { scaler, fitted } = await preprocessor.transform(candidate, head, request);
  const numbers = calibrated instanceof NumberHead ? calibrated : null;
  const card: ModelCard = {
    formatVersion: 3,
    label: dataset.label.name,
    classes,
    offset: numbers?.offset ?? 0,
    extras: { facts: scaler, columns: columns.fitted.map(({ encoder }) => encoder.plan) },
    ...{ facts, bounds, sizes, crs: dataset.system?.crs ?? null, labels: plan, kinds, mapTells },
    neighbours: fitted && storeNeighbours(fitted.labels),
    trees: members[0].trees
      ? members.flatMap(({ trees }) => (trees ? storeForest(trees.forest) : []))
      : null,
    intervals:
      numbers &&
      fitIntervals(
        numbers.scale,
        numbers.answer(held.outputs).guesses,
        Float64Array.from(held.rows, lesson.labelOf),
        (i) => held.hints[i] ?? [],
      ),
  };
  // As it will be once saved, with no undefined and no typed array.
  return JSON.parse(JSON.stringify({ ...card, checksum: checksumOf(card) }));
}
