// Arrow's values in the forms that Parquet's take. flechette would round times, and trusts offsets.
import { Type } from '@uwdata/flechette';
import type { Batch as Values, Column, DataType } from '@uwdata/flechette';
import { LIMITS } from '../../../limits.js';
import type { ColumnType } from '../../columns/column-types.js';
import { decimalOf, timestampText } from '../../columns/exact-text.js';
import { narrow } from '../../text/json.js';

/** With these, flechette leaves counts as they are stored. */
export const EXACT = { useBigInt: true, useDecimalInt: true };

export function typeOf(type: DataType): ColumnType {
  switch (type.typeId) {
    case Type.Dictionary:
      return typeOf(type.dictionary);
    case Type.Int:
      return type.bitWidth === 64 && !type.signed ? 'uint64' : 'int64';
    case Type.Duration:
      return 'int64';
    case Type.Decimal:
      return type.scale === 0 && type.precision <= 18 ? 'int64' : 'string';
    case Type.Float:
      return 'double';
    case Type.Bool:
      return 'boolean';
    case Type.Binary:
    case Type.LargeBinary:
    case Type.FixedSizeBinary:
    case Type.BinaryView:
      return 'bytes';
    case Type.Date:
      return 'date';
    case Type.Timestamp:
      return 'datetime';
    default:
      return 'string';
  }
}

export function valueAt(column: Values<unknown>, index: number): unknown {
  const { type, values, offsets, children } = column;
  check(index < column.length);
  if (type.typeId === Type.Null || (column.nullCount > 0 && !column.isValid(index))) return null;
  const [start, end] = offsets ? [Number(offsets[index]), Number(offsets[index + 1])] : [0, 0];
  switch (type.typeId) {
    case Type.List:
    case Type.LargeList:
      return listOf(children[0], start, end);
    case Type.ListView:
    case Type.LargeListView:
      return listOf(children[0], start, start + Number(column.sizes[index]));
    case Type.FixedSizeList:
      return listOf(children[0], index * type.stride, (index + 1) * type.stride);
    case Type.Map:
      return Object.fromEntries(
        listOf(children[0], start, end).map((pair) => Object.values(pair as object)),
      );
    case Type.Struct:
      return Object.fromEntries(
        type.children.map(({ name }, i) => [name, valueAt(children[i], index)]),
      );
    case Type.Dictionary: {
      let key = Number(values[index]);
      const { data } = (column as unknown as { dictionary: Column<unknown> }).dictionary;
      const part = data.find(({ length }) => key < length || ((key -= length), false));
      check(part !== undefined && key >= 0);
      return valueAt(part as Values<unknown>, key);
    }
    case Type.Timestamp:
      return timestampText(BigInt(values[index]), 3 * type.unit, type.timezone ? 'Z' : '');
    case Type.Time:
      return timestampText(BigInt(values[index]), 3 * type.unit).slice(11);
    case Type.Date:
      return timestampText(BigInt(column.at(index) as number), 3).split('T')[0];
    case Type.Decimal:
      return plain(decimalOf(BigInt(column.at(index) as bigint), type.scale));
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Binary:
    case Type.LargeBinary:
      check(start >= 0 && start <= end && end <= values.length);
  }
  return plain(column.at(index));
}

function plain(value: unknown): unknown {
  check(value !== undefined);
  if (typeof value === 'bigint') return narrow(value);
  // A view would keep its whole record batch alive, and take it along to other threads.
  return value instanceof Uint8Array ? new Uint8Array(value) : value;
}

function listOf(items: Values<unknown>, start: number, end: number): unknown[] {
  check(
    start >= 0 && start <= end && end <= items.length && end - start <= LIMITS.verticesPerGeometry,
  );
  const list = [];
  for (let i = start; i < end; i++) list.push(valueAt(items, i));
  return list;
}

function check(isInside: boolean): void {
  if (!isInside) throw new Error('a value lies outside its column');
}
