// What the tests of training's pieces share.
import fs from 'node:fs';
import { randomLcg, randomNormal } from 'd3-random';
import { FlatGeometry } from '../../dist/geometry/flat.js';
import { readGeometry } from '../../dist/geometry/read.js';
import { Shapes } from '../../dist/train/data/shapes.js';

/** From scikit-learn: see `test/oracle/make_training.py`. */
export const vectors = JSON.parse(
  fs.readFileSync(new URL('../vectors/training.json', import.meta.url)),
);

/** Short, and with no trials: a dense network of place on adapted points. */
export const QUICK = {
  ...{ effort: 0.02, threads: 1, folds: 2, lonLat: false, onWarning() {} },
  ...{ frame: 'region', network: 'dense' },
};

export const upTo = (count) => Int32Array.from({ length: count }, (_, i) => i);
export const sorted = (...lists) => lists.flatMap((list) => [...list]).sort((a, b) => a - b);
export const weightsOf = (model) => model.getWeights().map((weight) => weight.dataSync());

export function draws(seed) {
  const uniform = randomLcg(seed / 1009);
  return { uniform, normal: randomNormal.source(uniform)() };
}

export function flatOf(geometry) {
  const flat = new FlatGeometry();
  readGeometry(geometry, flat);
  return flat;
}

export function shapesOf(geometries) {
  const shapes = new Shapes();
  for (const geometry of geometries) shapes.add(flatOf(geometry));
  return shapes;
}
