// Copies of tfjs share one engine, so tensors pass between them and the encoders work. But each has
// its own classes and its own list of layers, so the layers suit only the copy that they extend.
import * as tf from '@tensorflow/tfjs';
import { GeoEncodingError } from '../../errors.js';
import * as layers from './index.js';

const REMEDY =
  'Load tfjs once: use one <script> tag, or check `npm ls @tensorflow/tfjs`, ' +
  'or have your bundler take both tfjs and tfjs-geo-encodings or neither';

// A second script tag overwrites the members of the page's `tf`, so these are taken now.
const { Environment, SymbolicTensor } = tf;
const { Layer } = tf.layers;
const gradient = tf.getGradient('Abs');

function isForeign(input: unknown): boolean {
  return 'sourceLayer' in Object(input) && !(input instanceof SymbolicTensor);
}

/** Left alone, tfjs takes the other copy's placeholder for data, and fails deep inside an op. */
function refuseForeignModels(prototype: tf.layers.Layer): void {
  const { apply } = prototype;
  prototype.apply = function (inputs, kwargs) {
    if ([inputs].flat().some(isForeign)) {
      throw new GeoEncodingError(
        'TWO_COPIES_OF_TFJS',
        `Two copies of tfjs are loaded: layer ${this.name} belongs to one, and its model to the other. ${REMEDY}`,
      );
    }
    return apply.call(this, inputs, kwargs);
  };
}

let hasWarned = false;

/** The other copy's `loadLayersModel` fails before any code of ours runs, so we can only warn. */
function warnOfOtherCopy(): void {
  // The first copy makes the environment, and each later one registers the gradients anew.
  if (hasWarned || (tf.env() instanceof Environment && tf.getGradient('Abs') === gradient)) return;
  hasWarned = true;
  console.warn(
    'Two copies of tfjs are loaded, and only one knows the layers of tfjs-geo-encodings. ' +
      `The other fails to load them, with "Unknown layer". ${REMEDY}`,
  );
}

for (const { prototype } of Object.values(layers) as { prototype?: unknown }[]) {
  if (prototype instanceof Layer) refuseForeignModels(prototype);
}
// Once the program's other imports have run, and a page's other scripts.
void Promise.resolve().then(warnOfOtherCopy);
globalThis.document?.addEventListener?.('DOMContentLoaded', warnOfOtherCopy);
