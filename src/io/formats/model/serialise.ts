import type * as tf from '@tensorflow/tfjs';

/** A model in the standard tfjs format, with one file of weights. */
export interface SerialisedModel {
  weights: Uint8Array;
  /** The text of `model.json`, given the name of the weights' file. */
  jsonFor(weightsName: string): string;
}

/** It loads no tfjs of its own, so a page that only reads files needs none. */
export async function serialiseModel(
  model: tf.LayersModel,
  includeOptimizer: boolean,
): Promise<SerialisedModel> {
  const userDefinedMetadata = model.getUserDefinedMetadata();
  // tfjs prints a warning for metadata above 1 MB, which stored neighbours often are.
  const bare: tf.LayersModel = Object.create(model, { userDefinedMetadata: { value: undefined } });
  // tfjs hands back whatever the handler returns.
  const save = async (artifacts: tf.io.ModelArtifacts): Promise<never> => artifacts as never;
  const artifacts = (await bare.save({ save }, { includeOptimizer })) as unknown;
  const { weightData = [], weightSpecs, ...description } = artifacts as tf.io.ModelArtifacts;
  return {
    weights: Buffer.concat([weightData].flat().map((part) => new Uint8Array(part))),
    jsonFor: (name) =>
      JSON.stringify({
        ...description,
        userDefinedMetadata,
        weightsManifest: [{ paths: [name], weights: weightSpecs }],
      }),
  };
}
