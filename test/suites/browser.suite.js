// `npm run test:browser`: the conformance suite in Chromium, on the packed package, bundled with no
// polyfills or other set-up.
import assert from 'node:assert/strict';
import { checks } from '../conformance/checks.js';
import { float16Checks, gpuChecks, lowLimitChecks } from '../conformance/gpu-checks.js';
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

  function describeBackend(title, backend, flags, names, limits) {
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
        assert.equal(await page.evaluate(start, [backend, flags, limits]), backend);
      });
      after(() => page.close());

      for (const name of names) it(name, () => page.evaluate((n) => globalThis.check(n), name));
      it('logs no errors', () => assert.deepEqual(problems, []));
    });
  }

  describeBackend('wasm', 'wasm', {}, Object.keys(checks));

  // tfjs would run ops on tensors as small as these on the CPU.
  const webgl = { WEBGL_CPU_FORWARD: false };
  const webgpu = { WEBGPU_CPU_FORWARD: false };
  const all = Object.keys({ ...gpuChecks, ...checks });
  // WebGL compiles tfjs's own ops anew for each shape, so it takes only some of their cases.
  const SLOW = /^composed: layers match the oracle: (?!every type|signed$|tile borders)/;
  const some = all.filter((name) => !SLOW.test(name));
  describeBackend('webgl', 'webgl', webgl, some);
  describeBackend('webgpu', 'webgpu', webgpu, all);

  // With these, small batches outgrow a texture's side and a dispatch's first dimension.
  const sweeps = Object.keys(lowLimitChecks);
  const smallTextures = { ...webgl, WEBGL_MAX_TEXTURE_SIZE: 256 };
  describeBackend('webgl with low limits', 'webgl', smallTextures, sweeps);
  describeBackend('webgpu with low limits', 'webgpu', webgpu, sweeps, {
    maxComputeWorkgroupsPerDimension: 64,
    maxStorageBufferBindingSize: 2 ** 20,
  });

  const float16 = { ...webgl, WEBGL_FORCE_F16_TEXTURES: true };
  describeBackend('webgl with float16', 'webgl', float16, Object.keys(float16Checks));
  describeBackend('WebGL 1', 'webgl', { WEBGL_VERSION: 1 }, [
    'fused: layers match the oracle: every type',
  ]);
});
