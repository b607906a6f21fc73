// The fused kernels of the backends whose data is in main memory: cpu, wasm and tensorflow.
import * as tf from '@tensorflow/tfjs';
import { FlatGeometry } from '../../../geometry/flat.js';
import { checkSamples, readSamples, sampleRow } from '../../../samples/format.js';
import { activeKernel, makeKernel } from '../../../kernels/choice.js';
import { DistanceKernel } from '../../../kernels/cpu/distance.js';
import { Plan } from '../../../kernels/cpu/plan.js';
import { TileKernel } from '../../../kernels/cpu/tiles.js';
import type { Kernel } from '../../../kernels/kernel.js';
import { GeoDistance, GeoDistanceGrad, GeoTiles } from '../../../kernels/signatures.js';
import type { DistanceAttrs, TilesAttrs } from '../../../kernels/signatures.js';
import { stackRows } from '../../../encoders/stack.js';
import { ContentCache } from './host-cache.js';

const measurers = new ContentCache<Kernel>();
const trackers = new ContentCache<DistanceKernel>();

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
  const { chords, signed, rate, floor } = attrs;
  const decay = rate ? { layers: 1, scales: 1, rates: [rate], floor } : null;
  const settings = [activeKernel(), chords, signed, rate, floor];
  const kernel = measurers.get(settings, [read(points)], ([copy]) =>
    makeKernel(copy, attrs, decay),
  );
  const rowAt = readRows(samples);
  return stackRows(samples.shape[0], points.shape[0], (row) => kernel.run(rowAt(row)));
}

function distanceGrad({ samples, points, dy }: Inputs, attrs: DistanceAttrs): tf.Tensor[] {
  // Only WebAssembly notes which edge is nearest.
  const kernel = trackers.get(
    [attrs.chords, attrs.signed],
    [read(points)],
    ([copy]) => new DistanceKernel(new Plan(copy), attrs),
  );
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
