// AssemblyScript. Widths are whole vectors.

/** 1 / (1 + e^-x). The power of 2 is split into a whole part and a polynomial of the rest. */
function sigmoid(x: v128): v128 {
  const one = f32x4.splat(1);
  const free = f32x4.mul(x, f32x4.splat(-1.44269504));
  const power = f32x4.pmin(f32x4.pmax(free, f32x4.splat(-30)), f32x4.splat(30));
  // Adding this rounds to a whole number, which then stands in the low bits.
  const magic = f32x4.splat(12583039);
  const rounded = f32x4.add(power, magic);
  const rest = f32x4.sub(power, f32x4.sub(rounded, magic));
  let sum = f32x4.add(f32x4.mul(rest, f32x4.splat(1.33336e-3)), f32x4.splat(9.67634e-3));
  sum = f32x4.add(f32x4.mul(rest, sum), f32x4.splat(5.550411e-2));
  sum = f32x4.add(f32x4.mul(rest, sum), f32x4.splat(2.4022107e-1));
  sum = f32x4.add(f32x4.mul(rest, sum), f32x4.splat(6.9314718e-1));
  sum = f32x4.add(f32x4.mul(rest, sum), one);
  return f32x4.div(one, f32x4.add(one, f32x4.mul(sum, i32x4.shl(rounded, 23))));
}

/** Adds the bias, applies ReLU or swish and any dropout mask, in place. It notes each slope. */
export function activate(
  values: usize,
  slopes: usize,
  size: usize,
  bias: usize,
  width: usize,
  isSwish: bool,
  mask: usize,
): void {
  const one = f32x4.splat(1);
  for (let row: usize = 0; row < size; row += width) {
    for (let j: usize = 0; j < width; j += 16) {
      const x = f32x4.add(v128.load(values + row + j), v128.load(bias + j));
      const kept = mask ? v128.load(mask + row + j) : one;
      const gate = isSwish ? sigmoid(x) : v128.and(one, f32x4.gt(x, f32x4.splat(0)));
      const y = f32x4.mul(x, gate);
      const slope = isSwish ? f32x4.add(gate, f32x4.mul(y, f32x4.sub(one, gate))) : gate;
      v128.store(values + row + j, f32x4.mul(y, kept));
      v128.store(slopes + row + j, f32x4.mul(slope, kept));
    }
  }
}

/** Takes a gradient back through `activate`, in place, and adds its columns' sums to the bias's. */
export function activateGradient(
  gradient: usize,
  slopes: usize,
  size: usize,
  bias: usize,
  width: usize,
): void {
  for (let row: usize = 0; row < size; row += width) {
    for (let j: usize = 0; j < width; j += 16) {
      const g = f32x4.mul(v128.load(gradient + row + j), v128.load(slopes + row + j));
      v128.store(gradient + row + j, g);
      v128.store(bias + j, f32x4.add(v128.load(bias + j), g));
    }
  }
}

/** Makes each value `factor * value + offset`, up to the end of the last vector. */
export function rescale(values: usize, size: usize, factor: f32, offset: f32): void {
  for (const end = values + size; values < end; values += 16) {
    const scaled = f32x4.mul(v128.load(values), f32x4.splat(factor));
    v128.store(values, f32x4.add(scaled, f32x4.splat(offset)));
  }
}
