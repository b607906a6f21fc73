// `npm run suite -- recipes`: the recipes, in an app that has installed the package and Vite.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { makeApp, removeApp, run } from './app.js';
import { launchChromium } from './chromium.js';

const SERVER = { host: '127.0.0.1', port: 0 };
const ROWS = Array.from(
  { length: 60 },
  (_, i) => `${1000 + i},${(7 * i) % 60},${i < 30 ? 'a' : 'b'}`,
);
const CSV = ['x,y,label', ...ROWS].join('\n');

describe('the recipes', () => {
  let app, vite, config, browser;
  before(async () => {
    app = makeApp({ packages: ['vite@8', '@tensorflow/tfjs-backend-wasm'] });
    const recipes = path.join(app, 'node_modules/tfjs-geo-encodings/examples/recipes');
    fs.cpSync(recipes, app, { recursive: true });
    vite = await import(pathToFileURL(createRequire(`${app}/`).resolve('vite')));
    config = { root: app, logLevel: 'error', server: SERVER, preview: SERVER };
    browser = await launchChromium();
  });
  after(async () => {
    await browser?.close();
    removeApp(app);
  });

  const SERVERS = {
    async built() {
      await vite.build({ ...config, build: { minify: false, reportCompressedSize: false } });
      return vite.preview(config);
    },
    'on the dev server': async () => (await vite.createServer(config)).listen(),
  };

  for (const [name, serve] of Object.entries(SERVERS)) {
    describe(name, () => {
      let server, url, page;
      const problems = [];
      before(async () => {
        server = await serve();
        url = `http://127.0.0.1:${server.httpServer.address().port}/`;
        page = await browser.newPage();
        page.setDefaultTimeout(90_000);
        page.on('pageerror', (error) => problems.push(error.message));
        page
          .context()
          .on('request', (each) => each.url().includes(url) || problems.push(each.url()));
      });
      afterEach(() => assert.deepEqual(problems.splice(0), []));
      after(async () => {
        await page?.close();
        await server?.close();
      });

      const shown = (pattern = /./) => page.locator('output', { hasText: pattern }).textContent();
      const choose = (file, buffer) =>
        page.setInputFiles('input', { name: file, mimeType: 'text/csv', buffer });

      it('encodes on wasm', async () => {
        await page.goto(`${url}wasm/`);
        const distances = [0, 1, 2, 1, Math.SQRT2, Math.sqrt(5)];
        const [backend, ...values] = (await shown()).split(' ');
        assert.equal(backend, 'wasm:');
        assert.deepEqual(values.sort(), distances.map((d) => Math.exp(-d).toFixed(2)).sort());
      });

      it("trains in a worker, which reports a bad file in the command's words", async () => {
        await page.goto(`${url}worker/`);
        await choose('bad.csv', Buffer.from('wkt,label\nPOINT(1),a'));
        assert.match(await shown(), /^bad.csv, line 2: at character \d+, expected a number/);
        if (name !== 'built') return;
        await choose('stopped.csv', Buffer.from(CSV));
        await shown(/…$/);
        await page.click('button');
        assert.equal(await shown(), 'Stopped');
        await choose('rows.csv.gz', gzipSync(CSV));
        const [download] = await Promise.all([page.waitForEvent('download'), page.click('a')]);
        assert.match(await shown(), /^The model /);
        await download.saveAs(path.join(app, 'model.zip'));
        const command = path.join(app, 'node_modules/.bin/geo-encodings');
        fs.writeFileSync(path.join(app, 'new.csv'), 'x,y\n1005,30\n1055,30\n');
        const printed = run(
          command,
          ['predict', 'model.zip', 'new.csv', '-o', '-', '--to=csv'],
          app,
        );
        assert.match(printed, /\na,.*\nb,/);
      });

      if (name !== 'built') return;
      it('keeps a model in IndexedDB over a reload', async () => {
        await page.goto(`${url}indexeddb/`);
        const first = await shown();
        assert.match(first, /^Trained: west, /);
        await page.reload();
        assert.equal(await shown(), first.replace('Trained', 'Loaded'));
      });
    });
  }
});
