import * as tf from '@tensorflow/tfjs';
import type { BackendWasm } from '@tensorflow/tfjs-backend-wasm';
import { OptionError } from '../../errors.js';
import { fuseAdam } from './adam.js';
import { checkInternals } from './internals.js';
import { addKernel, onFloats, type Kernel } from './kernel.js';
import { arithmetic, relu, step } from './kernels/arithmetic.js';
import { batchMatMul } from './kernels/batch-mat-mul.js';
import { batchNorm } from './kernels/batch-norm.js';
import { cast } from './kernels/cast.js';
import { comparison } from './kernels/comparison.js';
import { conv2dBackpropFilter } from './kernels/conv2d-backprop-filter.js';
import { conv2dBackpropInput } from './kernels/conv2d-backprop-input.js';
import { conv2d } from './kernels/conv2d.js';
import { depthwise, depthwiseBackpropFilter, depthwiseBackpropInput } from './kernels/depthwise.js';
import { fused } from './kernels/fused.js';
import { gather } from './kernels/gather.js';
import { identity } from './kernels/identity.js';
import { avgPoolGrad, maxPoolGrad } from './kernels/pool-gradients.js';
import { avgPool, maxPool } from './kernels/pool.js';
import { prelu } from './kernels/prelu.js';
import { max, mean, sum } from './kernels/reduction.js';
import { tile } from './kernels/tile.js';
import { unsortedSegmentSum } from './kernels/unsorted-segment-sum.js';

function addKernels(): void {
  const kernels: Record<string, Kernel> = {
    [tf.Add]: arithmetic('add'),
    [tf.AvgPool]: avgPool,
    [tf.AvgPoolGrad]: avgPoolGrad,
    [tf.BatchMatMul]: batchMatMul,
    [tf.Cast]: cast,
    [tf.Conv2D]: conv2d,
    [tf.Conv2DBackpropFilter]: onFloats(conv2dBackpropFilter),
    [tf.Conv2DBackpropInput]: onFloats(conv2dBackpropInput),
    [tf.DepthwiseConv2dNative]: depthwise,
    [tf.DepthwiseConv2dNativeBackpropFilter]: depthwiseBackpropFilter,
    [tf.DepthwiseConv2dNativeBackpropInput]: depthwiseBackpropInput,
    [tf.Equal]: comparison('equal'),
    [tf.FusedBatchNorm]: batchNorm,
    [tf.FusedConv2D]: fused(tf.Conv2D),
    [tf.FusedDepthwiseConv2D]: fused(tf.DepthwiseConv2dNative),
    [tf._FusedMatMul]: fused(tf.BatchMatMul),
    [tf.GatherV2]: gather,
    [tf.Greater]: comparison('greater'),
    [tf.GreaterEqual]: comparison('greaterEqual'),
    [tf.Identity]: identity,
    [tf.Less]: comparison('greater', { swapped: true }),
    [tf.LessEqual]: comparison('greaterEqual', { swapped: true }),
    [tf.Max]: max,
    [tf.MaxPool]: maxPool,
    [tf.MaxPoolGrad]: maxPoolGrad,
    [tf.Mean]: mean,
    [tf.Multiply]: arithmetic('multiply'),
    [tf.Prelu]: prelu,
    [tf.RealDiv]: arithmetic('divide'),
    [tf.Relu]: relu,
    [tf.Step]: step,
    [tf.Sub]: arithmetic('subtract'),
    [tf.Sum]: sum,
    [tf.Tile]: tile,
    [tf.UnsortedSegmentSum]: unsortedSegmentSum,
  };
  for (const [name, kernel] of Object.entries(kernels)) addKernel(name, kernel);
}

let isEnabled = false;

/**
 * Switches tfjs to its wasm backend, which must be loaded, and adds the kernels that training lacks
 * there or finds slow. Other backends are not changed, and a second call only switches.
 */
export async function enableWasmTraining(): Promise<void> {
  if (!tf.findBackendFactory('wasm') || !(await tf.setBackend('wasm'))) {
    const message = 'The wasm backend did not start. Load @tensorflow/tfjs-backend-wasm first';
    throw new OptionError('INVALID_ARGUMENT', message);
  }
  if (isEnabled) return;
  checkInternals(tf.backend() as BackendWasm);
  isEnabled = true;
  addKernels();
  fuseAdam();
}
