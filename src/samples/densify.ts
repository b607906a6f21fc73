import * as tf from '@tensorflow/tfjs';
import { LimitError, OptionError, messageOf, nameRow } from '../errors.js';
import { listGeometries } from '../geometry/read.js';
import type { Geometries } from '../geometry/read.js';
import { RowReader } from '../geometry/rows.js';
import type { Transform } from '../geometry/rows.js';
import { Plane } from '../grid/plane.js';
import type { Region } from '../geometry/region.js';
import { LIMITS } from '../limits.js';
import { DENSIFY_KEYS, resolveBatch } from '../options/batch.js';
import type { DensifyOptions, DensifySetsOptions } from '../options/batch.js';
import { PLANE_KEYS, resolvePlane } from '../options/plane.js';
import type { PlaneOptions } from '../options/plane.js';
import { Sampler } from './sampler.js';

/** How an encoder or a layer wants its geometries sampled. */
export interface Sampling {
  bounds: Region;
  transforms: readonly Transform[];
  /** Used when a call gives none. */
  spacing: number | null;
}

/** A geometry, and its place in the user's input. */
export interface Slot {
  geometry: unknown;
  row: number;
  member?: number;
}

/**
 * Turns geometries into point samples, `[batch, n, 3]`, relative to the region's origin. A layer's
 * own `densify` does the same with the layer's options.
 */
export function densify(
  geometries: Geometries,
  options: PlaneOptions & DensifyOptions,
): tf.Tensor3D {
  const batch = resolveBatch(options, [...PLANE_KEYS, ...DENSIFY_KEYS]);
  const { bounds, transforms } = new Plane(resolvePlane(options));
  return densifyList(geometries, { bounds, transforms, spacing: null }, batch);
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
  sets: Iterable<Geometries>,
  sampling: Sampling,
  options: Required<DensifySetsOptions>,
): tf.Tensor4D {
  const lists = Array.from(listGeometries(sets), (set, row) =>
    listSet(set, row, options.maxShapes),
  );
  const shapes = options.maxShapes ?? lists.reduce((most, list) => Math.max(most, list.length), 1);
  checkBatchSize(lists.length * shapes, options.maxSamples ?? 1);
  const slots = lists.flatMap((list, row) =>
    Array.from({ length: shapes }, (_, member) => {
      return { geometry: member < list.length ? list[member] : null, row, member };
    }),
  );
  return tf.tidy(() => {
    const samples = densifySlots(slots, sampling, options);
    return samples.reshape([lists.length, shapes, samples.shape[1], 3]);
  });
}

export function densifySlots(
  slots: readonly Slot[],
  { bounds, transforms, spacing }: Sampling,
  options: Required<DensifySetsOptions>,
): tf.Tensor3D {
  const { maxSamples } = options;
  checkBatchSize(slots.length, maxSamples ?? 1);
  // Every row is padded to the longest, so each may have only its share of the batch's limit.
  const share = Math.floor(LIMITS.samplesPerBatch / slots.length);
  const limit = Math.min(share, LIMITS.samplesPerGeometry);
  const sampler = new Sampler(bounds, options.spacing ?? spacing, limit);
  const reader = new RowReader(transforms, options.onInvalid);
  const counts = slots.map(({ geometry, row, member }) => {
    const count = sampler.append(reader.read(geometry, row, member), row, member);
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

function listSet(set: unknown, row: number, maxShapes: number | null): readonly unknown[] {
  let list: readonly unknown[];
  try {
    list = set === null ? [] : listGeometries(set);
  } catch (cause) {
    throw new OptionError('INVALID_ARGUMENT', `${nameRow(row)}: ${messageOf(cause)}`, { cause });
  }
  if (maxShapes !== null && list.length > maxShapes) {
    const message = `${nameRow(row)} has ${list.length} shapes, but maxShapes is ${maxShapes}`;
    throw new LimitError('TOO_MANY_SHAPES', message);
  }
  return list;
}

function checkBatchSize(geometries: number, n: number): void {
  if (geometries * n > LIMITS.samplesPerBatch) {
    const message =
      `${geometries} geometries of ${n} samples exceed the limit of ` +
      `${LIMITS.samplesPerBatch} samples in a batch. Use smaller batches`;
    throw new LimitError('BATCH_TOO_LARGE', message);
  }
}
