// Runs the same work on the cpu and wasm backends. It also runs in Chromium.
import * as tf from '@tensorflow/tfjs';
import { randomLcg } from 'd3-random';

/** Quarters from -2 to 2, so that there are ties and zeros, and short sums are exact. */
export function quarters(shape, seed) {
  const random = randomLcg(seed);
  const size = tf.util.sizeFromShape(shape);
  return tf.tensor(
    Float32Array.from({ length: size }, () => Math.floor(17 * random()) / 4 - 2),
    shape,
  );
}

async function resultsOn(backend, work) {
  await tf.setBackend(backend);
  tf.engine().startScope();
  try {
    const tensors = [await work()].flat();
    return tensors.map((x) => ({ kind: `${x.dtype}[${x.shape}]`, values: x.dataSync() }));
  } finally {
    tf.engine().endScope();
  }
}

/** Throws unless `work` gives the same tensors on both backends. */
export async function assertSameAsCpu(work, tolerance = 1e-5) {
  const expected = await resultsOn('cpu', work);
  const actual = await resultsOn('wasm', work);
  expected.forEach(({ kind, values }, i) => {
    if (actual[i].kind !== kind) throw new Error(`Result ${i} is ${actual[i].kind}, not ${kind}`);
    values.forEach((value, j) => {
      const got = actual[i].values[j];
      const room = Number.isFinite(value) ? tolerance * Math.max(1, Math.abs(value)) : 0;
      if (Object.is(got, value) || Math.abs(got - value) <= room) return;
      throw new Error(`Value ${j} of result ${i}, ${kind}, is ${got} on wasm and ${value} on cpu`);
    });
  });
}

/** Compares the value of `f` on tensors of some shapes. */
export function assertSameValue(f, shapes, tolerance) {
  return assertSameAsCpu(() => f(...shapes.map((shape, i) => quarters(shape, i + 1))), tolerance);
}

/** Compares the value of `f`, in and out of training, and its gradient for each argument. */
export function assertSameGradients(f, shapes, tolerance) {
  const withGradients = (...inputs) => {
    const y = f(...inputs);
    const { value, grads } = tf.valueAndGrads(f)(inputs, quarters(y.shape, 99));
    return [y, value, ...grads];
  };
  return assertSameValue(withGradients, shapes, tolerance);
}
