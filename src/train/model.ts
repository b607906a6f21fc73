import * as tf from '@tensorflow/tfjs';
import { divLayer } from '../layers/div.js';
import { mppLayer } from '../layers/mpp.js';
import { CARD_KEY, ENCODING_LAYER } from './card.js';
import type { ModelCard } from './card.js';
import type { Attempt } from './attempt.js';
import type { Study } from './study.js';

/** Labels whose mean is more deviations from 0 than this would lose digits in a float32. */
const FAR_FROM_ZERO = 1000;

/** Puts our layer before a trained network, and makes its outputs probabilities or the label's own numbers. */
export function assemble(study: Study, { config, feed, network, fitted }: Attempt): tf.LayersModel {
  const { classes } = study.target;
  const { labelMean, labelDeviation } = study;
  const offset = !classes && Math.abs(labelMean) > FAR_FROM_ZERO * labelDeviation ? labelMean : 0;
  if (classes) network.rescale(fitted.sharpness, 0);
  else network.rescale(labelDeviation, labelMean - offset);

  const args = { name: ENCODING_LAYER, output: 'grid' } as const;
  const layer =
    config?.type === 'div' ? divLayer({ ...config, ...args }) : mppLayer({ ...config, ...args });
  if (study.map) layer.encoder.useMap(study.map);
  const samples = tf.input({ shape: [null, 3], name: 'samples' });
  const { width, plan } = feed.extras;
  const extras = width > 0 ? tf.input({ shape: [width], name: 'extras' }) : undefined;
  const scores = network.apply({ grid: layer.apply(samples) as tf.SymbolicTensor, extras });
  const softmax = { name: 'probabilities', activation: 'softmax' } as const;
  const model = tf.model({
    name: 'geo_encodings',
    inputs: extras ? [samples, extras] : samples,
    outputs: classes ? (tf.layers.activation(softmax).apply(scores) as tf.SymbolicTensor) : scores,
  });
  const card: ModelCard = {
    formatVersion: 2,
    label: study.table.label.name,
    classes,
    offset,
    facts: study.factPlan,
    extras: plan,
    bounds: study.bounds,
    sizes: study.sizes,
    crs: null,
  };
  model.setUserDefinedMetadata({ [CARD_KEY]: card });
  return model;
}
