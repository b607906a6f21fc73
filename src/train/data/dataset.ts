import { nameRow } from '../../errors.js';
import { Column } from '../columns/column.js';
import { COMMA_DELIMITED, PLACE, SYSTEM } from './cells.js';
import type { DeclaredSystem } from './cells.js';
import { Shapes } from './shapes.js';

/** Rows that have a label and a geometry, with their other columns. It knows no split. */
export class Dataset {
  readonly shapes = new Shapes();
  readonly label: Column;
  readonly columns: Column[];
  readonly group: Column | null;
  /** Whether every row came from a file whose cells commas part. */
  isCommaDelimited = true;
  /** That of the first row. */
  system?: DeclaredSystem;
  /** Each row's index in its source. */
  readonly indices: number[] = [];
  /** A row's place is a text, which many share, and the number that ends it. */
  private readonly texts: string[] = [];
  private readonly places: number[] = [];

  constructor(label: string, columns: readonly string[], group: string | null) {
    this.label = new Column(label);
    this.columns = columns.map((name) => new Column(name));
    this.group = group === null ? null : new Column(group);
  }

  get count(): number {
    return this.shapes.count;
  }

  /** Notes where the latest row came from. `row` counts from 0 in its source. */
  addPlace(feature: unknown, row: number): void {
    this.system ??= Object(feature)[SYSTEM];
    this.indices.push(row);
    this.isCommaDelimited &&= Object(feature)[COMMA_DELIMITED] === true;
    const place: string | undefined = Object(feature)[PLACE];
    const [, text = '', digits] = (place && /^(.*\D)(\d*)$/s.exec(place)) || [];
    if (text !== this.texts.at(-1)) this.texts.push(text);
    this.places.push(this.texts.length - 1, place ? (digits ? Number(digits) : NaN) : row);
  }

  /** Such as `homes.csv, line 12`. Where the source names none, rows count from `first`. */
  placeOf(row: number, first: number = 0): string {
    const [text, number] = [this.texts[this.places[2 * row]], this.places[2 * row + 1]];
    return text ? text + (Number.isNaN(number) ? '' : number) : nameRow(number + first);
  }
}
