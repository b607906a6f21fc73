// `npm run suite -- toolkit`: the toolkit against a live Shapely, in Chromium, and in TypeScript.
import assert from 'node:assert/strict';
import * as toolkit from 'tfjs-geo-encodings/geometry';
import { WORKLOADS } from '../../bench/workloads.js';
import { python } from '../oracle/python.js';
import { call, geometry, sweep } from '../toolkit/cases.js';
import { outcome } from '../toolkit/compare.js';
import { compareAll } from '../toolkit/differences.js';
import { CALLS } from '../toolkit/examples.js';
import { bytesLostBy } from '../toolkit/heap.js';
import { randomWkt } from '../toolkit/random.js';
import { root, run } from './app.js';
import { launchChromium, servePage } from './chromium.js';

function assertLikeShapely(lists) {
  const { results } = JSON.parse(python(['test/toolkit/expected.py'], lists));
  for (const [title, calls] of Object.entries(lists)) {
    assert(calls.length > 0, title);
    assert.deepEqual(compareAll(calls, results[title]).wrong.slice(0, 3), [], title);
  }
}

describe('the toolkit against a live Shapely', () => {
  before(toolkit.ready);

  it('agrees on random geometries', () => {
    const singles = randomWkt(120, 1000, 1);
    // What an overlay makes of invalid input is not defined, and changes between GEOS versions.
    const valid = singles.filter((wkt) => toolkit.isValid(wkt));
    assert(valid.length > 20 && valid.length < singles.length - 20);
    assertLikeShapely(
      sweep(
        singles,
        valid.map((wkt, i) => [wkt, valid.at(i - 1)]),
      ),
    );
  });

  it('agrees on every county', () => {
    const counties = toolkit.shape(WORKLOADS.counties.read()).map(({ wkt }) => geometry(wkt));
    const each = (name, ...rest) => counties.map((county) => call(name, [county, ...rest]));
    const band = geometry('POLYGON ((100 100, 900 400, 800 500, 100 100))');
    assertLikeShapely({
      area: each('area'),
      validity: each('isValid'),
      repair: each('makeValid'),
      simplify: each('simplify', 0.5),
      buffer: each('buffer', 2),
      intersects: [call('intersects', [band, counties]), call('intersects', [counties, band])],
    });
  });
});

describe("the toolkit's heap", () => {
  it('loses nothing to any function, on input that is often invalid', () => {
    const callsOn = (list) =>
      Object.entries(
        sweep(
          list,
          list.map((wkt, i) => [wkt, list.at(i - 1)]),
        ),
      );
    for (const [title, calls] of callsOn(randomWkt(40, 1, 2))) {
      calls.forEach(outcome);
      const lost = bytesLostBy(() => calls.forEach(outcome));
      assert(Math.abs(lost) < 64, `${title} lost ${lost} bytes`);
    }
  });
});

describe('the toolkit in Chromium', () => {
  let site, browser, page;
  before(async () => {
    site = await servePage(root, 'test/suites/toolkit-page.js');
    browser = await launchChromium();
    page = await browser.newPage();
    await page.goto(site.url);
  });
  after(async () => {
    await browser?.close();
    await site?.close();
  });

  it('matches the vectors, bundled with no set-up', async () => {
    const seen = await page.evaluate(() => globalThis.compareWithShapely());
    assert.deepEqual(seen, { count: Object.values(CALLS).flat().length, wrong: [] });
  });

  it('converts to wkx and back without Buffer', async () => {
    const text = 'LINESTRING Z (1 2 3, 4 5 6)';
    assert.equal(await page.evaluate((wkt) => globalThis.throughWkx(wkt), text), text);
  });
});

describe("the toolkit's types", () => {
  it('say how deep in arrays a result is, and whether it can be null', () => {
    const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node';
    const args = ['node_modules/typescript/bin/tsc', ...flags.split(' '), 'test/toolkit/types.ts'];
    try {
      run(process.execPath, args, root);
    } catch (error) {
      assert.fail(error.stdout);
    }
  });
});
