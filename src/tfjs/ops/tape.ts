import * as tf from '@tensorflow/tfjs';

/** The part of tfjs's engine that `tf.customGrad` is built on. */
interface Engine {
  runKernelFunc(op: {
    inputs: tf.NamedTensorMap;
    forwardFunc(backend: unknown, save: tf.GradSaveFunc): tf.Tensor;
    backwardsFunc(dy: tf.Tensor, saved: tf.Tensor[]): Record<string, () => tf.Tensor>;
  }): tf.Tensor;
}

/**
 * Runs `forward` as one step on the gradient tape, so that none of its intermediates are kept.
 * Unlike with `tf.customGrad`, an input's gradient is computed only if something needs it.
 */
export function recordOp<Inputs extends tf.NamedTensorMap>(
  inputs: Inputs,
  forward: () => tf.Tensor,
  gradient: (by: keyof Inputs, dy: tf.Tensor, inputs: Inputs, output: tf.Tensor) => tf.Tensor,
): tf.Tensor {
  const names = Object.keys(inputs);
  return (tf.engine() as unknown as Engine).runKernelFunc({
    inputs,
    forwardFunc(_backend, save) {
      const output = forward();
      save([output, ...Object.values(inputs)]);
      return output;
    },
    backwardsFunc(dy, [output, ...list]) {
      const saved = Object.fromEntries(names.map((name, i) => [name, list[i]])) as Inputs;
      return Object.fromEntries(names.map((by) => [by, () => gradient(by, dy, saved, output)]));
    },
  });
}

/** Runs `forward` as a step with no inputs, so that no gradient is taken through its result. */
export function offTape(forward: () => tf.Tensor): tf.Tensor {
  return recordOp({}, forward, (_by, dy) => dy);
}
