import { escapeText } from '../../plot/svg.js';

/** Markup that is safe to put into a page. */
export class Html {
  constructor(readonly text: string) {}
}

type Part = Html | string | number | false | null | readonly Part[];

/** A template in which every value is escaped, unless it is `Html`. */
export function markup(strings: TemplateStringsArray, ...parts: Part[]): Html {
  const write = (part: Part): string => {
    if (part instanceof Html) return part.text;
    if (Array.isArray(part)) return part.map(write).join('');
    return part === false || part === null ? '' : escapeText(String(part));
  };
  return new Html(strings.reduce((text, next, i) => text + write(parts[i - 1]) + next));
}

export function table(headings: readonly string[], rows: readonly (readonly Part[])[]): Html {
  const body = rows.map(
    (cells) => markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`,
  );
  return markup`<div class="wide"><table><tr>${headings.map((text) => markup`<th>${text}</th>`)}</tr>${body}</table></div>`;
}
