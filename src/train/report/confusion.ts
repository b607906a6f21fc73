import type { Evidence } from './evidence.js';
import { markup } from './html.js';
import type { Html } from './html.js';
import { shortened } from './text.js';

/** With more classes than this, the matrix shows those that are confused most. */
const MAX_SHOWN = 24;

export function drawConfusion(classes: readonly string[], { truths, guesses }: Evidence): Html {
  const counts = new Map<number, number>();
  const totals = classes.map(() => 0);
  const errors = classes.map(() => 0);
  truths.forEach((truth, i) => {
    const key = truth * classes.length + guesses[i];
    counts.set(key, (counts.get(key) ?? 0) + 1);
    totals[truth]++;
    if (guesses[i] !== truth) for (const index of [truth, guesses[i]]) errors[index]++;
  });
  const shown = [...classes.keys()]
    .sort((a, b) => errors[b] - errors[a])
    .slice(0, MAX_SHOWN)
    .sort((a, b) => a - b);
  const countOf = (truth: number, guess: number): number =>
    counts.get(truth * classes.length + guess) ?? 0;
  const rows = shown.map((truth) => {
    const cells = shown.map((guess) => {
      const count = countOf(truth, guess);
      const share = (count && Math.sqrt(count / totals[truth])).toFixed(2);
      return markup`<td class="${truth === guess ? 'right' : 'wrong'}" style="--share:${share}">${count || ''}</td>`;
    });
    const recall = totals[truth] > 0 && (countOf(truth, truth) / totals[truth]).toFixed(2);
    return markup`<tr><th>${shortened(classes[truth])}</th>${cells}<td>${totals[truth]}</td><td>${recall}</td></tr>`;
  });
  const names = shown.map((guess) => shortened(classes[guess]));
  const style = names.some((name) => name.length > 3) && 'upright';
  const headings = names.map((name) => markup`<th class="${style}">${name}</th>`);
  const part =
    shown.length < classes.length && ` Of ${classes.length} classes, these are confused most.`;
  return markup`<h2>Confusion matrix</h2>
<p>A row is the true class, and a column the predicted one.${part}</p>
<div class="wide"><table class="matrix"><tr><th></th>${headings}<th>rows</th><th>recall</th></tr>${rows}</table></div>`;
}
