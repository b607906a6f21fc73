/** The most characters that `writeFloat` writes, as in `1.17549435e-38`. */
export const FLOAT_WIDTH = 14;

const POWERS = Array.from({ length: 64 }, (_, i) => Number(`1e${i}`));
const [ZERO, POINT, MINUS, E] = [...'0.-e'].map((character) => character.charCodeAt(0));

/**
 * Writes a value of an encoding, from 0 to 2, and returns where it ends. Nine digits bring any
 * float32 back exactly. They are made here because `toPrecision` would take most of a run's time.
 */
export function writeFloat(value: number, bytes: Uint8Array, start: number): number {
  let at = start;
  if (value === 0 || value === 1) {
    bytes[at] = ZERO + value;
    return at + 1;
  }
  let exponent = Math.max(0, -Math.floor(Math.log10(value)));
  let digits = Math.round(value * POWERS[8 + exponent]);
  if (digits >= 1e9) [digits, exponent] = [Math.round(digits / 10), exponent - 1];

  const isPlain = exponent > 0 && exponent <= 4;
  if (isPlain) {
    bytes[at++] = ZERO;
    bytes[at++] = POINT;
    for (let i = 1; i < exponent; i++) bytes[at++] = ZERO;
  } else {
    at++;
  }
  for (let i = 8, rest = digits | 0; i >= 0; i--) {
    const next = (rest / 10) | 0;
    bytes[at + i] = ZERO + rest - 10 * next;
    rest = next;
  }
  if (!isPlain) {
    bytes[start] = bytes[at];
    bytes[at] = POINT;
  }
  at += 9;
  while (bytes[at - 1] === ZERO) at--;
  if (bytes[at - 1] === POINT) at--;
  if (exponent > 4) {
    bytes[at++] = E;
    bytes[at++] = MINUS;
    if (exponent >= 10) bytes[at++] = ZERO + ((exponent / 10) | 0);
    bytes[at++] = ZERO + (exponent % 10);
  }
  return at;
}
