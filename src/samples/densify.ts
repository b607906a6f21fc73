import * as tf from '@tensorflow/tfjs';
import { LimitError, nameRow } from '../errors.js';
import type { FlatGeometry } from '../geometry/flat.js';
import { listGeometries } from '../geometry/read.js';
import type { Geometries } from '../geometry/read.js';
import { RowReader } from '../geometry/rows.js';
import { Plane } from '../projection/plane.js';
import { LIMITS } from '../limits.js';
import { DENSIFY_KEYS, resolveBatch } from '../options/batch.js';
import type { DensifyOptions, DensifySetsOptions } from '../options/batch.js';
import { PLANE_KEYS, resolvePlane } from '../options/plane.js';
import type { PlaneOptions } from '../options/plane.js';
import { samplerFor } from './arc-sampler.js';
import type { Sampling } from './sampling.js';
import { setReader, widthOf } from './sets.js';
import type { ShapeSet } from './sets.js';

/** A geometry, and its place in the user's input. */
export interface Slot {
  geometry: unknown;
  row: number;
}

/**
 * Turns geometries into point samples, `[batch, n, 3]`, relative to the region's origin. A layer's
 * own `densify` does the same with the layer's options.
 */
export function densify(
  geometries: Geometries,
  options: Omit<PlaneOptions, 'shareFrame'> & DensifyOptions,
): tf.Tensor3D {
  const batch = resolveBatch(options, [...PLANE_KEYS, ...DENSIFY_KEYS]);
  const { bounds, transforms, checks } = new Plane(resolvePlane(options));
  return densifyList(geometries, { bounds, transforms, checks, spacing: null }, batch);
}

export function densifyList(
  geometries: Geometries,
  sampling: Sampling,
  options: Required<DensifySetsOptions>,
): tf.Tensor3D {
  const slots = Array.from(listGeometries(geometries), (geometry, row) => ({ geometry, row }));
  return densifySlots(slots, sampling, options);
}

/** Gives `[batch, shapes, n, 3]`, with empty shapes after the end of each smaller set. */
export function densifySets(
  sets: readonly ShapeSet[],
  sampling: Sampling,
  options: Required<DensifySetsOptions>,
): tf.Tensor4D {
  const shapes = widthOf(sets, options.maxShapes);
  checkBatchSize(sets.length * shapes, options.maxSamples ?? 1);
  const slots = sets.flatMap((set) =>
    Array.from({ length: shapes }, (_, member) => ({ set, row: set.row, member })),
  );
  const read = setReader(sampling, options);
  return tf.tidy(() => {
    const samples = sampleAll(slots, ({ set, member }) => read(set, member), sampling, options);
    return samples.reshape([sets.length, shapes, samples.shape[1], 3]);
  });
}

export function densifySlots(
  slots: readonly Slot[],
  sampling: Sampling,
  options: Required<DensifySetsOptions>,
): tf.Tensor3D {
  const reader = new RowReader(sampling.transforms, options.onInvalid);
  return sampleAll(slots, ({ geometry, row }) => reader.read(geometry, row), sampling, options);
}

function sampleAll<T extends { row: number; member?: number }>(
  slots: readonly T[],
  read: (slot: T) => FlatGeometry,
  sampling: Sampling,
  options: Required<DensifySetsOptions>,
): tf.Tensor3D {
  const { maxSamples } = options;
  checkBatchSize(slots.length, maxSamples ?? 1);
  // Every row is padded to the longest, so each may have only its share of the batch's limit.
  const share = Math.floor(LIMITS.samplesPerBatch / slots.length);
  const limit = Math.min(share, LIMITS.samplesPerGeometry);
  const sampler = samplerFor(sampling, options.spacing ?? sampling.spacing, limit);
  const counts = slots.map((slot) => {
    const { row, member } = slot;
    const count = sampler.append(read(slot), row, member);
    if (maxSamples !== null && count > maxSamples) {
      const message = `${nameRow(row, member)} needs ${count} samples, but maxSamples is ${maxSamples}`;
      throw new LimitError('TOO_MANY_SAMPLES', message);
    }
    return count;
  });

  const n = maxSamples ?? counts.reduce((most, count) => Math.max(most, count), 1);
  const padded = new Float32Array(slots.length * n * 3);
  let from = 0;
  counts.forEach((count, i) =>
    padded.set(sampler.data.subarray(from, (from += 3 * count)), 3 * n * i),
  );
  return tf.tensor3d(padded, [slots.length, n, 3]);
}

export function checkBatchSize(geometries: number, n: number): void {
  if (geometries * n > LIMITS.samplesPerBatch) {
    const message =
      `${geometries} geometries of ${n} samples exceed the limit of ` +
      `${LIMITS.samplesPerBatch} samples in a batch. Use smaller batches`;
    throw new LimitError('BATCH_TOO_LARGE', message);
  }
}
