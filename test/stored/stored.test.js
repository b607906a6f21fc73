import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import * as tf from '@tensorflow/tfjs';
import { DIVEncoder, FORMAT_VERSION, MPPEncoder } from 'tfjs-geo-encodings';
import { loadModel } from 'tfjs-geo-encodings/node';
import { applyLayer, close, read } from '../conformance/assertions.js';

describe('what users stored', () => {
  for (let version = 1; version <= FORMAT_VERSION; version++) {
    it(`in format ${version} still gives the values it gave`, async () => {
      const folder = path.join(import.meta.dirname, `v${version}`);
      const { geometries, entries } = JSON.parse(fs.readFileSync(path.join(folder, 'stored.json')));
      const model = await loadModel(folder);
      assert.equal(entries.length, model.outputs.length);
      for (const { layer: name, config, samples, values } of entries) {
        const layer = model.getLayer(name);
        const encoder = { mpp: MPPEncoder, div: DIVEncoder }[config.type].fromJSON(config);
        close(await applyLayer(layer, geometries), values, 2e-6, `${name} from geometries`);
        close(
          await read(() => layer.apply(tf.tensor(samples))),
          values,
          2e-6,
          `${name} from samples`,
        );
        close(
          await read(() => encoder.encodeBatch(geometries)),
          values,
          2e-6,
          `${name} as an encoder`,
        );
      }
    });
  }
});
