// `npm run suite -- script`: the build for a script tag, in Chromium.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import * as main from 'tfjs-geo-encodings';
import * as train from 'tfjs-geo-encodings/train';
import { halves } from '../train/data.js';
import { root } from './app.js';
import { launchChromium } from './chromium.js';

const OURS = path.join(root, 'dist/tfjs-geo-encodings.min.js');
const WITH_TRAINING = path.join(root, 'dist/tfjs-geo-encodings.train.min.js');
const tfjs = (file) => path.join(root, 'node_modules/@tensorflow', file);
const TF = tfjs('tfjs/dist/tf.min.js');
const GRID = { region: [0, 0, 2, 1], resolution: 1 };

/** Runs in the page. */
async function predictAfterSaving(options) {
  const { tf, geoEncodings } = globalThis;
  await tf.setBackend('cpu');
  const layer = geoEncodings.divLayer(options);
  let stored;
  await tf.sequential({ layers: [layer] }).save({ save: (artifacts) => (stored = artifacts) });
  const model = await tf.loadLayersModel(tf.io.fromMemory(stored));
  return model.predict(layer.densify(['POINT(2 1)'])).array();
}

describe('the script tag', () => {
  let browser;
  before(async () => (browser = await launchChromium()));
  after(() => browser?.close());

  /** A page with these scripts, and what they threw or warned of. */
  async function open(...scripts) {
    const page = await browser.newPage();
    const [errors, warnings] = [[], []];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()));
    const html = scripts.map((file) => `<script src="/${path.basename(file)}"></script>`).join('');
    await page.route('**', (route) => {
      const file = scripts.find((each) => route.request().url().endsWith(path.basename(each)));
      return route.fulfill(file ? { path: file } : { contentType: 'text/html', body: html });
    });
    await page.goto('http://127.0.0.1/');
    return { page, errors, warnings };
  }

  it('is at most 130 kB gzipped, with the licences of what it holds', () => {
    const script = fs.readFileSync(OURS, 'utf8');
    const size = gzipSync(script).length;
    assert(size <= 130_000, `${size} bytes`);
    for (const file of ['geographiclib-geodesic/LICENSE.txt', 'robust-predicates/LICENSE']) {
      assert(
        script.includes(
          fs
            .readFileSync(path.join(root, 'node_modules', file), 'utf8')
            .trim()
            .split(/\r?\n/)
            .find((line) => /copyright|public domain/i.test(line)),
        ),
        file,
      );
    }
  });

  it("defines geoEncodings, whose layers work in the page's tf, beside another backend", async () => {
    const webgpu = tfjs('tfjs-backend-webgpu/dist/tf-backend-webgpu.min.js');
    const { page, errors, warnings } = await open(TF, OURS, webgpu);
    const names = await page.evaluate(() => Object.keys(globalThis.geoEncodings).sort());
    assert.deepEqual(names, Object.keys(main).sort());
    assert.deepEqual(await page.evaluate(predictAfterSaving, GRID), [[0, 1]]);
    assert.deepEqual([...errors, ...warnings.filter((text) => /copies/.test(text))], []);
  });

  it('projects and reads WKB as the package does', async () => {
    const { page } = await open(TF, OURS);
    const options = { region: [20, 58, 30, 64], resolution: 1e5, lonLat: true };
    const wkb = '010100000000000000000039400000000000004e40';
    const shapes = [wkb, 'LINESTRING(21 59, 100 10)', 'POLYGON((22 60, 28 60, 25 63, 22 60))'];
    const encode = ([options, shapes], { MPPEncoder } = globalThis.geoEncodings) =>
      shapes.flatMap((shape) => [...new MPPEncoder(options).encode(shape).values()]);
    const expected = encode([options, shapes], main);
    const actual = await page.evaluate(encode, [options, shapes]);
    assert(Math.max(...expected) > 0.9 && actual.length === expected.length);
    expected.forEach((value, i) => assert(Math.abs(actual[i] - value) < 1e-6, `value ${i}`));
  });

  it('trains and predicts in the page', async () => {
    const { page, errors } = await open(TF, WITH_TRAINING);
    const names = await page.evaluate(() => Object.keys(globalThis.geoEncodings).sort());
    assert.deepEqual(names, Object.keys({ ...main, ...train }).sort());
    const found = await page.evaluate(async (rows) => {
      const { tf, geoEncodings } = globalThis;
      await tf.setBackend('cpu');
      const options = { frame: 'region', resolution: 250, network: 'dense', effort: 0.03 };
      const { model, report } = await geoEncodings.train(rows, options);
      const answers = [];
      const unseen = ['POINT(300 500)', 'POINT(1100 500)'];
      for await (const row of geoEncodings.predict(model, unseen)) answers.push(row.prediction);
      return [...answers, report.includes('Confusion matrix')];
    }, halves(60));
    assert.deepEqual([found, errors], [['west', 'east', true], []]);
  });

  it('says that tf is missing', async () => {
    const { errors } = await open(OURS, TF);
    assert.match(errors.join(), /needs the global tf.*before this one/);
  });

  it('says that tfjs was loaded again after it', async () => {
    const { page, warnings } = await open(TF, OURS, tfjs('tfjs/dist/tf.es2017.min.js'));
    await assert.rejects(page.evaluate(predictAfterSaving, GRID), /Two copies of tfjs/);
    assert.equal(warnings.filter((text) => text.startsWith('Two copies of tfjs')).length, 1);
  });
});
