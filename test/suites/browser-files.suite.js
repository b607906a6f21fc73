// `npm run suite -- browser-files`: in Chromium, every sample and awkward input reads as in Node.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { dataFolder } from '../../bench/workloads.js';
import { outcomeOf } from '../browser/outcome.js';
import { featuresOf, sample } from '../files.js';
import { root } from './app.js';
import { launchChromium, servePage } from './chromium.js';

const FOLDERS = [
  sample(''),
  ...['geoparquet', '../inputs', '../tables'].map((name) => path.join(dataFolder, name)),
];
/** No data, a part of a Shapefile, or a format that browsers refuse. */
const LEFT_OUT = /^(README|cases|expected)\.|\.(shp|shx|dbf|prj|cpg|gpkg)$/;

/** Engines word the errors of JSON and of short buffers in their own ways. */
function comparable(outcome) {
  return JSON.stringify(outcome).replace(/(not JSON|cut short)[^\]]*/g, '$1');
}

describe('readFeatures in a browser', () => {
  let site, browser, page;
  before(async () => {
    site = await servePage(root, 'test/suites/browser-files-page.js');
    browser = await launchChromium();
    page = await browser.newPage();
    await page.goto(site.url);
  });
  after(async () => {
    await browser?.close();
    await site?.close();
  });

  for (const folder of FOLDERS) {
    const files = fs.readdirSync(folder, { withFileTypes: true });
    for (const { name } of files.filter((file) => file.isFile() && !LEFT_OUT.test(file.name))) {
      it(`${path.basename(folder)}/${name}`, async () => {
        const file = path.join(folder, name);
        const given = [file, fs.readFileSync(file, 'base64')];
        const found = await page.evaluate((args) => globalThis.read(...args), given);
        const expected = await outcomeOf((options) => featuresOf(file, options));
        assert.equal(comparable(found), comparable(expected));
      });
    }
  }
});
