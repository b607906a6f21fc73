// Parquet's annotated types, as values that lose nothing: a Date or a float would round them.
import type { SchemaElement } from 'hyparquet';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { check } from './parquet-pages.js';

const DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };

const same = (bytes: Uint8Array): Uint8Array => bytes;

/** For the library. Geometries stay WKB, which is read strictly later. Times become ISO text. */
export function parsersOf({ logical_type: type }: SchemaElement): typeof DEFAULT_PARSERS {
  const zone = type?.type === 'TIMESTAMP' && type.isAdjustedToUTC ? 'Z' : '';
  return {
    ...DEFAULT_PARSERS,
    geometryFromBytes: same,
    geographyFromBytes: same,
    dateFromDays: (days) => timestamp(86400n * BigInt(days), 0).split('T')[0],
    timestampFromMilliseconds: (ticks) => timestamp(ticks, 3, zone),
    timestampFromMicroseconds: (ticks) => timestamp(ticks, 6, zone),
    timestampFromNanoseconds: (ticks) => timestamp(ticks, 9, zone),
  };
}

/** For the types that the library rounds, refuses or leaves as counts: reads a stored value. */
export function ownReaderOf(element: SchemaElement): ((stored: never) => unknown) | null {
  const { converted_type: converted = '', logical_type: type, scale = 0 } = element;
  if (converted === 'DECIMAL') return (stored) => decimal(stored, scale);
  if (converted === 'INTERVAL') return interval;
  const unit = type?.type === 'TIME' ? type.unit : /^TIME_(MILLIS|MICROS)$/.exec(converted)?.[1];
  if (!unit) return null;
  return (stored) => timestamp(BigInt(stored), DIGITS[unit as keyof typeof DIGITS]).slice(11);
}

/** Databases store infinity as the largest count, which is beyond any Date. */
function timestamp(ticks: bigint, digits: number, zone: string = ''): string {
  const perSecond = 10n ** BigInt(digits);
  const part = ((ticks % perSecond) + perSecond) % perSecond;
  const whole = new Date(Number((ticks - part) / perSecond) * 1000).toJSON()?.slice(0, -5);
  if (!whole) return ticks < 0n ? '-infinity' : 'infinity';
  return `${whole}${part === 0n ? '' : `.${String(part).padStart(digits, '0')}`}${zone}`;
}

function interval(bytes: Uint8Array): string {
  const [months, days, milliseconds] = new Uint32Array(new Uint8Array(bytes).buffer);
  return `P${months}M${days}DT${milliseconds / 1000}S`;
}

/** A whole number stays one. A fraction becomes text. */
function decimal(stored: Uint8Array | number | bigint, scale: number): bigint | string {
  check(scale >= 0 && scale < 1000, `a decimal claims ${scale} places`);
  const units =
    stored instanceof Uint8Array
      ? BigInt.asIntN(8 * stored.length, BigInt(`0x0${Buffer.from(stored).toString('hex')}`))
      : BigInt(stored);
  if (scale === 0) return units;
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, '0');
  return `${units < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}
