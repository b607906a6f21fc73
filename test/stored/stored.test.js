import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import * as tf from '@tensorflow/tfjs';
import { DIVEncoder, FORMAT_VERSION, GeoMap, MPPEncoder } from 'tfjs-geo-encodings';
import { encodeFiles, loadModel } from 'tfjs-geo-encodings/node';
import { applyLayer, close, read } from '../conformance/assertions.js';
import { assertMatrix, readNpy, sample, scratchFolder } from '../files.js';

describe('what users stored', () => {
  const at = scratchFolder();

  for (const name of ['output.npy', 'output.parquet']) {
    it(`as ${name} still gives its grid to other data`, async () => {
      const stored = (file) => path.join(import.meta.dirname, 'v1', file);
      await encodeFiles(sample('mixed.wkt'), at('again.npy'), stored(name));
      assertMatrix(readNpy(at('again.npy')), readNpy(stored('output.npy')), 2e-6);
    });
  }

  for (const name of ['output.npy', 'output.parquet']) {
    it(`as ${name} with surroundings does too`, async () => {
      const stored = (file) => path.join(import.meta.dirname, 'v2', file);
      const around = sample('mixed.wkt');
      await encodeFiles(around, at('again.npy'), stored(name), { around });
      assertMatrix(readNpy(at('again.npy')), readNpy(stored('output.npy')), 2e-6);
    });
  }

  for (const name of ['output.npy', 'output.parquet']) {
    it(`as ${name} on the sphere does too`, async () => {
      const stored = (file) => path.join(import.meta.dirname, 'v3', file);
      await encodeFiles(stored('input.wkt'), at('again.npy'), stored(name));
      assertMatrix(readNpy(at('again.npy')), readNpy(stored('output.npy')), 2e-6);
    });
  }

  for (const version of ['v2', 'v3']) {
    it(`as a ${version} model that pools sets still gives the values it gave`, async () => {
      const folder = path.join(import.meta.dirname, version);
      const { sets } = JSON.parse(fs.readFileSync(path.join(folder, 'stored.json')));
      const model = await loadModel(path.join(folder, 'sets'));
      assert.equal(sets.length, 2);
      for (const { members, shareFrame, samples, values } of sets) {
        const fresh = () => model.getLayer('framed').densifySets(members, { shareFrame });
        close(await read(() => model.predict(fresh())), values, 2e-6, 'from geometries');
        close(await read(() => model.predict(tf.tensor(samples))), values, 2e-6, 'from samples');
      }
    });
  }

  for (let version = 1; version <= FORMAT_VERSION; version++) {
    it(`in format ${version} still gives the values it gave`, async () => {
      const folder = path.join(import.meta.dirname, `v${version}`);
      const { geometries, map, entries } = JSON.parse(
        fs.readFileSync(path.join(folder, 'stored.json')),
      );
      const model = await loadModel(folder);
      assert.equal(entries.length, model.outputs.length);
      for (const { layer: name, config, samples, values, training } of entries) {
        const layer = model.getLayer(name);
        const encoder = { mpp: MPPEncoder, div: DIVEncoder }[config.type].fromJSON(config);
        if (config.groups) {
          const around = new GeoMap(map, { by: config.by, lonLat: config.lonLat });
          for (const each of [layer, encoder]) each.useMap(around);
        }
        if (training) {
          const changed = await read(() => layer.apply(tf.tensor(samples), { training: true }));
          close(changed, training, 2e-6, `${name} in training`);
        }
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
