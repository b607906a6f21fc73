// Arithmetic on four points at once, whose x, y and z are each a vector.

export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(ax, bx), f32x4.mul(ay, by)), f32x4.mul(az, bz));
}

/** The product with the one x, y, z at an address. */
export function dotWith(at: usize, x: v128, y: v128, z: v128): v128 {
  return dot(x, y, z, v128.load32_splat(at), v128.load32_splat(at, 4), v128.load32_splat(at, 8));
}

/** The square of the chord to the one x, y, z at an address. */
export function squareTo(at: usize, x: v128, y: v128, z: v128): v128 {
  const dx = f32x4.sub(x, v128.load32_splat(at));
  const dy = f32x4.sub(y, v128.load32_splat(at, 4));
  const dz = f32x4.sub(z, v128.load32_splat(at, 8));
  return dot(dx, dy, dz, dx, dy, dz);
}

/** How far the points are outside a ball, which is x, y, z and a radius. Inside, it is negative. */
export function gapTo(ball: usize, x: v128, y: v128, z: v128): v128 {
  return f32x4.sub(f32x4.sqrt(squareTo(ball, x, y, z)), v128.load32_splat(ball, 12));
}

/** One step of a polynomial. */
export function step(sum: v128, x: v128, coefficient: v128): v128 {
  return f32x4.add(f32x4.mul(sum, x), coefficient);
}
