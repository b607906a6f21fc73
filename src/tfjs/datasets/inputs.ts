import type * as tf from '@tensorflow/tfjs';
import { GeoEncodingError, OptionError, nameRow, show } from '../../errors.js';
import type { Geometries, Geometry } from '../../geometry/read.js';
import { GeometryLayer } from '../layers/layer.js';
import { DENSIFY_KEYS, SETS_KEYS, resolveBatch } from '../../options/batch.js';
import type { DensifySetsOptions } from '../../options/batch.js';
import { checkFlag, checkKeys, invalidOption, optional } from '../../options/check.js';
import type { Column } from './column.js';
import { NumberColumn } from './numbers.js';
import type { FindNumbers } from './numbers.js';
import { SampleColumn } from './samples.js';

export interface SampleOptions extends DensifySetsOptions {
  /** Whether each example gives a set of shapes. By default, whether the first gives an array. */
  sets?: boolean;
}

/** A layer's input. Its options take the place of the dataset's. */
export interface GeometryInput<T> extends SampleOptions {
  layer: GeometryLayer;
  /** Finds an example's geometry or set. By default that is its `geometry`. */
  geometry?: (example: T, row: number) => Geometry | Geometries;
}

/** One input of a model: a layer's samples, or the numbers that a function finds in an example. */
export type DatasetInput<T> = GeometryLayer | GeometryInput<T> | FindNumbers<T>;

export interface Inputs<T> {
  columns: Column<T>[];
  /** Whether a function of the user's finds a geometry, and so knows the source's own items. */
  findsGeometry: boolean;
  /** Puts the columns' tensors in the form in which the inputs were given. */
  arrange(tensors: tf.Tensor[]): tf.Tensor | tf.Tensor[] | tf.NamedTensorMap;
}

export const SAMPLE_KEYS = [...DENSIFY_KEYS, 'sets', ...SETS_KEYS];

/** Takes one layer's input, or several inputs in a list or by name. */
export function resolveInputs<T>(inputs: unknown, shared: SampleOptions): Inputs<T> {
  if (inputs instanceof GeometryLayer || Object(inputs).layer instanceof GeometryLayer) {
    const findsGeometry = hasFinder(inputs);
    return { columns: [columnOf(inputs, shared)], findsGeometry, arrange: ([tensor]) => tensor };
  }
  const isList = Array.isArray(inputs);
  const isNamed = typeof inputs === 'object' && inputs !== null && !('apply' in inputs);
  const entries = isList || isNamed ? Object.entries(inputs) : [];
  if (entries.length === 0) {
    const expected = 'an MPP or DIV layer, or inputs in a list or by name';
    throw new OptionError('INVALID_ARGUMENT', `Expected ${expected}, got ${show(inputs)}`);
  }
  const columns = entries.map(([key, input]): Column<T> => {
    const name = `Input ${isList ? key : show(key)}`;
    const column = naming(name, () => columnOf<T>(input, shared));
    return {
      read: (example, row) => naming(name, () => column.read(example, row)),
      stack: (cells) => naming(name, () => column.stack(cells)),
    };
  });
  const byName = (tensors: tf.Tensor[]): tf.NamedTensorMap =>
    Object.fromEntries(entries.map(([key], i) => [key, tensors[i]]));
  const findsGeometry = entries.some(([, input]) => hasFinder(input));
  return { columns, findsGeometry, arrange: isList ? (tensors) => tensors : byName };
}

function columnOf<T>(input: unknown, shared: SampleOptions): Column<T> {
  if (typeof input === 'function') return new NumberColumn('value', input as () => unknown);
  const given = input instanceof GeometryLayer ? { layer: input } : input;
  if (!(Object(given).layer instanceof GeometryLayer)) {
    const expected = 'an MPP or DIV layer, { layer, geometry } or a function';
    throw new OptionError('INVALID_ARGUMENT', `Expected ${expected}, got ${show(input)}`);
  }
  checkKeys(given, ['layer', 'geometry', ...SAMPLE_KEYS]);
  const { layer, geometry = ownGeometry, ...own } = given as GeometryInput<T>;
  if (typeof geometry !== 'function') throw invalidOption('geometry', 'a function', geometry);
  const options = { ...shared, ...own };
  const sets = optional(checkFlag, 'sets', options.sets);
  return new SampleColumn(layer, geometry, resolveBatch(options, SAMPLE_KEYS), sets);
}

function hasFinder(input: unknown): boolean {
  return typeof Object(input).geometry === 'function';
}

function ownGeometry(example: unknown, row: number): unknown {
  if (typeof example === 'object' && example !== null && 'geometry' in example) {
    return example.geometry;
  }
  const message = `expected a Feature or { geometry, label }, got ${show(example)}`;
  throw new OptionError('INVALID_ARGUMENT', `${nameRow(row)}: ${message}`);
}

/** Runs a step, and says in its error which of several inputs failed. */
function naming<Result>(name: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    if (error instanceof GeoEncodingError) {
      const message = `${name}: ${error.message}`;
      error.stack = error.stack?.replace(error.message, () => message);
      error.message = message;
    }
    throw error;
  }
}
