import type { ParquetWriter } from 'hyparquet-writer';
import type { ColumnType } from '../../columns/column-types.js';
import { toText } from '../../columns/cells.js';

export type SchemaElement = ParquetWriter['schema'][number];
export type ColumnMetaData = NonNullable<
  ParquetWriter['row_groups'][number]['columns'][number]['meta_data']
>;

/** The types that a kept column can have, narrowest first, and the values that each holds exactly. */
const TYPES: {
  name: ColumnType;
  element: Partial<SchemaElement>;
  holds(value: unknown): boolean;
  store(value: never): unknown;
}[] = [
  {
    name: 'int64',
    element: { type: 'INT64' },
    holds: (value) =>
      Number.isSafeInteger(value) ||
      (typeof value === 'bigint' && BigInt.asIntN(64, value) === value),
    store: BigInt,
  },
  {
    name: 'uint64',
    element: { type: 'INT64', converted_type: 'UINT_64' },
    holds: (value) =>
      (Number.isSafeInteger(value) || typeof value === 'bigint') &&
      BigInt.asUintN(64, BigInt(value as number)) === BigInt(value as number),
    store: BigInt,
  },
  {
    name: 'double',
    element: { type: 'DOUBLE' },
    holds: (value) => typeof value === 'number',
    store: Number,
  },
  {
    name: 'boolean',
    element: { type: 'BOOLEAN' },
    holds: (value) => typeof value === 'boolean',
    store: Boolean,
  },
  {
    name: 'bytes',
    element: { type: 'BYTE_ARRAY' },
    holds: (value) => value instanceof Uint8Array,
    store: (value) => value,
  },
  {
    name: 'string',
    element: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
    holds: () => true,
    store: toText,
  },
];

/** A column of a Parquet file. It has its declared type, or else the narrowest that holds its values. */
export class KeptColumn {
  private types = TYPES;
  private isEmpty = true;
  private readonly declared = new Set<ColumnType>();

  constructor(readonly name: string) {}

  declare(type: ColumnType): void {
    this.declared.add(type);
  }

  see(value: unknown): void {
    if (value === null || value === undefined) return;
    this.isEmpty = false;
    if (!this.types.every((type) => type.holds(value))) {
      this.types = this.types.filter((type) => type.holds(value));
    }
  }

  private get type(): (typeof TYPES)[number] {
    const declared = this.types.filter(({ name }) => this.declared.has(name)).at(-1);
    return declared ?? (this.isEmpty ? TYPES[TYPES.length - 1] : this.types[0]);
  }

  get element(): SchemaElement {
    return { name: this.name, repetition_type: 'OPTIONAL', ...this.type.element };
  }

  store(values: unknown[]): unknown[] {
    const { store } = this.type;
    return values.map((value) =>
      value === null || value === undefined ? null : store(value as never),
    );
  }
}
