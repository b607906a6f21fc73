// The values of a feature's columns, as labels and as inputs.
import type { GeoJsonProperties } from 'geojson';
import { TrainingError, nameRow, show } from '../../errors.js';
import type { Geometry } from '../../geometry/read.js';

/** A GeoJSON Feature, what `readFeatures` yields, or any other record with a geometry. */
export interface LabelledFeature {
  geometry: Geometry;
  properties?: GeoJsonProperties;
  id?: unknown;
}

/** A label or an input, as it was written. Null is a missing one. */
export type Cell = string | number | boolean | null;

/** Under this key a feature may say where it came from, such as `roads.csv, line 12`. */
export const PLACE = Symbol('place');

/** Leading zeros make a code of digits, such as a postcode. */
const NUMBER = /^\s*[+-]?((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;
/** How tables write a missing number. Among classes these are names like any other. */
const NO_NUMBER = /^\s*(<?NA>?|#?N\/A|NaN|null|None|-)\s*$/i;

export function placeOf(feature: unknown, row: number): string {
  return Object(feature)[PLACE] ?? nameRow(row);
}

/** A property, or else a member of the record itself. Undefined if there is neither. */
export function columnOf(feature: unknown, name: string): unknown {
  const own = (record: unknown): unknown =>
    Object.hasOwn(Object(record), name) ? Object(record)[name] : undefined;
  const property = own(Object(feature).properties);
  const isStructure = name === 'geometry' || (name === 'type' && own(feature) === 'Feature');
  return property !== undefined || isStructure ? property : own(feature);
}

export function columnsOf(feature: unknown): string[] {
  const names = Object.keys({ ...Object(Object(feature).properties), ...Object(feature) });
  return names.filter((name) => name !== 'properties' && columnOf(feature, name) !== undefined);
}

export function toCell(value: unknown, name: string, place: () => string): Cell {
  if (value === undefined || value === null || Number.isNaN(value)) return null;
  if (typeof value === 'string') return value.trim() === '' ? null : value;
  if (typeof value === 'boolean' || Number.isFinite(value)) return value as boolean | number;
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Date) return value.toJSON();
  const message = `${place()}: ${show(name)} must be text or a finite number, got ${show(value)}`;
  throw new TrainingError('INVALID_VALUE', message);
}

/** Null for a missing number, and NaN for what is no number. */
export function toNumber(cell: Cell): number | null {
  if (cell === null || typeof cell === 'number') return cell;
  if (typeof cell === 'boolean') return NaN;
  if (!NUMBER.test(cell)) return NO_NUMBER.test(cell) ? null : NaN;
  return Number.isFinite(Number(cell)) ? Number(cell) : NaN;
}

/** One column of the training rows, with what its messages need. */
export class Column {
  readonly cells: Cell[] = [];
  /** Whether any row has the column, even as null. */
  isFound = false;
  private numbers = 0;
  private texts = 0;
  private firstText = '';
  /** One copy of each text: a slice of a line would keep the whole line in memory. */
  private readonly known = new Map<string, string>();

  constructor(readonly name: string) {}

  add(cell: Cell, place: () => string): void {
    const number = toNumber(cell);
    if (Number.isNaN(number)) {
      if (this.texts++ === 0) this.firstText = `${place()}: ${show(this.name)} is ${show(cell)}`;
    } else if (number !== null) this.numbers++;
    if (typeof cell === 'string' && !this.known.has(cell)) {
      const copy: string = JSON.parse(JSON.stringify(cell));
      this.known.set(copy, copy);
    }
    this.cells.push(typeof cell === 'string' ? (this.known.get(cell) as string) : cell);
  }

  get isNumeric(): boolean {
    return this.texts === 0 && this.numbers > 0;
  }

  /** A few stray words among measurements would otherwise make every measurement a class. */
  refuseStrayText(advice: string): void {
    if (this.texts === 0 || this.numbers < 9 * this.texts) return;
    const isCode = this.cells.some((cell) => /^0\d+$/.test(String(cell)));
    if (!isCode && new Set(this.cells).size > 20) this.refuseText(`, among numbers. ${advice}`);
  }

  refuseText(reason: string): void {
    if (this.texts > 0) throw new TrainingError('INVALID_VALUE', this.firstText + reason);
  }
}
