// `npm run test:browser`: the conformance suite in Chromium, on the packed package, bundled with no
// polyfills or other set-up.
import assert from 'node:assert/strict';
import { checks } from '../conformance/checks.js';
import { copyInto, makeApp, removeApp } from './app.js';
import { launchChromium, servePage } from './chromium.js';

const ENTRY = 'test/suites/browser-page.js';

describe('in Chromium', () => {
  let app, site, browser;
  before(async () => {
    app = makeApp({ packages: ['@tensorflow/tfjs-backend-webgpu'] });
    copyInto(app, 'test/conformance', 'test/vectors', ENTRY);
    site = await servePage(app, ENTRY);
    browser = await launchChromium();
  });
  after(async () => {
    await browser?.close();
    await site?.close();
    removeApp(app);
  });

  function describeBackend(title, backend, flags, names, more) {
    describe(title, () => {
      let page;
      const problems = [];
      before(async () => {
        page = await browser.newPage();
        page.on('pageerror', (error) => problems.push(error.message));
        // A shader that fails to compile on WebGPU is only a message, and leaves zeros.
        page.on(
          'console',
          (message) => /WGSL|Invalid/.test(message.text()) && problems.push(message.text()),
        );
        await page.goto(site.url);
        const start = (args) => globalThis.start(...args);
        assert.equal(await page.evaluate(start, [backend, flags]), backend);
      });
      after(() => page.close());

      for (const name of names) it(name, () => page.evaluate((n) => globalThis.check(n), name));
      more?.(() => page);
      it('logs no errors', () => assert.deepEqual(problems, []));
    });
  }

  const staysOnGpu = (getPage) =>
    it('reads nothing back before the next layer, and compiles nothing for a new n', async () => {
      const seen = await getPage().evaluate(() => globalThis.watchGpu());
      assert.deepEqual(seen, { reads: 0, newShaders: 0, seesBoth: true });
    });
  const all = Object.keys(checks);
  describeBackend('wasm', 'wasm', {}, all);
  // tfjs would run ops on tensors as small as these on the CPU.
  describeBackend('webgl', 'webgl', { WEBGL_CPU_FORWARD: false }, all, staysOnGpu);
  describeBackend('webgpu', 'webgpu', { WEBGPU_CPU_FORWARD: false }, all, staysOnGpu);
  describeBackend('WebGL 1', 'webgl', { WEBGL_VERSION: 1 }, [
    'fused: layers match the oracle: every type',
  ]);
});
