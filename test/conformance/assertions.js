// Assertions and tensor reads that work in browsers and on every backend.
import * as tf from '@tensorflow/tfjs';

export function ok(condition, message) {
  if (!condition) throw new Error(message);
}

/** Compares numbers, nested to any depth. NaN is never close. */
export function close(actual, expected, tolerance, label = 'values') {
  const flatten = (x) => (typeof x === 'object' ? Array.from(x).flatMap(flatten) : [Number(x)]);
  const [got, wanted] = [flatten(actual), flatten(expected)];
  ok(got.length === wanted.length, `${label}: ${got.length} numbers, expected ${wanted.length}`);
  const i = got.findIndex((value, k) => !(Math.abs(value - wanted[k]) <= tolerance));
  ok(i < 0, `${label}[${i}] is ${got[i]}, expected ${wanted[i]} within ${tolerance}`);
}

/** The data of the tensor that `make` returns. Everything it made is disposed of. */
export async function read(make) {
  const tensor = tf.tidy(make);
  const values = await tensor.data();
  tensor.dispose();
  return values;
}

export function applyLayer(layer, geometries, options) {
  return read(() => layer.apply(layer.densify(geometries, options)));
}

export async function withKernels(kind, task) {
  tf.env().set('GEO_FUSED_KERNELS', kind === 'fused');
  try {
    return await task();
  } finally {
    tf.env().set('GEO_FUSED_KERNELS', true);
  }
}
