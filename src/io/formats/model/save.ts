import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import type * as tf from '@tensorflow/tfjs';
import { ModelFileError, messageOf } from '../../../errors.js';
import { checkFlag, checkKeys } from '../../../options/check.js';
import { copyInto, isMounted } from '../../fs/move.js';
import { toPath } from './location.js';
import { serialiseModel } from './serialise.js';
import type { SerialisedModel } from './serialise.js';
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
    const serialised = await serialiseModel(model, includeOptimizer);
    await inTurn(folder, () => writeModel(folder, serialised));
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

async function writeModel(folder: string, { weights, jsonFor }: SerialisedModel): Promise<void> {
  const name = nameOfWeights(weights);
  const json = jsonFor(name);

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
  const remove = (): void => rmSync(temporary, { force: true });
  process.on('exit', remove);
  try {
    await fs.writeFile(temporary, contents, { flush: true });
    await fs.rename(temporary, file).catch((error) => {
      if (!isMounted(error)) throw error;
      copyInto(temporary, file);
    });
  } finally {
    process.off('exit', remove);
    remove();
  }
}
