import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { dataFolder } from '../../../bench/workloads.js';
import { command } from '../../cli/command.js';
import { close } from '../../conformance/assertions.js';
import { sample, scratchFolder } from '../../files.js';
import { TRIANGLE, WIDE, count, drop, legend, letter, page, painted } from './session.js';
import { pickNumber, properties, proportion, text, whenRead } from './session.js';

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

export function testFiles() {
  const at = scratchFolder();

  it('shows degrees in true proportion, and keeps names as text', async () => {
    await drop(['<b>a</b>.geojson', collection(FEATURES)]);
    assert.equal(await page.textContent('#note'), 'Feature 1 of <b>a</b>.geojson: 112 m across.');
    assert.deepEqual(await properties(), { name: '<i>hall</i>', floors: '2' });
    await page.selectOption('#colour', 'name');
    assert.deepEqual(await legend(), { '<i>hall</i>': 1, 'no value': 3 });
    assert.equal(await count('#explorer :is(b, i:not(:empty)), #note *'), 0);
    close(await proportion(), 1, 0.01);
    assert.equal(await letter(), 'O');
    await page.uncheck('#degrees');
    close(await proportion(), 2, 0.01);
  });

  for (const [name, contents] of [
    ['b.geojson', collection(FEATURES)],
    ['b.ndjson', FEATURES.map((feature) => JSON.stringify(feature)).join('\r\n')],
    ['b.geojson.gz', gzipSync(collection(FEATURES))],
  ]) {
    it(`steps through ${name}, past empty and bad features`, async () => {
      await drop([name, contents]);
      assert.equal(await page.textContent('#count'), 'of 4');
      assert.equal((await properties()).floors, '2');
      assert.match(await page.textContent('#warnings li'), /^b\.\S+, (feature|line) 3: /);
      assert(await page.isDisabled('#previous'));
      await page.click('#next');
      assert.equal(await page.textContent('#note'), `Feature 2 of ${name} has no geometry.`);
      await page.click('#next');
      assert.match(await page.textContent('#error'), /^Feature 3 of .* cannot be shown: /);
      assert.equal(await text(), '');
      await pickNumber(99);
      assert.deepEqual([await page.inputValue('#number'), await text()], ['4', 'POINT (50 50)']);
      assert(await page.isDisabled('#next'));
    });
  }

  it('opens the parts of a Shapefile together', async () => {
    const names = ['dbf', 'prj', 'shp', 'shx', 'cpg'].map((part) => `polygons.${part}`);
    await drop(...names.map((name) => [name, fs.readFileSync(sample(name))]));
    assert.equal(await page.textContent('#file-name'), 'polygons.shp');
    assert.deepEqual(
      [await page.isChecked('#degrees'), (await count('#properties dt')) > 0],
      [false, true],
    );
  });

  it("keeps the shape when a file is bad, and says why in the command's words", async () => {
    await page.fill('#text', TRIANGLE);
    for (const [name, contents] of [
      ['cut.json', '{"type": "FeatureCollection", "features": [{"type": "Fea'],
      ['cut.csv.gz', gzipSync('x,y\n1,2\n').subarray(0, 20)],
      ['plain.csv', '<img src=x>a,b\nc,d\n'],
      ['bad.wkt', 'POINT (1 <b>2)'],
    ]) {
      await drop([name, contents]);
      const said = await page.textContent('#file-error');
      const grid = ['--region=0,0,1,1', '--resolution=1'];
      const { status, stderr } = command(['encode', at(name, contents), '-o', '-', ...grid]);
      assert(status === 1 && said.startsWith(name) && stderr.includes(said), `${said}\n${stderr}`);
      assert.equal(await count('#file-error *'), 0);
    }
    assert.equal(await text(), TRIANGLE);
  });

  it('offers the option that a message asks for', async () => {
    await drop(['latin.csv', Buffer.from('x,y,name\n500,600,Töölö\n', 'latin1')]);
    assert.match(await page.textContent('#file-error'), /Give --encoding/);
    await page.getByLabel('--encoding').fill('windows-1252');
    await page.keyboard.press('Enter');
    await whenRead();
    assert.deepEqual(
      [await page.textContent('#file-error'), (await properties()).name],
      ['', 'Töölö'],
    );
  });

  it('opens a chosen file as it is, if it fits the region', async () => {
    await page.click('#clear');
    const file = { name: 'a.wkt', mimeType: 'text/plain', buffer: Buffer.from(TRIANGLE) };
    await page.setInputFiles('#file', file);
    await page.waitForSelector('#note:text-is("a.wkt.")');
    assert.equal(await text(), TRIANGLE);
  });

  it('picks the smallest shape under the pointer, and by the keys', async () => {
    const shapes = [
      'POLYGON ((400 400, 600 400, 600 600, 400 600, 400 400))',
      'POLYGON ((0 0, 1000 0, 1000 1000, 0 1000, 0 0))',
      'LINESTRING (0 200, 1000 200)',
      'POINT (500 800)',
    ];
    await drop(['nested.wkt', shapes.join('\n')]);
    const { width, height } = await page.locator('#map').boundingBox();
    const found = [];
    for (const y of [650, 205, 795, 500, 900]) {
      const position = {
        x: width / 2,
        y: height / 2 - (0.92 * Math.min(width, height) * (y - 500)) / 1000,
      };
      await page.click('#map', { position });
      found.push(await page.inputValue('#number'));
    }
    assert.deepEqual(found, ['2', '3', '4', '1', '2']);
    await page.press('#map', 'Enter');
    assert.equal(await page.inputValue('#number'), '1');
    for (const key of ['ArrowUp', 'Enter']) await page.press('#map', key);
    assert.equal(await page.inputValue('#number'), '2');
  });

  it('tells apart, filters, zooms and picks the features of a city', async () => {
    const file = path.join(dataFolder, 'helsinki.geojson');
    const kinds = JSON.parse(fs.readFileSync(file)).features.map((each) => each.properties.kind);
    const counts = {};
    for (const kind of kinds) counts[kind] = (counts[kind] ?? 0) + 1;
    await page.setInputFiles('#file', file);
    await page.waitForSelector('#shown:text-is("6,486 features")');
    assert.deepEqual(await legend(), counts);
    const all = await painted();
    assert(all.tree > 100 && all.shop > 100 && all.crossing > 100, JSON.stringify(all));

    await page.getByLabel('Show only tree').click();
    assert.equal(await page.textContent('#shown'), `${counts.tree} of 6,486 features`);
    const trees = await painted();
    assert.deepEqual(
      Object.keys(trees).filter((kind) => trees[kind] > 0),
      ['tree'],
    );
    await pickNumber(1);
    await page.click('#next');
    const number = String(kinds.indexOf('tree') + 1);
    assert.equal(await page.inputValue('#number'), number);

    await page.click('#zoom-to');
    assert((await painted()).tree < trees.tree);
    await pickNumber(1);
    await page.click('#map');
    assert.deepEqual(
      [await page.inputValue('#number'), await properties()],
      [number, { kind: 'tree' }],
    );
    await page.click('#all');
    await page.fill('#search', 'WATER');
    assert.equal(await page.textContent('#shown'), `${counts.waterway} of 6,486 features`);
  });

  it('names every control, and fits a phone with a file open', async () => {
    await page.setViewportSize({ width: 320, height: 640 });
    for (const tab of ['Train a model', 'Encode a shape']) {
      await page.getByText(tab).click();
      assert.equal(await page.locator('html').evaluate((html) => html.scrollWidth), 320);
      const unnamed =
        /- (button|checkbox|combobox|textbox|searchbox|spinbutton|slider|radio)(?! ")\b/;
      assert.doesNotMatch(await page.locator('body').ariaSnapshot(), unnamed);
    }
    await page.setViewportSize(WIDE);
  });
}
