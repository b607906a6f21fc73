import { show } from '../errors.js';
import { isMissing } from './geometry-cell.js';

type Mark = '.' | ',';

/** A number with each decimal mark, whose thousands may be grouped with the other or a space. */
const FORMS: Record<Mark, RegExp> = {
  '.': /^[+-]?(?=\.?\d)([1-9]\d{0,2}([,\s'’]\d{3})+|\d*)(\.\d*)?(e[+-]?\d+)?$/i,
  ',': /^[+-]?(?=,?\d)([1-9]\d{0,2}([.\s'’]\d{3})+|\d*)(,\d*)?(e[+-]?\d+)?$/i,
};

/** A cell, such as `1,234`, that is two different numbers by the two decimal marks. */
export class AmbiguousNumber extends Error {}

/** Reads the coordinates of one table. Their decimal mark is learnt from those that show it. */
export class CoordinateReader {
  private mark: Mark | null;

  constructor(
    private readonly given: Mark | null,
    /** No thousands are grouped in degrees, so there every mark is a decimal mark. */
    private readonly isDegrees: boolean,
    /** Where commas part the cells, `1.234` is not a thousand. */
    private readonly isCommaDelimited: boolean,
    sample: readonly string[],
  ) {
    const shown = new Set(sample.map(markShown).filter(Boolean));
    this.mark = given ?? (shown.size === 1 ? [...shown][0] : null);
  }

  /** The number, null if it is missing, or the cell itself if it is neither. */
  read(cell: string): number | string | null {
    if (isMissing(cell)) return null;
    const text = tidy(cell);
    if (this.isDegrees && !this.given) {
      const plain = text.replace(/°$/, '').replace(',', '.');
      return /^[^,\s'’]+$/.test(plain) && FORMS['.'].test(plain) ? Number(plain) : cell;
    }
    const shown = markShown(text);
    const mark = this.given ?? shown ?? this.mark ?? this.assume(text);
    this.mark ??= shown;
    if (!FORMS[mark].test(text)) return cell;
    return Number(text.replace(mark === '.' ? /[,\s'’]/g : /[.\s'’]/g, '').replace(',', '.'));
  }

  private assume(text: string): Mark {
    const fits = marksFitting(text);
    if (fits.length < 2 || !/[.,]/.test(text)) return fits[0] ?? '.';
    if (this.isCommaDelimited && text.includes('.')) return (this.mark = '.');
    throw new AmbiguousNumber(
      `the mark in ${show(text)} could be a decimal mark or group thousands. Give --decimal point or --decimal comma`,
    );
  }
}

function tidy(cell: string): string {
  return cell.trim().replace(/^\u2212/, '-');
}

function marksFitting(text: string): Mark[] {
  return (['.', ','] as const).filter((mark) => FORMS[mark].test(text));
}

/** The decimal mark that a cell holds, if it can be nothing else. */
function markShown(cell: string): Mark | null {
  const text = tidy(cell);
  const fits = marksFitting(text);
  return fits.length === 1 && text.includes(fits[0]) ? fits[0] : null;
}
