// The fused kernels of the backends whose data is in main memory: cpu, wasm and tensorflow.
import * as tf from '@tensorflow/tfjs';
import { FlatGeometry } from '../../../geometry/flat.js';
import { checkSamples, readSamples, sampleRow } from '../../../samples/format.js';
import { DistanceKernel } from '../../../kernels/cpu/distance.js';
import { Plan } from '../../../kernels/cpu/plan.js';
import { ProximityKernel } from '../../../kernels/cpu/proximity.js';
import { TileKernel } from '../../../kernels/cpu/tiles.js';
import { GeoDistance, GeoDistanceGrad, GeoTiles } from '../../../kernels/signatures.js';
import type { DistanceAttrs, TilesAttrs } from '../../../kernels/signatures.js';
import { stackRows } from '../../../encoders/stack.js';

/** Enough for a model with several layers, each with its own reference points. */
const CACHED_PLANS = 4;
/** The most recently used first. */
const plans: Plan[] = [];

export function hostKernels(backendName: string): tf.KernelConfig[] {
  const kernels = { [GeoDistance]: distance, [GeoDistanceGrad]: distanceGrad, [GeoTiles]: tiles };
  return Object.entries(kernels).map(([kernelName, kernel]) => ({
    kernelName,
    backendName,
    kernelFunc: ({ inputs, attrs }) =>
      kernel(inputs as Inputs, attrs as DistanceAttrs & TilesAttrs),
  }));
}

type Inputs = { samples: tf.Tensor3D; points: tf.Tensor2D; tiles: tf.Tensor2D; dy: tf.Tensor2D };

function distance({ samples, points }: Inputs, attrs: DistanceAttrs): tf.Tensor {
  const plan = planFor(read(points));
  const rowAt = readRows(samples);
  const decay = { layers: 1, scales: 1, rates: [attrs.rate], floor: attrs.floor };
  const kernel = attrs.rate
    ? new ProximityKernel(plan, attrs, decay)
    : new DistanceKernel(plan, attrs);
  return stackRows(samples.shape[0], points.shape[0], (row) => kernel.run(rowAt(row)));
}

function distanceGrad({ samples, points, dy }: Inputs, attrs: DistanceAttrs): tf.Tensor[] {
  const kernel = new DistanceKernel(planFor(read(points)), attrs);
  const rowAt = readRows(samples);
  const weights = read(dy);
  const [rows, n] = samples.shape;
  const dSamples = new Float32Array(samples.size);
  const dPoints = new Float32Array(points.size);
  for (let row = 0; row < rows; row++) {
    const dRow = dSamples.subarray(3 * n * row);
    kernel.addGradients(rowAt(row), weights.subarray(row * points.shape[0]), dRow, dPoints);
  }
  return [tf.tensor(dSamples, samples.shape), tf.tensor(dPoints, points.shape)];
}

function tiles({ samples, tiles }: Inputs, { columns }: TilesAttrs): tf.Tensor {
  const boxes = read(tiles);
  const size = tiles.shape[0];
  // The first tile's lower edge, and then every tile's upper edge.
  const lines = (axis: number, count: number, step: number): Float64Array =>
    new Float64Array(count + 1).map((_, i) => boxes[i ? 4 * (i - 1) * step + 2 + axis : axis]);
  const kernel = new TileKernel({
    xs: lines(0, columns, 1),
    ys: lines(1, size / columns, columns),
  });
  const rowAt = readRows(samples);
  const flat = new FlatGeometry(Infinity);
  return stackRows(samples.shape[0], size, (row) => {
    readSamples(rowAt(row), flat);
    return kernel.run(flat);
  });
}

function read(tensor: tf.Tensor): Float32Array {
  return tf.backend().readSync(tensor.dataId) as Float32Array;
}

function readRows(samples: tf.Tensor3D): (row: number) => Float32Array {
  const data = read(samples);
  return (row) => {
    const found = sampleRow(data, samples.shape[1], row);
    checkSamples(found, row);
    return found;
  };
}

/** Layers make their points anew for each batch, so plans are recognised by content. */
function planFor(points: Float32Array): Plan {
  const index = plans.findIndex((plan) => isSame(plan.points, points));
  const plan = index < 0 ? new Plan(points.slice()) : plans.splice(index, 1)[0];
  plans.length = Math.min(plans.unshift(plan), CACHED_PLANS);
  return plan;
}

function isSame(a: Float32Array, b: Float32Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
