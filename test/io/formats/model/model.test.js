import assert from 'node:assert/strict';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { mock } from 'node:test';
import { pathToFileURL } from 'node:url';
import * as tf from '@tensorflow/tfjs';
import { divLayer, mppLayer } from 'tfjs-geo-encodings';
import { loadModel, saveModel, useFastestBackend } from 'tfjs-geo-encodings/node';
import { close, read } from '../../../conformance/assertions.js';
import vectors from '../../../vectors/shapely.json' with { type: 'json' };

const SQUARE = { region: [0, 0, 100, 100], resolution: 20 };
const makeModel = (layer = divLayer(SQUARE)) =>
  tf.sequential({ layers: [layer, tf.layers.dense({ units: 2 })] });
const predict = (model, list = ['LINESTRING(3 7, 48 91)']) =>
  read(() => model.predict(model.layers[0].densify(list)));

describe('model files', () => {
  let folder;
  beforeEach(async () => (folder = await fs.mkdtemp(path.join(os.tmpdir(), 'geo-model-'))));
  afterEach(() => (mock.restoreAll(), fs.rm(folder, { recursive: true })));

  it('keep every option of a layer', async () => {
    const more = { ...SQUARE, distance: 'samples', spacing: 3, output: 'grid', learnScale: true };
    for (const { options, geometries } of [
      ...vectors.cases,
      { options: more, geometries: ['LINESTRING(1 2, 30 9)'] },
    ]) {
      const model = makeModel(mppLayer(options));
      await saveModel(model, folder);
      const loaded = await loadModel(folder);
      assert.deepEqual(loaded.layers[0].getConfig(), model.layers[0].getConfig());
      close(await predict(loaded, geometries), await predict(model, geometries), 0);
    }
    assert.equal((await fs.readdir(folder)).length, 2);
  });

  it('are in the standard tfjs format, and load on another backend', async () => {
    const model = makeModel();
    const expected = await predict(model);
    await saveModel(model, path.join(folder, 'new/folder'));
    await tf.setBackend('cpu');
    const fetchFunc = async (url) => new Response(await fs.readFile(path.join(folder, url)));
    const loaded = await tf.loadLayersModel(tf.io.http('new/folder/model.json', { fetchFunc }));
    close(await predict(loaded), expected, 1e-6);
  });

  it('can hold the optimizer, so that training resumes', async () => {
    const model = makeModel();
    model.compile({ optimizer: 'adam', loss: 'meanSquaredError' });
    const [xs, ys] = [model.layers[0].densify(['POINT(1 2)']), tf.ones([1, 2])];
    await model.fit(xs, ys, { epochs: 3, verbose: 0 });
    await saveModel(model, folder, { includeOptimizer: true });
    const loaded = await loadModel(path.join(folder, 'model.json'));
    for (const each of [model, loaded]) await each.fit(xs, ys, { verbose: 0 });
    close(await predict(loaded), await predict(model), 1e-3);
  });

  for (const method of ['writeFile', 'rename']) {
    for (const call of [0, 1]) {
      it(`stay whole when ${method} fails on call ${call + 1}`, async () => {
        const old = makeModel();
        await saveModel(old, folder);
        const files = await fs.readdir(folder);
        const failure = async (file) => {
          await fs.appendFile(file, 'half');
          throw new Error('disk full');
        };
        mock.method(fs, method).mock.mockImplementationOnce(failure, call);
        await assert.rejects(saveModel(makeModel(), folder), {
          code: 'SAVE_FAILED',
          message: /disk full/,
        });
        assert.deepEqual(await fs.readdir(folder), files);
        close(await predict(await loadModel(folder)), await predict(old), 0);
      });
    }
  }

  it('hold the last of several saves made at once, and leave other files alone', async () => {
    await fs.writeFile(path.join(folder, 'weights.bin'), 'mine');
    const models = [makeModel(), makeModel(), makeModel()];
    await Promise.all(models.map((model) => saveModel(model, folder)));
    close(await predict(await loadModel(folder)), await predict(models[2]), 0);
    assert.equal((await fs.readdir(folder)).length, 3);
  });

  describe('at a URL', () => {
    const cwd = process.cwd();
    beforeEach(() => process.chdir(folder));
    afterEach(() => process.chdir(cwd));

    it('lie in the folder that a file URL names', async () => {
      const places = {
        'ä b#1': pathToFileURL('ä b#1'),
        'c d%': pathToFileURL('c d%').href,
        'joined 5% #2?': `file://${folder}/joined 5% #2?`,
        host: `FILE://localhost${folder}/host`,
        dotted: 'file://./dotted',
        relative: 'file://relative',
        'run:1': 'run:1',
      };
      for (const [name, place] of Object.entries(places)) {
        const model = makeModel();
        await saveModel(model, place);
        for (const from of [place, name, pathToFileURL(`${name}/model.json`)]) {
          close(await predict(await loadModel(from)), await predict(model), 0);
        }
      }
      assert.deepEqual((await fs.readdir('.')).sort(), Object.keys(places).sort());
    });

    it('are refused for any other scheme, and nothing is written', async () => {
      const message = /a path or a file URL, got a URL that starts with (https?|indexeddb):/;
      for (const url of ['http://a.invalid/m', new URL('https://a.invalid'), 'indexeddb://m']) {
        await assert.rejects(saveModel(makeModel(), url), { code: 'SAVE_FAILED', message });
        await assert.rejects(loadModel(url), { code: 'LOAD_FAILED', message });
      }
      assert.deepEqual(await fs.readdir('.'), []);
    });

    it('still load from the folder called file: where 0.1.0 put them, until saved anew', async () => {
      const [old, fresh, url] = [makeModel(), makeModel(), `file://${folder}`];
      await saveModel(old, path.join(folder, 'file:', folder));
      close(await predict(await loadModel(url)), await predict(old), 0);
      await saveModel(fresh, url);
      close(await predict(await loadModel(url)), await predict(fresh), 0);
    });
  });

  it('are refused when missing or cut short', async () => {
    await assert.rejects(loadModel(folder), { name: 'ModelFileError', message: /model\.json/ });
    await saveModel(makeModel(), folder);
    await fs.truncate(path.join(folder, (await fs.readdir(folder)).at(-1)), 200);
    await assert.rejects(loadModel(folder), {
      code: 'LOAD_FAILED',
      message: /expected 208 bytes.*got 200/,
    });
  });
});

describe('useFastestBackend', () => {
  it('falls back to wasm without tfjs-node, and says why', async () => {
    await tf.setBackend('cpu');
    const { backend, reason } = await useFastestBackend();
    assert.deepEqual([backend, tf.getBackend()], ['wasm', 'wasm']);
    assert.match(reason, /tfjs-node is not installed/);
  });
});
