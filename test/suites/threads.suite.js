// `npm run suite -- threads`: encodeIntoAsync in the script build, in a bundle and in CommonJS.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { root } from './app.js';
import { launchChromium } from './chromium.js';

const SCRIPTS = ['node_modules/@tensorflow/tfjs/dist/tf.min.js', 'dist/tfjs-geo-encodings.min.js'];

/** Encodes until a worker has had a job, or `tries` times. It runs in pages and in other processes. */
async function trial({ MPPEncoder }, { prototype }, tries) {
  const { postMessage } = prototype;
  let usedWorker = false;
  prototype.postMessage = function (message, transfer) {
    usedWorker ||= Boolean(message.samples);
    postMessage.call(this, message, transfer);
  };
  const encoder = new MPPEncoder({ region: [0, 0, 100, 100], resolution: 2.5 });
  const list = Array.from({ length: 1000 }, (_, i) => `LINESTRING(${i / 10} 3, 40 ${i % 97})`);
  const expected = encoder.encodeInto(list, new Float32Array(1000 * encoder.size));
  let isRight = true;
  for (let i = 0; i < tries && !usedWorker; i++) {
    const out = new Float32Array(expected.length);
    await encoder.encodeIntoAsync(list, out, { threads: 2 });
    isRight &&= out.every((value, k) => value === expected[k]);
  }
  return { usedWorker, isRight };
}

describe('threads', () => {
  let browser;
  before(async () => (browser = await launchChromium()));
  after(() => browser?.close());

  async function inPage(headers, tries) {
    const page = await browser.newPage();
    const body = SCRIPTS.map((file) => `<script src="/${file}"></script>`).join('');
    await page.route('http://127.0.0.1/**', (route) => {
      const file = SCRIPTS.find((each) => route.request().url().endsWith(each));
      const html = { contentType: 'text/html', body, headers };
      return route.fulfill(file ? { path: path.join(root, file) } : html);
    });
    await page.goto('http://127.0.0.1/');
    return page.evaluate(`(${trial})(geoEncodings, Worker, ${tries})`);
  }

  function inNode(code) {
    return JSON.parse(execFileSync(process.execPath, [], { input: code, cwd: root }));
  }

  const program = (entry) => `
    (${trial})(require('${entry}'), require('node:worker_threads').Worker, 2000)
      .then((result) => console.log(JSON.stringify(result)));`;

  it('work from a script tag', async () => {
    assert.deepEqual(await inPage({}, 2000), { usedWorker: true, isRight: true });
  });

  it("give way to one thread where a page's policy bars workers", async () => {
    const headers = { 'content-security-policy': "worker-src 'none'" };
    assert.deepEqual(await inPage(headers, 10), { usedWorker: false, isRight: true });
  });

  it('work in the CommonJS build', () => {
    assert.deepEqual(inNode(program('./dist/cjs/index.js')), { usedWorker: true, isRight: true });
  });

  it('work in a minified bundle', () => {
    const { outputFiles } = buildSync({
      stdin: { contents: program('./dist/index.js'), resolveDir: root },
      bundle: true,
      minify: true,
      platform: 'node',
      external: ['@tensorflow/tfjs'],
      write: false,
    });
    assert.deepEqual(inNode(outputFiles[0].text), { usedWorker: true, isRight: true });
  });
});
