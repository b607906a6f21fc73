import type { ParquetWriter } from 'hyparquet-writer';
import { toText } from './cells.js';

export type SchemaElement = ParquetWriter['schema'][number];

/** The types that a kept column can have, narrowest first, and the values that each holds exactly. */
const TYPES: {
  element: Partial<SchemaElement>;
  holds(value: unknown): boolean;
  store(value: never): unknown;
}[] = [
  {
    element: { type: 'INT64' },
    holds: (value) =>
      Number.isSafeInteger(value) ||
      (typeof value === 'bigint' && BigInt.asIntN(64, value) === value),
    store: BigInt,
  },
  {
    element: { type: 'INT64', converted_type: 'UINT_64' },
    holds: (value) =>
      (Number.isSafeInteger(value) || typeof value === 'bigint') &&
      BigInt.asUintN(64, BigInt(value as number)) === BigInt(value as number),
    store: BigInt,
  },
  { element: { type: 'DOUBLE' }, holds: (value) => typeof value === 'number', store: Number },
  { element: { type: 'BOOLEAN' }, holds: (value) => typeof value === 'boolean', store: Boolean },
  {
    element: { type: 'BYTE_ARRAY' },
    holds: (value) => value instanceof Uint8Array,
    store: (value) => value,
  },
  { element: { type: 'BYTE_ARRAY', converted_type: 'UTF8' }, holds: () => true, store: toText },
];

/** A kept column of a Parquet file. It sees all its values before it names its type. */
export class KeptColumn {
  private types = TYPES;
  private isEmpty = true;

  constructor(readonly name: string) {}

  see(value: unknown): void {
    if (value === null) return;
    this.isEmpty = false;
    if (!this.types.every((type) => type.holds(value))) {
      this.types = this.types.filter((type) => type.holds(value));
    }
  }

  get element(): SchemaElement {
    const type = this.isEmpty ? TYPES.at(-1) : this.types[0];
    return { name: this.name, repetition_type: 'OPTIONAL', ...type?.element };
  }

  store(value: unknown): unknown {
    return value === null ? null : this.types[0].store(value as never);
  }
}
