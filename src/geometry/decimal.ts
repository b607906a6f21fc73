// Reads a number from the middle of a text, to the same bit as `Number`, and makes no string of it.
// There are three ways, each slower than the last. One stands only if its error cannot matter.

/** A string of a longer number is not built here, a character at a time. */
const MAX_LENGTH = 1000;
const PLUS = 43;
const MINUS = 45;
const DOT = 46;
const ZERO = 48;
const LOWER_E = 101;
/** All that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));
/** Under 2^53, below which whole numbers are exact, by more than nine digits. */
const EXACT = 9e15;
/** Splits a double into two halves, whose products are exact (Dekker, 1971). */
const SPLITTER = 2 ** 27 + 1;
/** More than the relative error of three roundings. */
const DOUBT = 2 ** -51;
/** Digits are read four at a time, so some bytes must follow the text. */
const PADDING = 4;

/** jsdom has none. */
const encoder = typeof TextEncoder === 'function' ? new TextEncoder() : null;
const shared = new Uint8Array(2 ** 16);
const sharedView = new DataView(shared.buffer);

/**
 * A byte for each character and then a zero, which hold until the next call. Bytes are read twice
 * as fast as a string is. Any character beyond ASCII gives 128.
 */
export function codesOf(text: string): DataView {
  const { length } = text;
  const codes = length + PADDING <= shared.length ? shared : new Uint8Array(length + PADDING);
  const done = encoder?.encodeInto?.(text, codes);
  if (done?.read !== length || done.written !== length) {
    for (let i = 0; i < length; i++) codes[i] = Math.min(text.charCodeAt(i), 128);
  }
  codes[length] = 0;
  return codes === shared ? sharedView : new DataView(codes.buffer);
}

/**
 * Writes the number at `start` to `out[index]`, and returns where it ends. Returns -1 unless it is
 * spelt as JSON demands, and of a sane length.
 */
export function scanDecimal(
  codes: DataView,
  start: number,
  out: Float64Array,
  index: number,
): number {
  const first = codes.getUint8(start) === MINUS ? start + 1 : start;
  let at = first;
  let whole = 0;
  let digit;
  for (; (digit = codes.getUint8(at) - ZERO) >= 0 && digit <= 9; at++) {
    whole = (Math.imul(whole, 10) + digit) | 0;
  }
  const wholeDigits = at - first;
  if (wholeDigits === 0 || (wholeDigits > 1 && codes.getUint8(first) === ZERO)) return -1;

  let fraction = 0;
  let decimals = 0;
  if (digit === DOT - ZERO) {
    at++;
    for (let count = 4; count === 4; at += count, decimals += count) {
      // Each byte of `four` is a digit, the first lowest, unless its top bit is set in `others`.
      let four = codes.getInt32(at, true) ^ 0x30303030;
      const others = (four | (four + 0x76767676)) & 0x80808080;
      if (others !== 0) {
        count = (31 - Math.clz32(others & -others)) >> 3;
        four = (four << (24 - 8 * count)) << 8;
      }
      const pairs = (Math.imul(four, 10) + (four >> 8)) & 0x00ff00ff;
      fraction = fraction * POWERS[count] + (Math.imul(pairs, (100 << 16) + 1) >>> 16);
    }
    if (decimals === 0) return -1;
  }

  if (wholeDigits <= 9 && decimals <= 22 && (codes.getUint8(at) | 32) !== LOWER_E) {
    const part = fraction / POWERS[decimals];
    const value = whole + part * (1 + DOUBT);
    if (fraction < EXACT && value === whole + part * (1 - DOUBT)) {
      out[index] = first > start ? -value : value;
      return at;
    }
  }
  return scanClosely(codes, start, at, out, index);
}

/** For a number whose digits end at `end`, where an exponent may follow. */
function scanClosely(
  codes: DataView,
  start: number,
  end: number,
  out: Float64Array,
  index: number,
): number {
  if ((codes.getUint8(end) | 32) === LOWER_E) {
    const sign = codes.getUint8(++end);
    if (sign === PLUS || sign === MINUS) end++;
    while (codes.getUint8(end) >= ZERO && codes.getUint8(end) <= ZERO + 9) end++;
  } else {
    const isNegative = codes.getUint8(start) === MINUS;
    const value = valueOfDigits(codes, isNegative ? start + 1 : start, end);
    out[index] = isNegative ? -value : value;
    if (value >= 0) return end;
  }
  if (end - start > MAX_LENGTH) return -1;
  let text = '';
  for (let at = start; at < end; at++) text += String.fromCharCode(codes.getUint8(at));
  out[index] = Number(text);
  return Number.isNaN(out[index]) ? -1 : end;
}

/** In twice a double's precision. Gives -1 beyond 18 digits, or too near a tie to tell. */
function valueOfDigits(codes: DataView, first: number, end: number): number {
  // The first nine digits that count go to `high`, and the others to `low`.
  let high = 0;
  let low = 0;
  let lowDigits = 0;
  let decimals = 0;
  for (let at = first; at < end; at++) {
    const code = codes.getUint8(at);
    if (code === DOT) decimals = end - at - 1;
    else if (high < 1e8) high = 10 * high + code - ZERO;
    else if (++lowDigits > 9) return -1;
    else low = 10 * low + code - ZERO;
  }
  if (decimals > 22) return -1;
  // This is exact, since nine digits times 5^9 need only 51 bits.
  const upper = high * POWERS[lowDigits];
  const power = POWERS[decimals];
  if (upper < EXACT) return (upper + low) / power;
  const quotient = upper / power;
  const a = SPLITTER * quotient;
  const b = SPLITTER * power;
  const a1 = a - (a - quotient);
  const b1 = b - (b - power);
  const a2 = quotient - a1;
  const b2 = power - b1;
  const product = quotient * power;
  const remainder = upper - product - (a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2);
  const rest = (remainder + low) / power;
  const value = quotient + rest * (1 + DOUBT);
  return value === quotient + rest * (1 - DOUBT) ? value : -1;
}
