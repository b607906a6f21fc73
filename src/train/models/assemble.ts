import * as tf from '@tensorflow/tfjs';
import type { EncoderConfig } from '../../encoders/core/config.js';
import { divLayer } from '../../tfjs/layers/div.js';
import { mppLayer } from '../../tfjs/layers/mpp.js';
import type { OutputStep } from '../heads/head.js';
import type { Learned } from '../learn.js';
import type { Architecture, Weights } from '../network/architecture.js';
import type { Member } from '../search/cross-validation.js';
import { CARD_KEY, ENCODING_LAYER } from './card.js';
import type { ModelCard } from './card.js';

type Flow = tf.SymbolicTensor;

/** One model that encodes once, averages the folds' networks, and gives probabilities or the label's own numbers. */
export function assemble(learned: Learned, card: ModelCard): tf.LayersModel {
  const { candidate, members, calibrated, preprocessor } = learned;
  const config = candidate.grid as EncoderConfig;
  const args = { name: ENCODING_LAYER, output: 'grid' } as const;
  const layer =
    config.type === 'div' ? divLayer({ ...config, ...args }) : mppLayer({ ...config, ...args });
  if (preprocessor.map) layer.encoder.useMap(preprocessor.map);
  const samples = tf.input({ shape: [null, 3], name: 'samples' });
  const networks = members.map(withTrees);
  const [{ architecture }] = networks;
  const extras =
    architecture.extras > 0 ? tf.input({ shape: [architecture.extras], name: 'extras' }) : null;
  const grid = layer.apply(samples) as Flow;
  const scores = networks.map(({ weights }, i) =>
    applyNetwork(architecture, weights, grid, extras, `fold_${i + 1}`),
  );
  const mean = tf.layers.average({ name: 'scores' }).apply(scores) as Flow;
  const model = tf.model({
    name: 'geo_encodings',
    inputs: extras ? [samples, extras] : samples,
    outputs: calibrated.steps().reduce((x, step, i, { length }) => {
      const last = card.classes ? 'probabilities' : 'prediction';
      return layerOf(step, i === length - 1 ? last : `output_${i + 1}`).apply(x) as Flow;
    }, mean),
  });
  model.setUserDefinedMetadata({ [CARD_KEY]: card });
  return model;
}

/** The trees' outputs are further inputs, which the hidden layers ignore and the last layer blends in. */
function withTrees({
  architecture,
  weights,
  trees,
}: Member): Pick<Member, 'architecture' | 'weights'> {
  if (!trees) return { architecture, weights };
  const { extras, outputs, convolutions } = architecture;
  const layers = weights.layers.map(({ kernel, bias }, i, { length }) => {
    const isLast = i === length - 1;
    if (!isLast && i !== convolutions.length) return { kernel, bias };
    const scale = (weight: number): number => (isLast ? (1 - trees.share) * weight : weight);
    const longer = new Float32Array(kernel.length + outputs * bias.length);
    longer.set(kernel.map(scale));
    for (let j = 0; isLast && j < outputs; j++)
      longer[kernel.length + j * (outputs + 1)] = trees.share;
    return { kernel: longer, bias: bias.map(scale) };
  });
  return {
    architecture: { ...architecture, extras: extras + outputs },
    weights: { ...weights, layers },
  };
}

/** A trained network, in tfjs's own layers. */
export function applyNetwork(
  { isSparse, convolutions, isPooled, widths, activation, outputs }: Architecture,
  { layers, centre }: Weights,
  grid: Flow,
  extras: Flow | null,
  prefix: string,
): Flow {
  const named = (name: string): { name: string } => ({ name: `${prefix}_${name}` });
  let next = 0;
  const weighted = (layer: tf.layers.Layer, x: Flow): Flow => {
    const y = layer.apply(x) as Flow;
    const { kernel, bias } = layers[next++];
    tf.tidy(() =>
      layer.setWeights(
        [kernel, bias].map((each, i) => tf.tensor(each, layer.weights[i].shape as number[])),
      ),
    );
    return y;
  };
  const join = (name: string, parts: Flow[]): Flow => {
    const all = extras ? [...parts, extras] : parts;
    return all.length > 1 ? (tf.layers.concatenate(named(name)).apply(all) as Flow) : all[0];
  };
  const blank = { kernelInitializer: 'zeros' };

  const centring = { ...named('centre_values'), scale: 2, offset: -2 * centre };
  let x = isSparse ? grid : (tf.layers.rescaling(centring).apply(grid) as Flow);
  convolutions.forEach(([filters, kernelSize, strides], i) => {
    const size = { filters, kernelSize, strides, padding: 'same' } as const;
    x = weighted(tf.layers.conv2d({ ...named(`conv_${i + 1}`), ...size, ...blank, activation }), x);
  });
  const views = isPooled
    ? [
        tf.layers.globalMaxPooling2d(named('greatest')),
        tf.layers.globalAveragePooling2d(named('average')),
      ]
    : [tf.layers.flatten(named('flatten'))];
  x = join(
    'join',
    views.map((layer) => layer.apply(x) as Flow),
  );
  widths.forEach((units, i) => {
    x = weighted(tf.layers.dense({ ...named(`hidden_${i + 1}`), ...blank, units, activation }), x);
  });
  return weighted(
    tf.layers.dense({ ...named('scores'), ...blank, units: outputs }),
    join('skip', [x]),
  );
}

function layerOf(step: OutputStep, name: string): tf.layers.Layer {
  if ('scale' in step) return tf.layers.rescaling({ ...step, name });
  if ('activation' in step) return tf.layers.activation({ ...step, name });
  return tf.layers.reLU({ name, ...(step.clip < Infinity && { maxValue: step.clip }) });
}
