// `npm run suite -- playground`: starts the playground as its command does, and uses it in Chromium.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { loadModel } from 'tfjs-geo-encodings/node';
import { close } from '../conformance/assertions.js';
import { root, run } from './app.js';
import { launchChromium } from './chromium.js';

const SERVE = 'examples/playground/serve.js';
const YELLOW = '#fde725';
const TRIANGLE = 'POLYGON ((21 31, 79 31, 50 69, 21 31))';

describe('the playground', () => {
  let server, url, browser, page;
  const problems = [];

  async function open() {
    await page.goto(url);
    await page.waitForSelector('#prediction[aria-busy=false]');
  }

  before(async () => {
    server = spawn(process.execPath, [SERVE, '--port', '0'], { cwd: root, stdio: [0, 'pipe', 2] });
    const [printed] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
    assert.match(String(printed), /http:\/\/127\.0\.0\.1:\d+\//);
    [url] = /http\S+/.exec(printed);
    browser = await launchChromium();
    page = await browser.newPage({ viewport: { width: 1000, height: 760 } });
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('request', (request) => request.url().startsWith(url) || problems.push(request.url()));
    await open();
  });
  afterEach(() => assert.deepEqual(problems.splice(0), []));
  after(async () => {
    await browser?.close();
    server.kill();
  });

  const text = () => page.inputValue('#text');
  const count = (selector) => page.locator(selector).count();
  const litTiles = () => count(`#div .values [fill="${YELLOW}"]`);
  async function row(id) {
    await page.waitForSelector('#prediction[aria-busy=false]');
    return (await page.locator(`#${id} td`).allTextContents()).map(Number);
  }

  async function letter() {
    await page.waitForSelector('#prediction[aria-busy=false]');
    return page.textContent('#letters b');
  }
  /** Width over height of the shape on the pad. */
  async function proportion() {
    const [x0, y0, x1, y1] = await row('exact');
    return (x1 - x0) / (y1 - y0);
  }

  /** Takes the pointer to a place in the region, going by the drawn frame. */
  async function pointAt(x, y, options) {
    const box = await page.locator('#pad rect').evaluate((r) => r.getBoundingClientRect().toJSON());
    await page.mouse.move(
      box.x + (box.width * x) / 100,
      box.bottom - (box.height * y) / 100,
      options,
    );
  }
  async function drag(from, to = from) {
    await pointAt(...from);
    await page.mouse.down();
    await pointAt(...to, { steps: 4 });
    await page.mouse.up();
  }
  const roundedText = async () => (await text()).replace(/[\d.]+/g, Math.round);

  async function drop(...files) {
    const dataTransfer = await page.evaluateHandle((list) => {
      const transfer = new globalThis.DataTransfer();
      for (const [name, contents] of list) transfer.items.add(new File([contents], name));
      return transfer;
    }, files);
    await page.dispatchEvent('h1', 'drop', { dataTransfer });
    await page.waitForSelector(`main :is(#note, #error):has-text(${JSON.stringify(files[0][0])})`);
  }

  it('opens with a shape, both encodings and a prediction', async () => {
    assert.deepEqual([await count('#mpp .values *'), await count('#div .values *')], [121, 100]);
    assert.equal(await page.textContent('#backend'), 'on wasm');
    assert((await row('estimated')).every((value) => value > 0));
  });

  it('encodes pasted text, and follows the sliders', async () => {
    await page.fill('#text', 'LINESTRING (5 20, 95 20)');
    // It lies on the border between two rows of ten tiles, and through nine reference points.
    assert.deepEqual([await litTiles(), await count(`#mpp circle[fill="${YELLOW}"]`)], [20, 9]);
    await page.fill('#resolution', '25');
    assert.deepEqual([await litTiles(), await count('#mpp .values *')], [4, 25]);
    const colours = () => page.innerHTML('#mpp .values');
    const before = await colours();
    await page.fill('#scale', '40');
    assert.notEqual(await colours(), before);
    assert.match(await page.textContent('#mpp'), /resolution 25, scale 40/);
    await page.fill('#resolution', '10');
  });

  it('takes away place, size and direction, by the frame', async () => {
    const tilesOf = async (wkt) => {
      await page.fill('#text', wkt);
      return page.innerHTML('#div .values');
    };
    // One triangle, and the same moved, halved and turned.
    const [first, ...others] = [
      '11 12, 67 12, 11 39, 11 12',
      '31 57, 87 57, 31 84, 31 57',
      '10 10, 38 10, 10 23.5, 10 10',
      '70 20, 70 76, 43 20, 70 20',
    ].map((ring) => `POLYGON ((${ring}))`);
    async function matches() {
      const [expected, found] = [await tilesOf(first), []];
      for (const other of others) found.push((await tilesOf(other)) === expected);
      return found;
    }
    assert(await page.isDisabled('#align'));
    assert.deepEqual(await matches(), [false, false, false]);
    await page.selectOption('#frame', 'local');
    assert.deepEqual(await matches(), [true, false, false]);
    await page.selectOption('#frame', 'shape');
    assert.deepEqual(await matches(), [true, true, false]);
    await page.check('#align');
    assert.deepEqual(await matches(), [true, true, true]);
    await page.fill('#extent', '40');
    assert.equal(await count('#div .values *'), 16);
    await page.selectOption('#frame', 'region');
    assert.deepEqual([await count('#div .values *'), await page.textContent('#error')], [100, '']);
  });

  it('gives a letter to one polygon, wherever it lies, and to nothing else', async () => {
    await page.selectOption('#example', 'E-shaped building');
    assert.equal(await letter(), 'E');
    await page.fill('#text', 'POLYGON ((900 0, 940 0, 940 12, 912 12, 912 30, 900 30, 900 0))');
    assert.equal(await letter(), 'L');
    await page.selectOption('#example', 'Line');
    assert.equal(await letter(), '–');
  });

  it('draws a polygon by clicks, and moves it by a drag and by keys', async () => {
    await page.click('#clear');
    assert.equal(await litTiles(), 0);
    await drag([21, 31]);
    await drag([79, 31]);
    await drag([50, 69]);
    assert.equal(await roundedText(), TRIANGLE);
    await page.check('[value=move]');
    await drag([50, 50], [60, 45]);
    await page.keyboard.press('ArrowUp');
    assert.equal(await roundedText(), 'POLYGON ((31 27, 89 27, 60 65, 31 27))');
    assert.deepEqual((await row('exact')).slice(0, 4).map(Math.round), [31, 27, 89, 65]);
  });

  it('sketches a line by a drag', async () => {
    await page.check('[value=LineString]');
    await drag([15, 55], [55, 55]);
    assert.equal(await roundedText(), 'LINESTRING (15 55, 25 55, 35 55, 45 55, 55 55)');
    assert.equal(await litTiles(), 5);
  });

  for (const backend of ['webgl', 'webgpu', 'cpu', 'wasm']) {
    it(`predicts on ${backend} what the model gives in Node`, async () => {
      const model = await loadModel(`${root}/models/box-and-area`);
      const inNode = model.predict(model.getLayer('encoding').densify([TRIANGLE])).dataSync();
      await page.fill('#text', TRIANGLE);
      await page.selectOption('#choice', backend);
      const shown = await row('estimated');
      assert.equal(await page.textContent('#backend'), `on ${backend}`);
      inNode.forEach((value, i) => assert(Math.abs(shown[i] - value) < (i < 4 ? 0.06 : 0.6)));
      assert.deepEqual(await row('exact'), [21, 31, 79, 69, (58 * 38) / 2]);
      await page.selectOption('#example', 'L-shaped building');
      assert.equal(await letter(), 'L');
    });
  }

  it('counts area as the encodings do', async () => {
    const bowTie = '((0 0, 40 40, 40 0, 0 40, 0 0))';
    const square = '((30 0, 50 0, 50 40, 30 40, 30 0))';
    await page.fill('#text', `MULTIPOLYGON (${bowTie}, ${square})`);
    assert.equal((await row('exact'))[4], 400 + 100 + 800);
  });

  it('names the place of a fault, shows no prediction, and recovers', async () => {
    await page.fill('#text', 'POINT (1 <b>2)');
    assert.match(await page.textContent('#error'), /at character 10, expected a number.*</);
    assert((await row('estimated')).every(Number.isNaN));
    await page.fill('#text', '{"type": "Point", "coordinates": [35, 35]}');
    assert.deepEqual([await page.textContent('#error'), await litTiles()], ['', 1]);
  });

  it('withholds a prediction outside the region, and fits the shape on request', async () => {
    await page.fill('#text', 'LINESTRING (1000 500, 1200 600)');
    assert.match(await page.textContent('#note'), /leaves the region/);
    assert((await row('estimated')).every(Number.isNaN));
    await page.click('#fit');
    assert.equal(await text(), 'LINESTRING (15 32.5, 85 67.5)');
  });

  /** At 60° north, a degree of longitude is 55.80 km and one of latitude 111.41 km. */
  const SQUARE = [
    [25, 60],
    [25.002, 60],
    [25.002, 60.001],
    [25, 60.001],
    [25, 60],
  ];
  const FEATURES = [
    [
      { type: 'Polygon', coordinates: [SQUARE] },
      { name: '<i>hall</i>', floors: 2 },
    ],
    [null, null],
    [{ type: 'Polygon', coordinates: 'none' }, {}],
    [{ type: 'Point', coordinates: [25.004, 60] }, {}],
  ].map(([geometry, properties]) => ({ type: 'Feature', properties, geometry }));
  const collection = (features) => JSON.stringify({ type: 'FeatureCollection', features });

  it('shows degrees in true proportion, and keeps names as text', async () => {
    await drop(['<b>a</b>.geojson', collection(FEATURES)]);
    assert.equal(await page.textContent('#note'), 'Feature 1 of <b>a</b>.geojson: 112 m across.');
    assert.equal(await page.textContent('#properties'), 'name: <i>hall</i>, floors: 2');
    close(await proportion(), 1, 0.01);
    assert.equal(await letter(), 'O');
    await page.uncheck('#degrees');
    close(await proportion(), 2, 0.01);
  });

  it('offers to project pasted degrees', async () => {
    await page.fill('#text', JSON.stringify(FEATURES[0]));
    assert.match(await page.textContent('#note'), /press "Fit lon\/lat"/);
    await page.click('#fit-degrees');
    close(await proportion(), 1, 0.01);
    await page.fill('#text', 'POINT (385000 6671300)');
    assert(await page.isDisabled('#fit-degrees'));
  });

  for (const [name, contents] of [
    ['b.geojson', collection(FEATURES)],
    ['b.ndjson', FEATURES.map((feature) => JSON.stringify(feature)).join('\r\n')],
  ]) {
    it(`steps through ${name}, past empty and bad features`, async () => {
      await drop([name, contents]);
      assert.equal(await page.textContent('#count'), 'of 4');
      assert.match(await page.textContent('#properties'), /floors: 2/);
      assert(await page.isDisabled('#previous'));
      await page.click('#next');
      assert.equal(await page.textContent('#note'), `Feature 2 of ${name} has no geometry.`);
      await page.click('#next');
      assert.match(await page.textContent('#error'), /^Feature 3 of .* cannot be shown: /);
      assert.equal(await text(), '');
      await page.fill('#number', '99');
      await page.keyboard.press('Enter');
      assert.deepEqual([await page.inputValue('#number'), await text()], ['4', 'POINT (50 50)']);
      assert(await page.isDisabled('#next'));
    });
  }

  it('shows all of a file at once, and tells lines of WKT from WKT over lines', async () => {
    await drop(['c.wkt', 'POINT (385000 6671300)\nPOINT (385040 6671300)\n']);
    await page.check('#all');
    assert.equal(await text(), 'GEOMETRYCOLLECTION (POINT (15 50), POINT (85 50))');
    await drop(['d.wkt', 'MULTILINESTRING ((10 10, 20 20)\n, (30 30, 90 40))']);
    assert.equal(await text(), 'MULTILINESTRING ((10 10, 20 20), (30 30, 90 40))');
  });

  it('keeps the shape when a file is bad, and says why', async () => {
    await page.fill('#text', TRIANGLE);
    for (const [files, reason] of [
      [[['cut.json', '{"type": "Poi']], /not JSON/],
      [[['blank.wkt', '\n']], /no geometry/],
      [['a.wkt', 'b.wkt'].map((name) => [name, 'POINT (1 2)']), /one file at a time/],
    ]) {
      await drop(...files);
      assert.match(await page.textContent('#error'), reason);
    }
    assert.equal(await text(), TRIANGLE);
  });

  it('opens a chosen file as it is, if it fits the region', async () => {
    await page.click('#clear');
    const file = { name: 'a.wkt', mimeType: 'text/plain', buffer: Buffer.from(TRIANGLE) };
    await page.setInputFiles('#file', file);
    await page.waitForSelector('#note:text-is("a.wkt.")');
    assert.equal(await text(), TRIANGLE);
  });

  it('shows every example, at every width, with no sideways scrolling', async () => {
    const names = (await page.locator('#example option').allTextContents()).slice(1);
    for (const [i, name] of names.entries()) {
      const width = [320, 570, 800, 910, 1280][i % 5];
      await page.setViewportSize({ width, height: 800 });
      await page.selectOption('#example', name);
      assert((await litTiles()) > 0 && (await row('estimated')).every(Number.isFinite), name);
      assert.equal(await page.locator('html').evaluate((html) => html.scrollWidth), width);
    }
    assert(names.length >= 5);
  });

  it('says when a model is loading, or did not load', async () => {
    const held = new Promise((resolve) =>
      page.route('**/building-shape/model.json', resolve, { times: 1 }),
    );
    await page.goto(url);
    const request = await held;
    assert.equal(await page.textContent('#backend'), 'Loading the models on wasm…');
    assert((await litTiles()) > 0);
    await request.fulfill({ status: 404 });
    await page.waitForSelector('#failure:has-text("building-shape/model.json")');
    await page.selectOption('#example', 'L-shaped building');
    assert.deepEqual([await letter(), await page.textContent('#backend')], ['L', 'on wasm']);
  });

  it('says when the browser lacks a backend, and goes on with another', async () => {
    await page.addInitScript('delete Navigator.prototype.gpu');
    await open();
    await page.selectOption('#choice', 'webgpu');
    await page.waitForSelector('#failure:has-text("cannot run the webgpu backend")');
    await page.selectOption('#choice', 'cpu');
    await page.waitForSelector('#backend:text-is("on cpu")');
    assert.equal(await page.textContent('#failure'), '');
  });

  it('refuses a bad port', () => {
    const start = () => run(process.execPath, [SERVE, '--port', 'abc'], root);
    assert.throws(start, { status: 1, stderr: /--port must be a number/ });
  });
});
