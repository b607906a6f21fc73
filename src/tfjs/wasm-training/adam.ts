// tfjs's Adam runs fourteen kernels over each weight. On the wasm backend, this runs one.
import * as tf from '@tensorflow/tfjs';
import { addKernel, areFloats, type Kernel } from './kernel.js';

const ADAM_STEP = 'GeoAdamStep';
/** Our step takes a second moment under 1e-32 for zero. Only a larger epsilon than this hides that. */
const MIN_EPSILON = 1e-10;

type Attrs = Record<'beta1' | 'beta2' | 'rate' | 'scale' | 'epsilon', number>;
type Moments = { originalName: string; variable: tf.Variable }[];
type Gradients = Parameters<tf.AdamOptimizer['applyGradients']>[0];

/** The private state of `tf.AdamOptimizer`, from which it saves and restores itself. */
interface Adam extends Record<'learningRate' | 'beta1' | 'beta2' | 'epsilon', number> {
  accBeta1: tf.Variable;
  accBeta2: tf.Variable;
  accumulatedFirstMoment: Moments;
  accumulatedSecondMoment: Moments;
  incrementIterations(): void;
}

const adamStep: Kernel<Attrs> = (heap, { gradient, value, first, second }, attrs) => {
  const outputs = [value, first, second].map(({ shape }) => heap.output(shape));
  const addresses = [gradient, value, first, second, ...outputs].map((tensor) => heap.at(tensor));
  const { beta1, beta2, rate, scale, epsilon } = attrs;
  heap.run.adam(4 * value.size, ...addresses, beta1, beta2, rate, scale, epsilon);
  return outputs;
};

/** Whether an optimizer keeps its state as that of tfjs 4.22 does. */
export function hasKnownState(optimizer: object): optimizer is Adam {
  const adam = optimizer as Adam;
  return (
    [adam.learningRate, adam.beta1, adam.beta2, adam.epsilon].every(Number.isFinite) &&
    [adam.accBeta1, adam.accBeta2].every((power) => power instanceof tf.Variable) &&
    [adam.accumulatedFirstMoment, adam.accumulatedSecondMoment].every(Array.isArray) &&
    typeof adam.incrementIterations === 'function'
  );
}

/** Takes a step, unless it is the first for some weight, or is unusual in another way. */
function tryStep(adam: object, gradients: Gradients): boolean {
  if (!hasKnownState(adam) || adam.epsilon < MIN_EPSILON) return false;
  const named = Array.isArray(gradients)
    ? gradients
    : Object.entries(gradients).map(([name, tensor]) => ({ name, tensor }));
  const steps = named.map(({ name, tensor }, i) => ({
    gradient: tensor,
    value: tf.engine().registeredVariables[name],
    first: adam.accumulatedFirstMoment[i]?.variable,
    second: adam.accumulatedSecondMoment[i]?.variable,
  }));
  const isUsual = steps.every(({ gradient, value, first, second }) =>
    [value, first, second, gradient ?? value].every(
      (x) => x && areFloats(x) && tf.util.arraysEqual(x.shape, value.shape),
    ),
  );
  if (!isUsual) return false;

  const { learningRate, beta1, beta2, epsilon, accBeta1, accBeta2 } = adam;
  const rate = learningRate / (1 - accBeta1.dataSync()[0]);
  const attrs = { beta1, beta2, rate, scale: 1 / (1 - accBeta2.dataSync()[0]), epsilon };
  tf.tidy(() => {
    for (const inputs of steps.filter(({ gradient }) => gradient)) {
      const outputs = tf.engine().runKernel<tf.Tensor[]>(ADAM_STEP, inputs, attrs);
      [inputs.value, inputs.first, inputs.second].forEach((x, i) => x.assign(outputs[i]));
    }
    accBeta1.assign(tf.mul(accBeta1, beta1));
    accBeta2.assign(tf.mul(accBeta2, beta2));
  });
  adam.incrementIterations();
  return true;
}

export function fuseAdam(): void {
  addKernel(ADAM_STEP, adamStep);
  const { prototype } = tf.AdamOptimizer;
  const stock = prototype.applyGradients;
  prototype.applyGradients = function (gradients): void {
    const isDone = tf.getBackend() === 'wasm' && tryStep(this, gradients);
    if (!isDone) stock.call(this, gradients);
  };
}
