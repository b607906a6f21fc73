// What the composed version and the shaders share. A GPU's own sine and arctangent may have only
// four digits, which on the Earth is kilometres, so both use polynomials. Highest powers come first.

/** sin(x) / x and cos(x) in x², up to 45°. */
export const SINE: readonly number[] = [1 / 362880, -1 / 5040, 1 / 120, -1 / 6, 1];
export const COSINE: readonly number[] = [-1 / 3628800, 1 / 40320, -1 / 720, 1 / 24, -1 / 2, 1];
/** atan(x) / x in x², up to 1, within 1e-7. */
export const ARCTANGENT: readonly number[] = [
  -4.66841027e-3, 2.41649048e-2, -5.93652886e-2, 9.90596724e-2, -1.40165356e-1, 1.99692258e-1,
  -3.33319589e-1, 9.99999898e-1,
];

/** Added to a ring's turns before they are rounded, so that one that halves the globe holds its left. */
export const LEFT_BIAS = 1e-4;

/** The squared tangent of half the angle to nothing at all. That to an antipode is at most 4e20. */
export const NOWHERE = 1e30;
/** The least square of a chord that is divided by. */
export const TINY = 1e-20;
