import fs from 'node:fs/promises';
import path from 'node:path';
import * as tf from '@tensorflow/tfjs';
import { GeoEncodingError, ModelFileError, messageOf } from '../../../errors.js';
// Registers the layers, so that a script that only loads a model needs no other import.
import '../../../tfjs/layers/index.js';
import { openModelFolder } from './folder.js';
import type { ModelFolder } from './folder.js';
import { toPath } from './location.js';
import { OWN_WEIGHTS, nameOfWeights } from './weights-name.js';

/** Loads a tfjs layers model from its folder, its `model.json` or a zip file of them, on any backend. */
export async function loadModel(location: string | URL): Promise<tf.LayersModel> {
  const failure = (cause: unknown): ModelFileError => {
    const message = `Could not load a model from ${location}: ${messageOf(cause)}`;
    return new ModelFileError('LOAD_FAILED', message, { cause });
  };
  const file = await findModel(location).catch((cause) => Promise.reject(failure(cause)));
  const folder = await openModelFolder(file).catch((cause) => Promise.reject(failure(cause)));
  try {
    const json: tf.io.ModelJSON = JSON.parse(folder.json.toString().replace(/^\uFEFF/, ''));
    if (!json?.modelTopology || !Array.isArray(json.weightsManifest)) {
      throw new Error(`${file} has no modelTopology and weightsManifest`);
    }
    const artifacts = await tf.io.getModelArtifactsForJSON(json, async (manifest) => {
      const groups = await Promise.all(manifest.map((group) => readGroup(folder, group)));
      return [tf.io.getWeightSpecs(manifest), groups];
    });
    await tf.ready();
    return await tf.loadLayersModel({ load: async () => artifacts });
  } catch (cause) {
    throw cause instanceof GeoEncodingError ? cause : failure(cause);
  } finally {
    await folder.close();
  }
}

/** Version 0.1.0 took a URL for a path, so its models may lie under a folder such as `file:`. */
async function findModel(location: string | URL): Promise<string> {
  try {
    return await findJson(toPath(location));
  } catch (error) {
    if (typeof location !== 'string') throw error;
    return findJson(location).catch(() => Promise.reject(error));
  }
}

async function findJson(place: string): Promise<string> {
  const file = (await fs.stat(place)).isDirectory() ? path.join(place, 'model.json') : place;
  await fs.access(file);
  return file;
}

/** Checks the size first: tfjs pads or cuts weights that do not fit their manifest. */
async function readGroup(
  folder: ModelFolder,
  group: tf.io.WeightsManifestConfig[number],
): Promise<ArrayBuffer> {
  const files = await Promise.all(group.paths.map((name) => folder.read(name)));
  const bytes = new Uint8Array(Buffer.concat(files));
  const expected = group.weights.reduce((sum, { shape, dtype, quantization }) => {
    const bits = /\d+$/.exec(quantization?.dtype ?? dtype)?.[0] ?? 8;
    return sum + (tf.util.sizeFromShape(shape) * Number(bits)) / 8;
  }, 0);
  if (bytes.length !== expected) {
    throw new Error(`expected ${expected} bytes in ${group.paths.join(', ')}, got ${bytes.length}`);
  }
  const [name] = group.paths;
  if (files.length === 1 && OWN_WEIGHTS.test(name) && nameOfWeights(bytes) !== name) {
    throw new Error(`${name} is damaged: its contents do not match the checksum in its name`);
  }
  return bytes.buffer;
}
