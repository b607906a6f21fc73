import type { ColumnType } from '../columns/column-types.js';

const DATE = /^\d{4}-\d\d-\d\d$/;
const DATETIME = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d(:?\d\d)?)?)?$/;

/** The types, narrowest first, and the values that each holds exactly. */
const TYPES: [ColumnType, holds: (value: unknown) => boolean][] = [
  [
    'int64',
    (value) =>
      Number.isSafeInteger(value) ||
      (typeof value === 'bigint' && BigInt.asIntN(64, value) === value),
  ],
  [
    'uint64',
    (value) =>
      (Number.isSafeInteger(value) || typeof value === 'bigint') &&
      BigInt.asUintN(64, BigInt(value as number)) === BigInt(value as number),
  ],
  ['double', (value) => typeof value === 'number'],
  ['boolean', (value) => typeof value === 'boolean'],
  ['bytes', (value) => value instanceof Uint8Array],
  ['date', (value) => typeof value === 'string' && DATE.test(value)],
  ['datetime', (value) => typeof value === 'string' && DATETIME.test(value)],
  ['string', () => true],
];

/** A column of an output. It has its declared type, or else the narrowest that holds its values. */
export class TypedColumn {
  private types = TYPES;
  private isEmpty = true;
  private readonly declared = new Set<ColumnType>();

  /** One of the output's own columns has a type from the start, on which inputs have no say. */
  constructor(
    readonly name: string,
    private readonly own?: ColumnType,
  ) {
    if (own) this.declared.add(own);
  }

  /** Takes the types that an input gives its columns. */
  declare(types: ReadonlyMap<string, ColumnType>): void {
    const type = types.get(this.name);
    if (type && !this.own) this.declared.add(type);
  }

  see(value: unknown): void {
    if (value === null || value === undefined) return;
    this.isEmpty = false;
    if (!this.types.every(([, holds]) => holds(value))) {
      this.types = this.types.filter(([, holds]) => holds(value));
    }
  }

  get type(): ColumnType {
    const names = this.types.map(([name]) => name);
    const declared = names.filter((name) => this.declared.has(name)).at(-1);
    // Text is a date only if its file says so.
    return declared ?? (this.isEmpty || names[0].startsWith('date') ? 'string' : names[0]);
  }
}
