// The task of naming a US county's state from its outline.
import { createRequire } from 'node:module';
import * as tf from '@tensorflow/tfjs';
import { feature } from 'topojson-client';

const atlas = createRequire(import.meta.url)('us-atlas/counties-albers-10m.json');

export const REGION = [0, 0, 975, 600];
export const states = atlas.objects.states.geometries;
export const counties = feature(atlas, atlas.objects.counties).features;

/** A county's FIPS code starts with its state's. */
export const stateOf = (county) => states.findIndex((state) => county.id.startsWith(state.id));

/** Shuffles by seeded random keys. */
export function shuffled(items, seed) {
  const keys = tf.tidy(() => tf.randomUniform([items.length], 0, 1, 'float32', seed).dataSync());
  return [...items.keys()].sort((a, b) => keys[a] - keys[b]).map((i) => items[i]);
}

/** Holds out a fifth of the counties. */
export function split(seed) {
  const all = shuffled(counties, seed);
  const held = Math.round(all.length / 5);
  return { test: all.slice(0, held), train: all.slice(held) };
}

/** `first` is a geometry layer, or an input layer for features made beforehand. */
export function buildModel(first, seed, learningRate = 0.003) {
  const dense = (units, activation) =>
    tf.layers.dense({
      units,
      activation,
      kernelInitializer: tf.initializers.glorotUniform({ seed }),
    });
  const model = tf.sequential({
    layers: [first, dense(128, 'relu'), dense(states.length, 'softmax')],
  });
  model.compile({ optimizer: tf.train.adam(learningRate), loss: 'categoricalCrossentropy' });
  return model;
}

export function labelOf(county) {
  const label = new Float32Array(states.length);
  label[stateOf(county)] = 1;
  return label;
}

/** Gives the index of the likeliest state for each geometry. */
export function predictStates(model, geometries) {
  return tf.tidy(() => model.predict(model.layers[0].densify(geometries)).argMax(1).arraySync());
}

export function accuracy(model, examples) {
  const guesses = predictStates(model, examples);
  return examples.filter((county, i) => guesses[i] === stateOf(county)).length / examples.length;
}
