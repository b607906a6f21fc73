import { randomUUID } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import * as tf from '@tensorflow/tfjs';
import { ModelFileError, messageOf } from '../../../errors.js';
import { checkFlag, checkKeys } from '../../../options/check.js';
import { copyInto, isMounted } from '../../fs/move.js';
import { toPath } from './location.js';
import { OWN_WEIGHTS, nameOfWeights } from './weights-name.js';

/** The latest save to each folder. Saves take turns, or one could remove another's weights. */
const saving = new Map<string, Promise<unknown>>();

/**
 * Writes `model.json` and a weights file into a folder, in the standard tfjs format, on any
 * backend. The weights get a name of their own and `model.json` is replaced last, in one rename, so
 * a save that fails at any point leaves the folder's old model whole.
 */
export async function saveModel(
  model: tf.LayersModel,
  directory: string | URL,
  options: { includeOptimizer?: boolean } = {},
): Promise<void> {
  checkKeys(options, ['includeOptimizer']);
  const includeOptimizer = checkFlag('includeOptimizer', options.includeOptimizer);
  try {
    const folder = path.resolve(toPath(directory));
    const userDefinedMetadata =
      model.getUserDefinedMetadata() as tf.io.ModelArtifacts['userDefinedMetadata'];
    const save = async (artifacts: tf.io.ModelArtifacts): Promise<tf.io.SaveResult> => {
      await inTurn(folder, () => writeModel(folder, { ...artifacts, userDefinedMetadata }));
      return { modelArtifactsInfo: tf.io.getModelArtifactsInfoForJSON(artifacts) };
    };
    // tfjs prints a warning for metadata above 1 MB, which stored neighbours often are.
    const bare: tf.LayersModel = Object.create(model, {
      userDefinedMetadata: { value: undefined },
    });
    await bare.save({ save }, { includeOptimizer });
  } catch (cause) {
    const message = `Could not save the model to ${directory}: ${messageOf(cause)}`;
    throw new ModelFileError('SAVE_FAILED', message, { cause });
  }
}

async function inTurn(folder: string, task: () => Promise<void>): Promise<void> {
  const turn = (saving.get(folder) ?? Promise.resolve()).then(task, task);
  saving.set(folder, turn);
  await turn.finally(() => saving.get(folder) === turn && saving.delete(folder));
}

async function writeModel(folder: string, artifacts: tf.io.ModelArtifacts): Promise<void> {
  const { weightData, weightSpecs, ...description } = artifacts;
  const weights = new Uint8Array(tf.io.CompositeArrayBuffer.join(weightData));
  const name = nameOfWeights(weights);
  const weightsManifest = [{ paths: [name], weights: weightSpecs }];
  const json = JSON.stringify({ ...description, weightsManifest });

  await fs.mkdir(folder, { recursive: true });
  const previous = await listWeights(folder);
  await replaceFile(path.join(folder, name), weights);
  const remove = (file: string): Promise<void> => fs.rm(path.join(folder, file)).catch(() => {});
  try {
    await replaceFile(path.join(folder, 'model.json'), json);
  } catch (error) {
    if (!previous.includes(name)) await remove(name);
    throw error;
  }
  await Promise.all(previous.filter((file) => file !== name && OWN_WEIGHTS.test(file)).map(remove));
}

/** The weights files of the model now in the folder, if there is one. */
async function listWeights(folder: string): Promise<string[]> {
  try {
    const json: tf.io.ModelJSON = JSON.parse(
      await fs.readFile(path.join(folder, 'model.json'), 'utf8'),
    );
    return json.weightsManifest.flatMap((group) => group.paths);
  } catch {
    return [];
  }
}

async function replaceFile(file: string, contents: Uint8Array | string): Promise<void> {
  const temporary = `${file}.${randomUUID()}.tmp`;
  try {
    await fs.writeFile(temporary, contents, { flush: true });
    await fs.rename(temporary, file).catch((error) => {
      if (!isMounted(error)) throw error;
      copyInto(temporary, file);
    });
  } finally {
    await fs.rm(temporary, { force: true });
  }
}
