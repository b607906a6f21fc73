import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import { interpolateViridis } from 'd3-scale-chromatic';
import { build } from 'esbuild';
import fc from 'fast-check';
import { DIVEncoder, MPPEncoder, divLayer, mppLayer } from 'tfjs-geo-encodings';
import { plotEncoding, plotPanels } from 'tfjs-geo-encodings/plot';
import { CoreDIV } from '../../dist/encoders/core/div.js';
import { CoreMPP } from '../../dist/encoders/core/mpp.js';
import { check, geometries, grids, scattered } from '../arbitraries.js';
import vectors from '../vectors/shapely.json' with { type: 'json' };
import { findAll, mapsOf, parse, pixelsOf, wordsOf } from './picture.js';

const region = [0, 0, 100, 100];
const OPTIONS = { region, resolution: 20 };
const [mpp, div] = [new MPPEncoder(OPTIONS), new DIVEncoder(OPTIONS)];
const [PURPLE, YELLOW] = ['#440154', '#fde725'];

const mapOf = (...args) => mapsOf(plotEncoding(...args), region)[0];
const tenths = (value) => (value.map ? value.map(tenths) : Math.round(10 * value) / 10 + 0);
const traced = ({ map, trace }, name) => tenths(findAll(map, name).flatMap(trace));
const assertColour = (fill, value) =>
  assert([-2e-5, 2e-5].map((by) => interpolateViridis(value + by)).includes(fill), `${value}`);

describe('plotEncoding', () => {
  const shapely = vectors.cases.find(({ name }) => name === 'geo-encodings');

  it("colours each reference point by Shapely's value, with north up", () => {
    shapely.geometries.forEach((geometry, row) => {
      const marks = mapOf(mpp, geometry).marks();
      assert.equal(marks.length, 36);
      marks.forEach(({ at, fill }, i) => {
        assert.deepEqual(tenths(at), [20 * (i % 6), 20 * Math.floor(i / 6)]);
        assertColour(fill, shapely.mpp[row][i]);
      });
      assert(+marks[0].cy > +marks[35].cy && +marks[0].cx < +marks[35].cx);
    });
  });

  it('lights the tiles that Shapely finds touched', () => {
    shapely.geometries.forEach((geometry, row) => {
      const drawn = mapOf(div, geometry).marks();
      assert.deepEqual(
        drawn.map(({ at, fill }) => [...tenths(at), fill]),
        Array.from(shapely.div[row], (digit, i) => [
          10 + 20 * (i % 5),
          10 + 20 * Math.floor(i / 5),
          +digit ? YELLOW : PURPLE,
        ]),
      );
    });
  });

  it('draws points, lines and polygons in place, and names them in the legend', () => {
    const shapes = 'POINT(80 70), LINESTRING(5 5, 60 20), POLYGON((10 50, 40 50, 10 90, 10 50))';
    const geometry = `GEOMETRYCOLLECTION(${shapes})`;
    const drawn = mapOf(mpp, geometry);
    assert.deepEqual(traced(drawn, 'points'), [[[80, 70]]]);
    assert.deepEqual(traced(drawn, 'edges').map(String), ['10,50,40,50,10,90,10,50', '5,5,60,20']);
    assert.deepEqual(wordsOf(plotEncoding(mpp, geometry)).slice(-3), ['polygon', 'line', 'point']);
    assert(!wordsOf(plotEncoding(mpp, 'POINT(1 2)')).includes('polygon'));
  });

  it('leaves holes empty, and fills overlapping polygons each on its own', () => {
    const holed = '((0 0, 90 0, 0 90, 0 0), (10 10, 30 10, 10 30, 10 10))';
    const { map, trace } = mapOf(mpp, `MULTIPOLYGON(${holed}, ((40 5, 99 5, 99 60, 40 5)))`);
    const [interior] = findAll(map, 'interior');
    assert.equal(interior['fill-rule'], 'evenodd');
    assert.deepEqual(
      interior.children.map((path) => trace(path).length),
      [2, 1],
    );
  });

  it('cuts an edge from far away near the map, on its true course', () => {
    const [path] = traced(mapOf(mpp, 'LINESTRING(-1e12 -5e11, 1e12 5e11)'), 'edges');
    const inView = path.filter(([x, y]) => x > -6 || y > -6);
    assert(path.flat().every((value) => Math.abs(value) < 110));
    assert(inView.filter(([x, y]) => Math.abs(y - x / 2) < 0.1).length >= 2);
  });

  it('says when the geometry is out of view, but not when it is empty or covers the view', () => {
    const says = (geometry) => /outside/.test(wordsOf(plotEncoding(mpp, geometry)));
    const cover = 'POLYGON((-900 -900, 900 -900, 0 9000, -900 -900))';
    const shapes = ['POINT(500 500)', null, 'POLYGON EMPTY', cover];
    assert.deepEqual(shapes.map(says), [true, false, false, false]);
  });

  it('marks the samples that a layer takes', () => {
    const layer = mppLayer({ region: [1000, 0, 1100, 100], resolution: 20, spacing: 10 });
    const svg = plotEncoding(layer, 'LINESTRING(1010 50, 1040 50)', { samples: true });
    const samples = traced(mapsOf(svg, region)[0], 'samples');
    assert.deepEqual(samples.map(String), ['10,50', '20,50', '30,50', '40,50']);
  });

  it('draws learned points where they are, with a trail from where they were', () => {
    const layer = mppLayer({ ...OPTIONS, resolution: 100, learnReferencePoints: true });
    layer.build();
    assert.deepEqual(findAll(mapOf(layer, null).map, 'trails'), []);
    layer.setWeights([tf.tensor2d([0.2, 0.3, 0, 0, 0, 0, 0, 0], [4, 2])]);
    const { map, marks, trace } = mapOf(layer, 'POINT(20 30)');
    assert.deepEqual([tenths(marks()[0].at), marks()[0].fill], [[20, 30], YELLOW]);
    assert.equal(String(tenths(trace(findAll(map, 'trails')[0].children[0])[0])), '0,0,20,30');
  });

  it('gives each scale a map, and sizes points by their own scale', () => {
    const referencePoints = [0, 100].map((x) => [x, 50]);
    const options = { region, referencePoints, scale: [10, 50], scaleFactors: [1, 2, 2, 1] };
    const maps = mapsOf(plotEncoding(new MPPEncoder(options), 'POINT(10 50)'), region);
    const [[a, b], [c, d]] = maps.map(({ marks }) => marks());
    [10 / 10, 90 / 20, 10 / 100, 90 / 50].forEach((scales, i) =>
      assertColour([a, b, c, d][i].fill, Math.exp(-scales)),
    );
    assert(+a.r < +b.r && +c.r > +d.r);
  });

  it('tells depth from nearness when values are signed', () => {
    const geometry = 'POLYGON((20 -100, 300 -100, 300 300, 20 300, 20 -100))';
    const [outside, edge, ...inside] = mapOf(new MPPEncoder({ ...OPTIONS, signed: true }), geometry)
      .marks()
      .slice(0, 5);
    assertColour(outside.fill, Math.exp(-1));
    assert.equal(new Set([outside, edge, ...inside].map(({ fill }) => fill)).size, 5);
  });

  it('draws a fine grid as a raster', () => {
    const cells = mapOf(
      new MPPEncoder({ region, resolution: 1, scale: 30 }),
      'POINT(23 37)',
    ).cells();
    assert.equal(cells.length, 101 * 101);
    for (const { at, fill } of cells) {
      const [x, y] = at.map(Math.round);
      assertColour(fill, Math.exp(-Math.hypot(x - 23, y - 37) / 30));
    }
  });

  it('keeps one lit tile of a million in sight, in a small file', () => {
    const svg = plotEncoding(new DIVEncoder({ region, resolution: 0.1 }), 'POINT(70.05 20.05)');
    const lit = mapsOf(svg, region)[0]
      .cells()
      .filter(({ fill }) => fill === YELLOW);
    assert.deepEqual(lit.map(({ at }) => at.map(Math.round)).map(String), ['70,20']);
    assert(svg.length < 20_000 && /largest/.test(wordsOf(svg)));
  });

  it('draws longitudes across the antimeridian in one piece', () => {
    const encoder = new MPPEncoder({ lonLat: true, region: [179, -1, -179, 1], resolution: 5e4 });
    const svg = plotEncoding(encoder, 'POINT(180 0)');
    const [map] = findAll(parse(svg), 'map');
    const [[[x, y]]] = pixelsOf(findAll(map, 'points')[0].d);
    assert(Math.hypot(x - map.width / 2, y - map.height / 2) < 1);
    assert(['179°', '-179°'].every((word) => wordsOf(svg).includes(word)));
  });

  it('draws given values in place of the encoding', () => {
    const values = Float32Array.from({ length: 36 }, (_, i) => i / 35);
    const marks = mapOf(mpp, 'POINT(0 0)', { values }).marks();
    values.forEach((value, i) => assertColour(marks[i].fill, value));
  });

  it('gives one picture for an encoder, its layer and its tfjs-free form', () => {
    const draw = (encoder) => plotEncoding(encoder, shapely.geometries[3]);
    assert.deepEqual([mppLayer(OPTIONS), new CoreMPP(OPTIONS)].map(draw), [mpp, mpp].map(draw));
    assert.deepEqual([divLayer(OPTIONS), new CoreDIV(OPTIONS)].map(draw), [div, div].map(draw));
  });

  it('keeps a title as text', () => {
    const title = `</text><a href="x">&amp; 'b'`;
    assert.equal(wordsOf(plotEncoding(mpp, null, { title }))[0], title);
    assert.equal(wordsOf(plotEncoding(mpp, null, { title: 'a\0\ud800b' }))[0], 'a\ufffd\ufffdb');
  });

  it('is well formed and finite for any geometry, grid and size', () =>
    check(
      40,
      geometries,
      fc.oneof(grids, scattered),
      fc.integer({ min: 40, max: 900 }),
      async ([geometry], options, size) => {
        const svg = plotEncoding(new MPPEncoder(options), geometry, { size, samples: true });
        const [{ width, height }] = findAll(parse(svg), 'map');
        assert.equal(Math.max(width, height), size);
        assert.doesNotMatch(svg, /NaN|Infinity|undefined|null|false/);
      },
    ));

  it('names what is wrong with its input', () => {
    const model = tf.sequential({ layers: [mppLayer(OPTIONS)] });
    const tooLarge = new Array(36).fill(0).with(7, 1.5);
    for (const [args, code, message] of [
      [[model, null], 'INVALID_ARGUMENT', /For a model, pass its MPP or DIV layer/],
      [['POINT(1 2)', mpp], 'INVALID_ARGUMENT', /encoder or layer, got "POINT/],
      [[mpp, 'POINT(1 x)'], 'INVALID_WKT', /at character 9/],
      [[mpp, undefined], 'NOT_A_GEOMETRY', /got undefined/],
      [[mpp, null, { width: 9 }], 'UNKNOWN_OPTION', /"width"/],
      [[mpp, null, { size: '300' }], 'INVALID_OPTION', /size must be/],
      [[mpp, null, { title: 5 }], 'INVALID_OPTION', /title must be text/],
      [[mpp, null, { values: [1] }], 'INVALID_OPTION', /36 numbers.*got 1/],
      [[mpp, null, { values: tooLarge }], 'INVALID_OPTION', /values\[7\].*0 to 1, got 1.5/],
    ]) {
      assert.throws(() => plotEncoding(...args), { code, message });
    }
  });
});

describe('plotPanels', () => {
  const panels = [mpp, div, mpp].map((encoder, i) => ({ encoder, geometry: `POINT(${i} 50)` }));

  it('draws each panel, in rows of `columns`, over one legend', () => {
    const svg = plotPanels(panels);
    const points = mapsOf(svg, region).map((drawn) => String(traced(drawn, 'points')));
    assert.deepEqual(points, ['0,50', '1,50', '2,50']);
    assert.equal(findAll(parse(svg), 'scale').length, 1);
    const bare = { size: 100, legend: false, labels: false };
    const { width, height } = parse(plotPanels(panels, { ...bare, columns: 2 }));
    assert.deepEqual([Math.floor(width / 100), Math.floor(height / 100)], [2, 2]);
    assert.deepEqual(wordsOf(plotPanels(panels, bare)), ['MPP', 'DIV', 'MPP']);
  });

  it('names the panel at fault', () => {
    const withSecond = (more) => () => plotPanels(panels.with(1, { ...panels[1], ...more }));
    assert.throws(withSecond({ size: 99 }), /Panel 1: Unknown option "size"/);
    assert.throws(withSecond({ geometry: 'POINT(' }), { code: 'INVALID_WKT', row: 1 });
    assert.throws(() => plotPanels([]), { code: 'INVALID_ARGUMENT' });
  });
});

describe('the plot entry', () => {
  it('bundles for a browser, without tfjs', async () => {
    const stdin = { contents: "export * from 'tfjs-geo-encodings/plot'", resolveDir: '.' };
    const { metafile } = await build({ stdin, bundle: true, write: false, metafile: true });
    const files = Object.keys(metafile.inputs).join();
    assert.match(files, /d3-scale-chromatic/);
    assert.doesNotMatch(files, /@tensorflow/);
  });
});
