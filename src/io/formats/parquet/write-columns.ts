import type { ParquetWriter } from 'hyparquet-writer';
import type { ColumnType } from '../../columns/column-types.js';
import { toText } from '../../columns/cells.js';
import { TypedColumn } from '../../output/typed-column.js';

export type SchemaElement = ParquetWriter['schema'][number];
export type ColumnMetaData = NonNullable<
  ParquetWriter['row_groups'][number]['columns'][number]['meta_data']
>;

type Storage = [element: Partial<SchemaElement>, store: (value: never) => unknown];

const TEXT: Storage = [{ type: 'BYTE_ARRAY', converted_type: 'UTF8' }, toText];
/** How the values of each type are stored. */
const STORAGE: Record<ColumnType, Storage> = {
  int64: [{ type: 'INT64' }, BigInt],
  uint64: [{ type: 'INT64', converted_type: 'UINT_64' }, BigInt],
  double: [{ type: 'DOUBLE' }, Number],
  boolean: [{ type: 'BOOLEAN' }, Boolean],
  bytes: [{ type: 'BYTE_ARRAY' }, (value) => value],
  date: TEXT,
  datetime: TEXT,
  string: TEXT,
};

/** A column of a Parquet file. */
export class KeptColumn extends TypedColumn {
  get element(): SchemaElement {
    return { name: this.name, repetition_type: 'OPTIONAL', ...STORAGE[this.type][0] };
  }

  store(values: unknown[]): unknown[] {
    const [, store] = STORAGE[this.type];
    return values.map((value) =>
      value === null || value === undefined ? null : store(value as never),
    );
  }
}
