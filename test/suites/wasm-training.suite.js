// `npm run suite -- wasm-training`: one call makes convolutions train on wasm in Chromium.
import assert from 'node:assert/strict';
import { NETWORKS } from '../tfjs/wasm-training/networks.js';
import { root } from './app.js';
import { launchChromium, servePage } from './chromium.js';

/** With these the backend starts threads, and its memory is shared. */
const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

describe('training on wasm in Chromium', () => {
  let site, browser;
  before(async () => {
    site = await servePage(root, 'test/suites/wasm-training-page.js');
    browser = await launchChromium();
  });
  after(async () => {
    await browser?.close();
    await site?.close();
  });

  for (const isShared of [false, true]) {
    it(`gives cpu's weights after one call, ${isShared ? 'with' : 'without'} threads`, async () => {
      const page = await browser.newPage();
      await page.route(site.url, async (route) => {
        const response = await route.fetch();
        await route.fulfill({
          response,
          headers: { ...response.headers(), ...(isShared && ISOLATION) },
        });
      });
      await page.goto(site.url);
      const check = (name) => page.evaluate((each) => globalThis.check(each), name);
      await assert.rejects(check('convolutions and pooling'), /Conv2DBackpropFilter/);
      const state = await page.evaluate(() => globalThis.enable());
      assert.deepEqual(state, { backend: 'wasm', isShared });
      for (const name of Object.keys(NETWORKS)) await check(name);
    });
  }
});
