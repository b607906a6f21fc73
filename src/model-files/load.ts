import fs from 'node:fs/promises';
import path from 'node:path';
import * as tf from '@tensorflow/tfjs';
import { GeoEncodingError, ModelFileError, messageOf } from '../errors.js';
// Registers the layers, so that a script that only loads a model needs no other import.
import '../layers/index.js';

/** Loads a tfjs layers model from its folder or its `model.json`, on any backend. */
export async function loadModel(directory: string): Promise<tf.LayersModel> {
  try {
    const isFolder = (await fs.stat(directory)).isDirectory();
    const file = isFolder ? path.join(directory, 'model.json') : directory;
    const json: tf.io.ModelJSON = JSON.parse(
      (await fs.readFile(file, 'utf8')).replace(/^\uFEFF/, ''),
    );
    if (!json?.modelTopology || !Array.isArray(json.weightsManifest)) {
      throw new Error(`${file} has no modelTopology and weightsManifest`);
    }
    const artifacts = await tf.io.getModelArtifactsForJSON(json, async (manifest) => {
      const groups = await Promise.all(
        manifest.map((group) => readGroup(path.dirname(file), group)),
      );
      return [tf.io.getWeightSpecs(manifest), groups];
    });
    return await tf.loadLayersModel({ load: async () => artifacts });
  } catch (cause) {
    if (cause instanceof GeoEncodingError) throw cause;
    const message = `Could not load a model from ${directory}: ${messageOf(cause)}`;
    throw new ModelFileError('LOAD_FAILED', message, { cause });
  }
}

/** Checks the size first: tfjs pads or cuts weights that do not fit their manifest. */
async function readGroup(
  folder: string,
  group: tf.io.WeightsManifestConfig[number],
): Promise<ArrayBuffer> {
  const files = await Promise.all(group.paths.map((name) => fs.readFile(path.join(folder, name))));
  const bytes = new Uint8Array(Buffer.concat(files));
  const expected = group.weights.reduce((sum, { shape, dtype, quantization }) => {
    const bits = /\d+$/.exec(quantization?.dtype ?? dtype)?.[0] ?? 8;
    return sum + (tf.util.sizeFromShape(shape) * Number(bits)) / 8;
  }, 0);
  if (bytes.length !== expected) {
    throw new Error(`expected ${expected} bytes in ${group.paths.join(', ')}, got ${bytes.length}`);
  }
  return bytes.buffer;
}
