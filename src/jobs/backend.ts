import * as tf from '@tensorflow/tfjs';
import type { EncoderConfig } from '../encoders/core/config.js';
import { OptionError } from '../errors.js';
import type { Geometry } from '../geometry/read.js';
import { divLayer } from '../tfjs/layers/div.js';
import { mppLayer } from '../tfjs/layers/mpp.js';
import type { Row } from '../kernels/cpu/row.js';
import type { GeoMap } from '../context/map.js';
import { startBackend } from '../tfjs/backend/fastest.js';

/** `'auto'` is the CPU kernel without tfjs. The others run the layer on that tfjs backend. */
export type Backend = 'auto' | 'cpu' | 'wasm' | 'tensorflow';

/** Takes a batch's geometries, and gives the function that gives each of their rows in turn. */
export type LayerRunner = (geometries: unknown[]) => (row: number) => Row;

/** A tensor is padded to its longest shape, so few shapes share one. */
const ROWS = 32;

export async function openLayer(
  config: EncoderConfig,
  backend: Exclude<Backend, 'auto'>,
  map?: GeoMap,
): Promise<LayerRunner> {
  const problem = await startBackend(backend);
  if (problem)
    throw new OptionError('INVALID_OPTION', `Backend ${backend} cannot be used: ${problem}`);
  const layer = config.type === 'div' ? divLayer(config) : mppLayer(config);
  if (map) layer.useMap(map);
  const { size } = layer.encoder;
  const box = Int32Array.of(0, 0, size, 1);
  return (geometries) => {
    let values: Float32Array;
    return (row) => {
      const at = row % ROWS;
      if (at === 0) {
        const shapes = geometries.slice(row, row + ROWS) as Geometry[];
        values = tf.tidy(() =>
          (layer.apply(layer.densify(shapes)) as tf.Tensor).dataSync<'float32'>(),
        );
      }
      return { values: values.subarray(at * size, (at + 1) * size), columns: size, box };
    };
  };
}
