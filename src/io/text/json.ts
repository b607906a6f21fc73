import { LIMITS } from '../../limits.js';

/** Strings come first, so that nothing inside one is matched. */
const NOT_FINITE = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?Infinity|NaN/g;
const NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
/** Marks a string that stands for an integer. No text holds it: it is a noncharacter. */
const INTEGER = '\uFDD0';

/** `JSON.parse`, which also takes the NaN and Infinity that Python and GDAL write, as null. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!/NaN|Infinity/.test(text)) throw error;
    return JSON.parse(withNulls(text));
  }
}

/** Undefined for what is not JSON. */
export function tryParseJson(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

/** Takes the slow way only for text that has a long integer. */
export function parseWholeJson(text: string): unknown {
  return /\d{16}/.test(text) ? parseExactJson(text) : parseJson(text);
}

/** The slow way, in which an integer beyond 2^53 becomes a bigint rather than being rounded. */
export function parseExactJson(text: string): unknown {
  const marked = withNulls(text).replace(NUMBER, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${INTEGER}${token}"` : token,
  );
  return JSON.parse(marked, (_, value) =>
    typeof value === 'string' && /^\uFDD0-?\d+$/.test(value) ? BigInt(value.slice(1)) : value,
  );
}

function withNulls(text: string): string {
  return text.replace(NOT_FINITE, (token) => (token[0] === '"' ? token : 'null'));
}

/** Whether any number or string in a value passes a test. */
export function someLeaf(
  value: unknown,
  test: (leaf: unknown) => boolean,
  depth: number = 0,
): boolean {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return test(value);
  if (depth > LIMITS.nesting) throw new Error(`a value is nested more than ${LIMITS.nesting} deep`);
  return Object.values(value).some((item) => someLeaf(item, test, depth + 1));
}

export function mayBeRounded(leaf: unknown): boolean {
  return typeof leaf === 'number' && Math.abs(leaf) > Number.MAX_SAFE_INTEGER;
}

/** A 64-bit integer as a number, where that loses nothing. */
export function narrow(integer: bigint): number | bigint {
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
}
