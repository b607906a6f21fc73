// The scores of a trained model, and its downloads.
import { find, make, say } from '../elements.js';
import type { Trained } from './protocol.js';

export function showResult({ label, verdict, scoreboard, model, report }: Trained): void {
  const { metrics, rows, interval, scoredOn, trainedOn, storage } = scoreboard;
  say('#verdict', verdict);
  say('#scores caption', `Predicting ${JSON.stringify(label)}. ${scoredOn}`);
  const headings = metrics.map((name) => make('th', { scope: 'col' }, name));
  find('#scores thead tr').replaceChildren(make('td', {}), ...headings);
  find('#scores tbody').replaceChildren(
    ...rows.map(({ name, figures: [first, second] }, i) => {
      const doubt = i === 0 ? [make('small', {}, interval)] : [];
      const cells = [make('td', {}, first, ...doubt), make('td', {}, second)];
      return make('tr', {}, make('th', { scope: 'row' }, name), ...cells);
    }),
  );
  say('#trained-on', trainedOn);
  say('#storage', storage ?? '');
  offer('#download', model);
  offer('#report', report);
  find('#result').hidden = false;
}

function offer(selector: string, file: Blob): void {
  const link = find<HTMLAnchorElement>(selector);
  URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(file);
}
