// `npm run suite -- playground`: starts the playground as its command does, and uses it in Chromium.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { loadModel } from 'tfjs-geo-encodings/node';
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

  it('takes a dropped GeoJSON file, and keeps its name as text', async () => {
    const features = [-1, 1].map((x) => {
      const geometry = { type: 'Point', coordinates: [24.9 + x / 100, 60.2] };
      return { type: 'Feature', properties: {}, geometry };
    });
    await drop(['<b>stops</b>.geojson', JSON.stringify({ type: 'FeatureCollection', features })]);
    assert.equal(await text(), 'GEOMETRYCOLLECTION (POINT (15 50), POINT (85 50))');
    assert.match(await page.textContent('#note'), /Opened <b>stops<\/b>.geojson, and scaled/);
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
    await page.waitForSelector('#note:text-is("Opened a.wkt.")');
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
