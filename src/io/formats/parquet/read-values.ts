// Parquet's annotated types, as values that lose nothing: a Date or a float would round them.
import type { SchemaElement, SchemaTree } from 'hyparquet';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import type { ColumnType } from '../../columns/column-types.js';
import { decimalOf, timestampText } from '../../columns/exact-text.js';
import { parseWholeJson } from '../../text/json.js';

const DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };

const same = (bytes: Uint8Array): Uint8Array => bytes;

/** For the library. Geometries stay WKB, which is read strictly later. Times become ISO text. */
export function parsersOf({ logical_type: type }: SchemaElement): typeof DEFAULT_PARSERS {
  const zone = type?.type === 'TIMESTAMP' && type.isAdjustedToUTC ? 'Z' : '';
  return {
    ...DEFAULT_PARSERS,
    jsonFromBytes: (bytes) => bytes && parseWholeJson(Buffer.from(bytes).toString()),
    geometryFromBytes: same,
    geographyFromBytes: same,
    dateFromDays: (days) => timestampText(86400n * BigInt(days), 0).split('T')[0],
    timestampFromMilliseconds: (ticks) => timestampText(ticks, 3, zone),
    timestampFromMicroseconds: (ticks) => timestampText(ticks, 6, zone),
    timestampFromNanoseconds: (ticks) => timestampText(ticks, 9, zone),
  };
}

/** For the types that the library rounds, refuses or leaves as counts: reads a stored value. */
export function ownReaderOf(element: SchemaElement): ((stored: never) => unknown) | null {
  const { converted_type: converted = '', logical_type: type, scale = 0 } = element;
  if (converted === 'DECIMAL') return (stored) => decimalOf(integerOf(stored), scale);
  if (converted === 'INTERVAL') return interval;
  const unit = type?.type === 'TIME' ? type.unit : /^TIME_(MILLIS|MICROS)$/.exec(converted)?.[1];
  if (!unit) return null;
  return (stored) => timestampText(BigInt(stored), DIGITS[unit as keyof typeof DIGITS]).slice(11);
}

function interval(bytes: Uint8Array): string {
  const [months, days, milliseconds] = new Uint32Array(new Uint8Array(bytes).buffer);
  return `P${months}M${days}DT${milliseconds / 1000}S`;
}

function integerOf(stored: Uint8Array | number | bigint): bigint {
  if (!(stored instanceof Uint8Array)) return BigInt(stored);
  return BigInt.asIntN(8 * stored.length, BigInt(`0x0${Buffer.from(stored).toString('hex')}`));
}

/** The type in which a column's values come out of the readers above. */
export function typeOf({ element, children }: SchemaTree): ColumnType {
  const { type, converted_type, logical_type: logical, scale = 0, precision = 0 } = element;
  const kind = logical?.type ?? converted_type ?? '';
  if (children.length > 0 || element.repetition_type === 'REPEATED') return 'string';
  if (kind === 'DECIMAL') return scale === 0 && precision <= 18 ? 'int64' : 'string';
  if (type === 'BOOLEAN') return 'boolean';
  if (type === 'FLOAT' || type === 'DOUBLE' || kind === 'FLOAT16') return 'double';
  if (type?.endsWith('BYTE_ARRAY')) return /^(GEO|$)/.test(kind) ? 'bytes' : 'string';
  if (kind === 'DATE') return 'date';
  if (type === 'INT96' || kind.startsWith('TIMESTAMP')) return 'datetime';
  if (!/^(U?INT_|INTEGER|$)/.test(kind)) return 'string';
  const isUnsigned = logical?.type === 'INTEGER' ? !logical.isSigned : kind === 'UINT_64';
  return type === 'INT64' && isUnsigned ? 'uint64' : 'int64';
}
