// What the jobs that apply a saved model need to know of it.
import path from 'node:path';
import type * as tf from '@tensorflow/tfjs';
import type { EncoderConfig } from '../../encoders/core/config.js';
import { OptionError, show } from '../../errors.js';
import type { GeometryLayer } from '../../tfjs/layers/layer.js';
import { ENCODING_LAYER } from '../../train/models/card.js';

export function encoderConfigOf(model: tf.LayersModel): EncoderConfig {
  return (model.getLayer(ENCODING_LAYER) as GeometryLayer).encoder.toJSON() as EncoderConfig;
}

/** Refuses to write over the model at `location`. */
export function checkNotModel(output: string, location: string): void {
  const own = [location, path.join(location, 'model.json')];
  if (own.some((file) => path.resolve(file) === path.resolve(output))) {
    throw new OptionError('INVALID_OPTION', `The output, ${show(output)}, is the model itself`);
  }
}
