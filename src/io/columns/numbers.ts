import { show } from '../../errors.js';
import { fitsMark, marksFitting, numberWith } from '../../number-forms.js';
import type { DecimalMark } from '../../number-forms.js';
import { isMissing } from './geometry-cell.js';

/** A cell, such as `1,234`, that is two different numbers by the two decimal marks. */
export class AmbiguousNumber extends Error {}

/** Reads the coordinates of one table. Their decimal mark is learnt from those that show it. */
export class CoordinateReader {
  private mark: DecimalMark | null;

  constructor(
    private readonly given: DecimalMark | null,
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
      return /^[^,\s'’]+$/.test(plain) && fitsMark(plain, '.') ? Number(plain) : cell;
    }
    const shown = markShown(text);
    const mark = this.given ?? shown ?? this.mark ?? this.assume(text);
    this.mark ??= shown;
    return fitsMark(text, mark) ? numberWith(text, mark) : cell;
  }

  private assume(text: string): DecimalMark {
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

/** The decimal mark that a cell holds, if it can be nothing else. */
function markShown(cell: string): DecimalMark | null {
  const text = tidy(cell);
  const fits = marksFitting(text);
  return fits.length === 1 && text.includes(fits[0]) ? fits[0] : null;
}
