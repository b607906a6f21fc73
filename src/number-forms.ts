// How numbers are written with either decimal mark, in coordinates and in other columns.

export type DecimalMark = '.' | ',';

/** Thousands may be grouped with the other mark, a space or an apostrophe, in threes or as in India. */
const FORMS: Record<DecimalMark, RegExp> = {
  '.': /^[+-]?(?=\.?\d)([1-9]\d{0,2}([,\s'’]\d{3})+|[1-9]\d?(,\d\d)+,\d{3}|\d*)(\.\d*)?(e[+-]?\d+)?$/i,
  ',': /^[+-]?(?=,?\d)([1-9]\d{0,2}([.\s'’]\d{3})+|\d*)(,\d*)?(e[+-]?\d+)?$/i,
};

export function fitsMark(text: string, mark: DecimalMark): boolean {
  return FORMS[mark].test(text);
}

export function marksFitting(text: string): DecimalMark[] {
  return (['.', ','] as const).filter((mark) => fitsMark(text, mark));
}

/** The value of a text that fits the mark. */
export function numberWith(text: string, mark: DecimalMark): number {
  return Number(text.replace(mark === '.' ? /[,\s'’]/g : /[.\s'’]/g, '').replace(',', '.'));
}
