import { GeometryError } from 'tfjs-geo-encodings';

const LONGEST = 80;

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** Four digits, or all those before the point. */
export function rounded(value: number): string {
  const digits = Math.abs(value) < 1000 ? { maximumSignificantDigits: 4 } : {};
  return value.toLocaleString('en', { maximumFractionDigits: 0, ...digits });
}

/** Any cell of a file. It is `''` for a missing one. */
export function cellText(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return value.toJSON() ?? '';
  if (ArrayBuffer.isView(value)) return counted(value.byteLength, 'byte');
  if (typeof value !== 'object') return String(value);
  return JSON.stringify(value, (_, leaf) => (typeof leaf === 'bigint' ? String(leaf) : leaf));
}

export function shortened(text: string): string {
  return text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text;
}

/** The page shows one geometry at a time, so its row is left out. */
export function describeError(error: unknown): string {
  if (error instanceof GeometryError)
    return error.place ? `at ${error.place}, ${error.reason}` : error.reason;
  return error instanceof Error ? error.message : String(error);
}
