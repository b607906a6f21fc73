// AssemblyScript.
import { put } from './vector';

/**
 * Zero for what is nearly subnormal. The moments of a unit that gets no gradient decay for ever, and
 * many processors take a hundred times as long over subnormal numbers.
 */
function flush(x: v128): v128 {
  return v128.andnot(x, f32x4.lt(f32x4.abs(x), f32x4.splat(1e-32)));
}

/** One step of Adam. `rate` and `scale` hold the corrections for the bias of the two moments. */
export function adam(
  size: usize,
  gradient: usize,
  value: usize,
  first: usize,
  second: usize,
  newValue: usize,
  newFirst: usize,
  newSecond: usize,
  beta1: f64,
  beta2: f64,
  rate: f32,
  scale: f32,
  epsilon: f32,
): void {
  const keep1 = f32x4.splat(beta1 as f32);
  const keep2 = f32x4.splat(beta2 as f32);
  const take1 = f32x4.splat((1 - beta1) as f32);
  const take2 = f32x4.splat((1 - beta2) as f32);
  const rates = f32x4.splat(rate);
  const scales = f32x4.splat(scale);
  const epsilons = f32x4.splat(epsilon);
  for (let i: usize = 0; i < size; i += 16) {
    const g = v128.load(gradient + i);
    const m = flush(f32x4.add(f32x4.mul(v128.load(first + i), keep1), f32x4.mul(g, take1)));
    const square = f32x4.mul(f32x4.mul(g, g), take2);
    const v = flush(f32x4.add(f32x4.mul(v128.load(second + i), keep2), square));
    const step = f32x4.div(m, f32x4.add(f32x4.sqrt(f32x4.mul(v, scales)), epsilons));
    put(newValue + i, f32x4.sub(v128.load(value + i), f32x4.mul(step, rates)), size - i);
    put(newFirst + i, m, size - i);
    put(newSecond + i, v, size - i);
  }
}
