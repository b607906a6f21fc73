import assert from 'node:assert/strict';
import fs from 'node:fs';
import { writeSurface } from 'tfjs-geo-encodings/node';
import { cardOf, predict } from 'tfjs-geo-encodings/train';
import { shell } from '../../cli/command.js';
import { scratchFolder } from '../../files.js';
import { collect, letters, roadside } from '../../train/data.js';
import { FAR, QUARTERS, pointsIn, quarterOf } from './models.js';
import { saveDegrees, saveQuarters, saveSlope, saveTrained } from './models.js';
import { readTiff } from './tiff.js';

const [SCALE, TIEPOINT, GEO_KEYS, METADATA] = [33550, 33922, 34735, 42112];

describe('a surface', () => {
  const at = scratchFolder(before, after);
  const run = (line, setUp = '') => shell(`${setUp} geo-encodings predict ${line}`, at());
  let quarters, slope, degrees;
  before(async () => {
    quarters = await saveQuarters(at('quarters'));
    slope = await saveSlope(at('slope'));
    degrees = await saveDegrees(at('degrees'));
  });

  async function surface(model, options) {
    const warnings = [];
    const onWarning = (message) => warnings.push(message);
    await writeSurface(model, at('out.tif'), { ...options, onWarning });
    return { ...readTiff(at('out.tif')), warnings };
  }
  const classesIn = (cells, model) => cells.flat().map(([index]) => cardOf(model).classes[index]);

  it('has the classes in their places, with their names, probabilities and system', () => {
    const region = '--region 500000,6600000,502000,6601000';
    const { status, stderr } = run(`quarters --grid 500 ${region} --probabilities -o q.tif`);
    assert.equal(status, 0, stderr);
    assert.match(
      stderr,
      /4 by 2 cells of 500 m\nWrote 8 cells in 6 bands to q.tif and q.tif.aux.xml/,
    );
    const { tags, cells } = readTiff(at('q.tif'));
    assert.deepEqual(
      classesIn(cells, quarters),
      QUARTERS.flatMap((name) => [name, name]),
    );
    for (const [index, probability, ...all] of cells.flat()) assert.equal(all[index], probability);
    assert.deepEqual(
      [tags[SCALE], tags[TIEPOINT]],
      [
        [500, 500, 0],
        [0, 0, 0, 500000, 6601000, 0],
      ],
    );
    assert.equal(tags[GEO_KEYS].join(), '1,1,0,3,1024,0,1,1,1025,0,1,1,3072,0,1,32635');
    assert.match(Buffer.from(tags[METADATA]).toString(), /role="description">probability_1\.5</);
    assert.match(fs.readFileSync(at('q.tif.aux.xml'), 'utf8'), /<Category>it's &lt;&amp;amp;&gt;</);
  });

  it('holds every digit of the prediction at each centre, over many strips', async () => {
    const { tags, cells, warnings } = await surface(slope, { grid: 16, interval: 0.8 });
    assert.deepEqual([cells[0].length, cells.length, tags[GEO_KEYS]], [125, 63, undefined]);
    assert(tags[273].length > 1);
    assert.match(warnings.join(), /no coordinate system.*--crs/);
    const centres = ['POINT(500008 6600992)', 'POINT(501992 6600000)'];
    const expected = await collect(predict(slope, centres, { interval: 0.8 }));
    [cells[0][0], cells[62][124]].forEach((values, i) => {
      const { prediction, lower, upper } = expected[i];
      [prediction, lower, upper].forEach((value, k) => assert(Math.abs(values[k] - value) < 0.01));
    });
    assert(Math.abs(cells[15][31][0] - FAR - 1750) < 300);
  });

  it('takes a declared system, and removes the files beside an earlier surface', async () => {
    const crs = '+proj=laea +lat_0=50 +lon_0=11 +datum=WGS84';
    const { warnings } = await surface(slope, { grid: 500, crs });
    assert.match(warnings.join(), /no code for .*out.tif.aux.xml/);
    assert(fs.readFileSync(at('out.tif.aux.xml'), 'utf8').includes(`<SRS>${crs}</SRS>`));
    at('out.tif.ovr', '');
    const { tags } = await surface(slope, { grid: '304.8m', crs: 'EPSG:2222' });
    assert.equal(tags[GEO_KEYS].at(-1), 2222);
    assert(Math.abs(tags[SCALE][0] - 1000) < 1e-9, 'a foot is 0.3048 m');
    assert(!fs.existsSync(at('out.tif.aux.xml')) && !fs.existsSync(at('out.tif.ovr')));
  });

  it('takes metres for a model in degrees, unless it is given degrees', async () => {
    for (const grid of [11_140, '11.14km']) {
      // At latitude 60, a degree of WGS 84 is 55.8 km wide and 111.4 km high.
      const [width, height] = (await surface(degrees, { grid })).tags[SCALE];
      assert(Math.abs(width - 0.2) < 0.002 && Math.abs(height - 0.1) < 0.001);
    }
    const { tags } = await surface(degrees, { grid: '0.25deg' });
    assert.deepEqual(
      [tags[SCALE], tags[TIEPOINT]],
      [
        [0.25, 0.25, 0],
        [0, 0, 0, 24, 60.5, 0],
      ],
    );
    assert.equal(tags[GEO_KEYS].join(), '1,1,0,3,1024,0,1,2,1025,0,1,1,2048,0,1,4326');
  });

  it('crosses the antimeridian', async () => {
    const model = await saveDegrees(at('pacific'), 179);
    for (const region of [undefined, [179, 59.5, -179, 60.5]]) {
      const { tags, cells } = await surface(model, { grid: '0.5°', region });
      assert.equal(tags[TIEPOINT][3], 179);
      assert.deepEqual(
        classesIn(cells, model),
        QUARTERS.flatMap((name) => [name, name]),
      );
    }
  });

  it('covers the whole Earth, however the data counted longitudes', async () => {
    for (const west of [-180, 0]) {
      const features = pointsIn([west + 1, -89, west + 359, 89], quarterOf);
      const model = await saveTrained(at('earth'), features, { lonLat: true });
      const { tags, cells } = await surface(model, { grid: '90deg' });
      assert.deepEqual(tags[TIEPOINT].slice(3, 5), [-180, 90]);
      const order = west === 0 ? [1, 0, 3, 2] : [0, 1, 2, 3];
      assert.deepEqual(
        classesIn(cells, model),
        order.flatMap((i) => [QUARTERS[i], QUARTERS[i]]),
      );
    }
  });

  it('sees the surroundings', async () => {
    const { roads, points } = roadside(200);
    const options = {
      around: roads,
      by: 'kind',
      extent: 80,
      align: false,
      augment: {},
      effort: 0.1,
    };
    const model = await saveTrained(at('near'), points, options);
    at('roads.geojson', JSON.stringify({ type: 'FeatureCollection', features: roads }));
    // The centres lie 25 from a road, and on it.
    const line = 'near --grid 25 --region 500,487.5,525,537.5 -o near.tif';
    assert.match(run(line).stderr, /--around/);
    assert.equal(run(`${line} --around roads.geojson`).status, 0);
    assert.deepEqual(classesIn(readTiff(at('near.tif')).cells, model), ['tree', 'crossing']);
  });

  it('warns of a model of polygons, and names the columns that a model needs', async () => {
    const shapes = await saveTrained(at('letters'), letters(40), {
      frame: 'shape',
      effort: 0.001,
      align: false,
      augment: {},
      resolution: 1,
    });
    assert.match(
      (await surface(shapes, { grid: 500 })).warnings[0],
      /trained on lines or polygons/,
    );
    const model = await saveSlope(at('other'), { features: ['other'] });
    await assert.rejects(surface(model, { grid: 500 }), /takes the column "other", but the cells/);
  });

  it('refuses a size in the wrong unit, too many cells, and a wrong region or system', async () => {
    for (const [model, options, message] of [
      [degrees, { grid: 0.01 }, /limit is 100,000,000 cells.*For degrees, give 0.01deg/],
      [degrees, { grid: 0.5, region: [25, 60, 25.001, 60.001] }, /looks like degrees/],
      [degrees, { grid: '500deg' }, /larger than the whole region.*give 500m/],
      [degrees, { grid: 500, region: [5e5, 66e5, 6e5, 67e5] }, /region must be .* in degrees/],
      [degrees, { grid: 5000, crs: 3067 }, /EPSG:3067, but .* degrees/],
      [quarters, { grid: 0.125 }, /16,000 by 8,000 cells of 0.125 m, but the limit/],
      [quarters, { grid: '0.1deg' }, /is in degrees, but the model's data is not/],
      [quarters, { grid: 500, crs: 4326 }, /EPSG:4326, but .* EPSG:32635/],
      [quarters, { grid: 500, region: [9, 0, 0, 9] }, /region must be .* the lesser first/],
      [quarters, { grid: '1,5' }, /grid must be a positive size/],
      [slope, { grid: '5m' }, /the unit of the model's data is unknown/],
    ]) {
      await assert.rejects(surface(model, options), message);
    }
  });

  it('goes through a pipe, and sends nothing if an option is refused', () => {
    assert.equal(run('slope --grid 100 -o file.tif').status, 0);
    assert.equal(run('slope --grid 100 -o - | cmp - file.tif').status, 0);
    const { status, stdout } = run('slope --grid 100 --probabilities -o -');
    assert.deepEqual([status, stdout], [2, '']);
  });

  it('leaves an earlier surface whole on a full disk', () => {
    fs.mkdirSync(at('full'));
    at('full/s.tif', 'earlier');
    const { status, stderr } = run('quarters --grid 20 -o full/s.tif', 'ulimit -f 8;');
    assert(status === 1 && /too large/.test(stderr), stderr);
    assert.deepEqual(fs.readdirSync(at('full')), ['s.tif']);
    assert.equal(fs.readFileSync(at('full/s.tif'), 'utf8'), 'earlier');
  });

  it('is not mixed with rows', () => {
    for (const [line, message] of [
      ['slope rows.csv --grid 5 -o s.tif', /leave out the input, "rows.csv"/],
      ['slope rows.csv -o s.tif', /Give --grid SIZE/],
      ['slope rows.csv --region 0,0,1,1 -o s.csv', /--region needs --grid/],
      ['slope --grid 5 --keep id -o s.tif', /--keep has no meaning with --grid/],
      ['slope --grid 5 -o s.csv', /end the name of the output, "s.csv", in .tif/],
    ]) {
      const { status, stderr } = run(line);
      assert(status === 2 && message.test(stderr), stderr);
    }
  });
});
