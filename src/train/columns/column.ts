import { TrainingError, show } from '../../errors.js';
import type { DecimalMark } from '../../number-forms.js';

/** A label or an input, as it was written. Null is a missing one. */
export type Cell = string | number | boolean | null;

export function toCell(value: unknown, name: string, place: () => string): Cell {
  if (value === undefined || value === null || Number.isNaN(value)) return null;
  if (typeof value === 'string') return value.trim() === '' ? null : value;
  if (typeof value === 'boolean' || Number.isFinite(value)) return value as boolean | number;
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Date) return value.toJSON();
  const message = `${place()}: ${show(name)} must be text or a finite number, got ${show(value)}`;
  throw new TrainingError('INVALID_VALUE', message);
}

/** Cells are stored in chunks, so that growing neither copies them nor leaves much room unused. */
const CHUNK = 2048;
/** A parser remembers so many different texts. More would hardly repeat. */
const REMEMBERED = 2 ** 15;

/** How a cell is made from its stored number. `POINT` and `COMMA` are followed by a tag for each count of decimals. */
const [NULL, NUMBER, BOOLEAN, TEXT, POINT, COMMA] = [0, 1, 2, 3, 32, 64];
const DECIMAL = /^-?\d{1,20}(?:([.,])(\d{1,30}))?$/;

/** The cells of one column, exactly as they were written. A plain number takes 9 bytes, even as text. */
export class Column {
  length = 0;
  private readonly tags: Uint8Array[] = [];
  private readonly values: Float64Array[] = [];
  private readonly texts: string[] = [];
  private readonly textIndices = new Map<string, number>();

  constructor(readonly name: string) {}

  add(cell: Cell): void {
    if (cell === null) this.push(NULL, 0);
    else if (typeof cell === 'string') this.addText(cell);
    else this.push(typeof cell === 'number' ? NUMBER : BOOLEAN, Number(cell));
  }

  cellAt(row: number): Cell {
    const chunk = Math.floor(row / CHUNK);
    const tag = this.tags[chunk][row % CHUNK];
    const value = this.values[chunk][row % CHUNK];
    if (tag >= POINT) return decimalText(tag, value);
    if (tag === TEXT) return this.texts[value];
    return tag === NULL ? null : tag === NUMBER ? value : value === 1;
  }

  /** Gives the function from a row to its parsed cell. A repeated text is parsed once, and a plain decimal never. */
  parser<T>(
    parse: (cell: Cell) => T,
    fromDecimal?: (value: number, mark: DecimalMark, decimals: number) => T,
  ): (row: number) => T {
    const parsed = new Array<T | undefined>(Math.min(this.texts.length, REMEMBERED));
    return (row) => {
      const chunk = Math.floor(row / CHUNK);
      const tag = this.tags[chunk][row % CHUNK];
      const value = this.values[chunk][row % CHUNK];
      if (tag >= POINT && fromDecimal) {
        return tag < COMMA
          ? fromDecimal(value, '.', tag - POINT)
          : fromDecimal(value, ',', tag - COMMA);
      }
      if (tag !== TEXT || value >= parsed.length) return parse(this.cellAt(row));
      if (parsed[value] === undefined) parsed[value] = parse(this.texts[value]);
      return parsed[value];
    };
  }

  private addText(text: string): void {
    const match = DECIMAL.exec(text);
    if (match) {
      const tag = (match[1] === ',' ? COMMA : POINT) + (match[2]?.length ?? 0);
      const value = Number(text.replace(',', '.'));
      if (decimalText(tag, value) === text) return this.push(tag, value);
    }
    let index = this.textIndices.get(text);
    if (index === undefined) {
      // A slice of a line would keep the whole line in memory.
      const copy: string = JSON.parse(JSON.stringify(text));
      index = this.texts.push(copy) - 1;
      this.textIndices.set(copy, index);
    }
    this.push(TEXT, index);
  }

  private push(tag: number, value: number): void {
    const at = this.length++ % CHUNK;
    if (at === 0) {
      this.tags.push(new Uint8Array(CHUNK));
      this.values.push(new Float64Array(CHUNK));
    }
    this.tags[this.tags.length - 1][at] = tag;
    this.values[this.values.length - 1][at] = value;
  }
}

function decimalText(tag: number, value: number): string {
  return tag < COMMA ? value.toFixed(tag - POINT) : value.toFixed(tag - COMMA).replace('.', ',');
}
