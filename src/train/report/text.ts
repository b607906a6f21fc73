// How users' names and numbers are written in a report.
import { rounded } from '../../words.js';

const MAX_CHARACTERS = 60;

export function shortened(text: string): string {
  const characters = [...text];
  return characters.length > MAX_CHARACTERS
    ? `${characters.slice(0, MAX_CHARACTERS - 1).join('')}…`
    : text;
}

/** With enough digits to tell it from a number that is `gap` away. */
export function numberText(value: number, gap: number): string {
  const extra = Math.ceil(Math.log10(Math.abs(value / gap)));
  return rounded(value, Number.isFinite(extra) ? Math.max(3, Math.min(15, 2 + extra)) : 6);
}

export function percent(share: number): string {
  return `${Number((100 * share).toFixed(2))}%`;
}
