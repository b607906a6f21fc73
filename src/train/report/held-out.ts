import type { Outcome } from '../assess.js';
import type { ClassName } from '../columns/labels.js';
import type { Problem } from '../problem.js';
import type { HeldOutRow } from '../result.js';

/** The rows behind the scores, in the order in which they were read. */
export function listHeldOut(
  { dataset, sources, labels, truths }: Problem,
  { rows, guesses, probabilities }: Outcome,
): HeldOutRow[] {
  const classes = labels.plan.classes && [...labels.plan.classes, ...labels.unknown];
  const valueOf = (value: number): ClassName => classes?.[value] ?? value;
  const [validation, test] = [sources.validation, sources.test].map((own) => new Set(own));
  return Array.from(rows.keys())
    .sort((a, b) => rows[a] - rows[b])
    .map((i) => ({
      source: test.has(rows[i]) ? 'test' : validation.has(rows[i]) ? 'validation' : 'features',
      index: dataset.indices[rows[i]],
      label: valueOf(truths[rows[i]]),
      prediction: valueOf(guesses[i]),
      ...(classes && { probability: probabilities[i] }),
    }));
}
