import { escapeText } from '../../plot/svg.js';

/** Markup that is safe to put into a page. */
export class Html {
  constructor(readonly text: string) {}
}

export type Part = Html | string | number | false | null | readonly Part[];

/** A template in which every value is escaped, unless it is `Html`. */
export function markup(strings: TemplateStringsArray, ...parts: Part[]): Html {
  const write = (part: Part): string => {
    if (part instanceof Html) return part.text;
    if (Array.isArray(part)) return part.map(write).join('');
    return part === false || part === null ? '' : escapeText(String(part));
  };
  return new Html(strings.reduce((text, next, i) => text + write(parts[i - 1]) + next));
}

/** The first `words` columns hold text, and the rest numbers. Row `marked` stands out. */
export function table(
  headings: readonly string[],
  rows: readonly (readonly Part[])[],
  { words = 1, marked = -1 }: { words?: number; marked?: number } = {},
): Html {
  const kind = (column: number): Html => new Html(column < words ? ' class="words"' : '');
  const body = rows.map((cells, row) => {
    const written = cells.map((cell, i) => markup`<td${kind(i)}>${cell}</td>`);
    return markup`<tr${row === marked && new Html(' class="marked"')}>${written}</tr>`;
  });
  const head = headings.map((text, i) => markup`<th${kind(i)}>${text}</th>`);
  return markup`<div class="wide"><table><tr>${head}</tr>${body}</table></div>`;
}
