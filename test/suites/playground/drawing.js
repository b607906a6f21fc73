import assert from 'node:assert/strict';
import { loadModel } from 'tfjs-geo-encodings/node';
import { close } from '../../conformance/assertions.js';
import { root } from '../app.js';
import { TRIANGLE, WIDE, YELLOW, count, letter, open, page, proportion, row } from './session.js';
import { text, textsOf, url } from './session.js';

const litTiles = () => count(`#div .values [fill="${YELLOW}"]`);

/** Takes the pointer to a place in the region, going by the drawn frame. */
async function pointAt(x, y, options) {
  const box = await page.locator('#pad rect').evaluate((r) => r.getBoundingClientRect().toJSON());
  const at = { x: box.x + (box.width * x) / 100, y: box.bottom - (box.height * y) / 100 };
  await page.mouse.move(at.x, at.y, options);
  return at;
}
async function drag(from, to = from) {
  await pointAt(...from);
  await page.mouse.down();
  await pointAt(...to, { steps: 4 });
  await page.mouse.up();
}
async function doubleClick(place) {
  const { x, y } = await pointAt(...place);
  await page.mouse.dblclick(x, y);
}
const roundedText = async () => (await text()).replace(/[\d.]+/g, Math.round);

export function testDrawing() {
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
    assert.equal(await page.textContent('#known'), ': E, F, H, I, L, O, T, U, Y or Z');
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

  it('ends a polygon in four ways, and undoes a stray click or swipe', async () => {
    await page.check('[value=Polygon]');
    for (const finish of [
      () => doubleClick([22, 32]),
      () => drag([50, 69]),
      () => page.click('#finish'),
      () => page.keyboard.press('Enter'),
    ]) {
      await page.click('#clear');
      for (const corner of [
        [21, 31],
        [79, 31],
        [50, 69],
      ])
        await drag(corner);
      assert.match(await page.textContent('#hint'), /first corner or Finish/);
      await finish();
      assert.deepEqual([await roundedText(), await page.isDisabled('#finish')], [TRIANGLE, true]);
    }
    await drag([10, 90], [60, 90]);
    const swiped = await text();
    assert.notEqual(await roundedText(), TRIANGLE);
    await page.keyboard.press('Control+z');
    assert.equal(await roundedText(), TRIANGLE);
    await page.click('#redo');
    assert.equal(await text(), swiped);
    // Back past the triangle's last corner, from where the drawing goes on.
    await page.click('#undo');
    await page.click('#undo');
    await drag([50, 10]);
    assert.equal(await roundedText(), TRIANGLE.replace('50 69', '50 10'));
    await page.click('#clear');
    await page.click('#undo');
    assert.equal(await roundedText(), TRIANGLE.replace('50 69', '50 10'));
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

  it('counts an overlap once, and gives an invalid ring no exact area', async () => {
    const square = (x) => `((${x} 0, ${x + 20} 0, ${x + 20} 40, ${x} 40, ${x} 0))`;
    await page.fill('#text', `MULTIPOLYGON (${square(20)}, ${square(30)})`);
    assert.deepEqual([(await row('exact'))[4], await page.textContent('#note')], [30 * 40, '']);
    const lap = '10 10, 60 10, 60 60, 10 60';
    for (const ring of [`${lap}, ${lap}, 10 10`, '0 0, 40 40, 40 0, 0 40, 0 0']) {
      await page.fill('#text', `POLYGON ((${ring}))`);
      await row('exact');
      assert.equal((await textsOf('#exact td'))[4], 'invalid');
      assert.match(await page.textContent('#note'), /invalid \(.*self-intersection at \d+ \d+\)/);
    }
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
    assert.match(await page.textContent('#note'), /leaves the region.*Press "Fit"\./);
    assert((await row('estimated')).every(Number.isNaN));
    await page.click('#fit');
    assert.equal(await text(), 'LINESTRING (15 32.5, 85 67.5)');
  });

  it('projects pasted degrees once, however often it is asked', async () => {
    // At 60° north, a degree of longitude is 55.80 km and one of latitude 111.41 km.
    await page.fill('#text', 'POLYGON ((25 60, 25.002 60, 25.002 60.001, 25 60.001, 25 60))');
    assert.match(await page.textContent('#note'), /press "Fit lon\/lat"/);
    await page.click('#fit-degrees');
    close(await proportion(), 1, 0.01);
    const fitted = await text();
    await page.click('#fit-degrees');
    assert.deepEqual(
      [await text(), await page.textContent('#note')],
      [fitted, 'Fitted: 112 m across.'],
    );
    await page.fill('#text', 'POINT (385000 6671300)');
    assert(await page.isDisabled('#fit-degrees'));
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

  it("has the pad, both pictures and the letter on a phone's first screen", async () => {
    await page.setViewportSize({ width: 390, height: 664 });
    await open();
    for (const part of ['#pad', '#undo', '#likeliest', '#mpp svg', '#div svg']) {
      const { y, width, height } = await page.locator(part).first().boundingBox();
      assert(y >= 0 && y + height <= 664 && width > 40, part);
    }
    await page.setViewportSize(WIDE);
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
}
