import assert from 'node:assert/strict';
import { train } from 'tfjs-geo-encodings/train';
import { FlatGeometry } from '../../dist/geometry/flat.js';
import { readGeometry } from '../../dist/geometry/read.js';
import { PLACE } from '../../dist/train/data/cells.js';
import { Dataset } from '../../dist/train/data/dataset.js';
import { drawCurves } from '../../dist/train/report/curves.js';
import { drawErrorMap } from '../../dist/train/report/error-map.js';
import { drawImportance } from '../../dist/train/report/importance.js';
import { drawMistakes } from '../../dist/train/report/mistakes.js';
import { writeReport } from '../../dist/train/report/page.js';
import { drawReferencePoints } from '../../dist/train/report/reference-points.js';
import { drawTrials } from '../../dist/train/report/trials.js';
import { feature, halves, letters, many, point } from './data.js';

const FIXED = { threads: 1, effort: 0.05, network: 'dense', measures: false, folds: 2, test: 0.2 };
const OF_PLACE = { ...FIXED, frame: 'region', resolution: 250, neighbours: false };

/** Every row is scored. Its properties give its `truth`, its `guess` and any `columns`. */
function evidenceOf(features, { columns = [], ...rest } = {}) {
  const dataset = new Dataset('label', columns, null);
  const flat = new FlatGeometry();
  for (const [row, each] of features.entries()) {
    readGeometry(each, flat);
    dataset.shapes.add(flat);
    dataset.addPlace(each, row);
    for (const column of dataset.columns) column.add(each.properties[column.name] ?? null);
  }
  const [truths, guesses, probabilities] = ['truth', 'guess', 'sureness'].map((key) =>
    Float64Array.from(features, ({ properties }) => properties?.[key] ?? 0),
  );
  const rows = Int32Array.from(features.keys());
  return { dataset, rows, truths, guesses, probabilities, names: null, keptEpoch: 0, ...rest };
}

const all = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match.slice(1));
const wordsOf = (html) => html.replace(/<[^>]*>/g, ' ').replace(/\s+/g, ' ');
const sectionOf = (page, title) =>
  page.split('<section>').find((s) => s.startsWith(`<h2>${title}`));
const sizeOf = (html) => all(html, /<svg width="(\d+)" height="(\d+)"/g)[0].map(Number);
const keysOf = (html) => all(html, /<li><i style="background:([^;]+);[^>]*><\/i>([^<]*)/g);
const scaleOf = (html) => all(html, /<i style="background:([^;"]+)">/g).flat();
const line = (coordinates, properties) => feature({ type: 'LineString', coordinates }, properties);

/** The paths of one colour on a map, as lists of vertices in shares of its width and height. */
function pathsOf(html, colour) {
  const [width, height] = sizeOf(html);
  const [[group]] = all(html, new RegExp(`<g stroke="${colour}"(.*?)</g>`, 'g'));
  return all(group, /M([-\d .]+)/g).map(([path]) =>
    all(path, /(\S+) (\S+)/g).map(([x, y]) => [x / width, y / height]),
  );
}

function assertNear(actual, expected, tolerance = 0.04) {
  const [got, wanted] = [actual, expected].map((values) => values.flat(3));
  const isNear = got.every((value, i) => Math.abs(value - wanted[i]) <= tolerance);
  assert(got.length === wanted.length && isNear, `${got} is not near ${wanted}`);
}

describe('the report', () => {
  let place;
  before(async () => (place = await train(halves(80), OF_PLACE)));
  after(() => place.model.dispose());

  it('opens with the verdict, and then the scores with their interval', () => {
    const { report, verdict, scores } = place;
    assert(wordsOf(report.split('</h1>')[1]).startsWith(` ${verdict} Scores`));
    const html = sectionOf(report, 'Scores');
    assert(html.includes(`interval ${scores.interval.map((end) => end.toFixed(3)).join(' to ')}`));
    assert.match(wordsOf(html), /the commonest class 0\.500 0\.500 .* On 16 test rows/);
  });

  it('says that labels are stored only if they are', async () => {
    const findings = { ...place, choice: { ...place.choice, neighbours: true } };
    const page = await writeReport(findings, evidenceOf(halves(4), { model: place.model }));
    assert.match(page, /stores the geometries and labels of 64 training rows/);
    assert.doesNotMatch(place.report, /stores the geometries/);
  });

  it('keeps the names of labels, classes, columns and files as text', async () => {
    const hostile = (what) => `"'></svg><script>${what}&lt;`;
    const [label, column] = [hostile('label'), hostile('column')];
    const names = [hostile('a'), hostile('b')];
    // A third of the labels are wrong, so that there are mistakes to show.
    const rows = halves(90).map(({ geometry }, i) => ({
      ...feature(geometry, {
        [label]: names[(i + Number(i % 3 === 0)) % 2],
        [column]: hostile(`cell ${i % 2}`),
      }),
      [PLACE]: `${hostile('file')}, line ${i + 2}`,
    }));
    const pages = [];
    for (const features of [[column], []]) {
      const { report, model } = await train(rows, { ...OF_PLACE, label, features });
      assert.doesNotMatch(report, /<script|&lt;|\s(src|href)=|url\(/);
      pages.push(report.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)));
      model.dispose();
    }
    for (const what of ['label', 'column', 'a', 'cell 0', 'file']) {
      assert(pages[0].includes(hostile(what)), what);
    }
    assert.equal(sectionOf(pages[0], 'Predicted surface'), undefined);
    assert(sectionOf(pages[1], 'Predicted surface').includes(names[0]));
  });

  it('marks the chosen trial', () => {
    const trials = ['a', 'b', 'c'].map((description, i) => ({
      ...{ description, score: 0.5, error: i },
      isChosen: i === 1,
    }));
    const marked = all(drawTrials({ ...place, trials }).text, /<tr class="marked">(.*?)<\/tr>/g);
    assert.deepEqual(marked.flat().map(wordsOf), [' ✓ Chosen: b 0.500 1.0000 ']);
  });

  it('draws a learning curve whose only check is at epoch 0', () => {
    const { text } = drawCurves({ ...place, history: [{ epoch: 0, loss: NaN, score: 0.5 }] }, 0);
    const [[guide], [dot]] = all(text.split('<svg')[2], /class="(?:guide|dots)" d="M([\d.]+)/g);
    assertNear([dot], [guide], 1);
    assert.doesNotMatch(text, /NaN|>-0\.\d+<\/text><text x="[\d.]+" y="234"/);
  });

  it('draws importance to scale, with a negative one left of the rest', () => {
    const importance = [
      { column: null, loss: 0.6 },
      { column: 'age', loss: 0.3 },
      { column: 'noise', loss: -0.2 },
    ];
    const { text } = drawImportance({ ...place, importance });
    const bars = all(text, /margin-left:([\d.]+)%;width:([\d.]+)%/g);
    assert.deepEqual(bars.map(String), ['25,75', '25,37.5', '0,25']);
    assert.match(wordsOf(text), /place 0\.600 age 0\.300 noise -0\.200/);
    const choice = { grid: { frame: 'shape' } };
    assert.match(wordsOf(drawImportance({ ...place, importance, choice }).text), /\. shape 0\.600/);
  });

  describe('map of the errors', () => {
    const names = ['a', 'b'];
    const mapOf = (features, lonLat) => {
      const { text } = drawErrorMap(evidenceOf(features, { names }), lonLat);
      const [[right], [wrong]] = keysOf(text);
      return { text, right: () => pathsOf(text, right), wrong: () => pathsOf(text, wrong) };
    };

    it('has north up, and the colours that its legend gives for each sign', () => {
      const rows = [point(0, 0, { guess: -8 }), point(50, 50), point(100, 100, { guess: 8 })];
      const { text } = drawErrorMap(evidenceOf(rows), false);
      const colours = scaleOf(text);
      assert.match(wordsOf(text), /too low predicted too high −8 −4 −2 \+2 \+4 \+8/);
      const dots = [1, 3, 6].map((bin) => pathsOf(text, colours[bin]));
      assertNear(dots, [0, 1, 0.5, 0.5, 1, 0]);
    });

    it('joins the two sides of the antimeridian', () => {
      const across = line(
        [
          [175, 0],
          [-175, 0],
        ],
        { guess: 1 },
      );
      const map = mapOf([point(170, -5), point(-170, 5), across], true);
      assertNear(map.right(), [0, 1, 1, 0], 0.06);
      const [path] = map.wrong();
      assertNear([path[0], path.at(-1)], [0.25, 0.5, 0.75, 0.5]);
      assert.match(wordsOf(map.text), /175°E 180° 175°W.* right \(2 rows\) wrong \(1 row\)/);
    });

    it('cuts the whole Earth there, and a line that crosses the cut', () => {
      const world = many(36, (_, i) => point(10 * i + 5, i % 2 ? 80 : -80));
      const map = mapOf(
        [
          ...world,
          line(
            [
              [160, 0],
              [-160, 0],
            ],
            { guess: 1 },
          ),
        ],
        true,
      );
      const ends = map.wrong().map((path) => [path[0][0], path.at(-1)[0]]);
      assertNear(ends, [0, 20 / 360, 340 / 360, 1], 0.02);
    });

    it('fills a polygon round its hole, and makes a dot of a tiny one', () => {
      const ring = (a, b) => [
        [a, a],
        [b, a],
        [b, b],
        [a, b],
        [a, a],
      ];
      const polygon = (coordinates, guess) => feature({ type: 'Polygon', coordinates }, { guess });
      const map = mapOf(
        [polygon([ring(0, 100), ring(25, 75)], 1), polygon([ring(50, 50.1)], 0)],
        false,
      );
      assertNear(
        map.wrong().map(([first]) => first),
        [0, 1, 0.25, 0.75],
      );
      assertNear(map.right(), [0.5, 0.5]);
      assert.equal(all(map.text, /class="areas"/g).length, 1);
    });

    it('stays small for many rows, and for long lines', () => {
      const points = many(40_000, (random) => point(random(), random(), { guess: random() }));
      const lines = many(300, (_, i) => line(many(200, (random) => [random(), random()], i + 1)));
      for (const rows of [points, lines]) {
        const { length } = drawErrorMap(evidenceOf(rows), false).text;
        assert(length < 130_000, `${length} characters`);
      }
    });
  });

  it('draws adapted points larger for a larger scale, and none of an even grid', () => {
    const referencePoints = [
      [0, 0],
      [100, 100],
    ];
    const grid = { type: 'mpp', referencePoints, scale: 10, scaleFactors: [4, 0.5], lonLat: false };
    const { text } = drawReferencePoints(grid);
    const [large, small] = all(text, /stroke="([^"]+)" stroke-width="([\d.]+)" d="M(\d+)/g);
    assert.deepEqual(keysOf(text), [
      [large[0], '40'],
      [small[0], '5'],
    ]);
    assert(large[1] > 2 * small[1] && large[2] < 100 && small[2] > 900);
    assert.equal(sectionOf(place.report, 'Reference points'), undefined);
  });

  describe('surface', () => {
    /** The colour at shares of the map's width and height. */
    function colourAt(html, x, y) {
      const [u, v] = sizeOf(html).map((side, axis) => side * [x, y][axis]);
      return all(html, /<path fill="([^"]+)" d="([^"]+)"/g).find(([, d]) =>
        all(d, /M(\S+) (\S+?)H(\S+?)V(\S+?)H/g).some(
          ([left, top, right, bottom]) => u >= left && u < right && v >= top && v < bottom,
        ),
      )[0];
    }

    it('shows each class where it is predicted', () => {
      const html = sectionOf(place.report, 'Predicted surface');
      const names = new Map(keysOf(html));
      const found = [0.15, 0.85].map((x) => names.get(colourAt(html, x, 0.5)));
      assert.deepEqual(found, ['west', 'east']);
    });

    it('shows numbers that rise to the north-east, across the antimeridian', async () => {
      const rows = many(120, (random) => {
        const [u, v] = [random(), random()];
        return point(179 + 2 * u - (u > 0.5 ? 360 : 0), 2 * v, { label: u + 2 * v });
      });
      const options = { ...OF_PLACE, resolution: 50_000, lonLat: true, effort: 0.2 };
      const { report, model } = await train(rows, options);
      model.dispose();
      const html = sectionOf(report, 'Predicted surface');
      const corners = [
        [0.15, 0.85],
        [0.85, 0.85],
        [0.15, 0.15],
        [0.85, 0.15],
      ];
      const steps = corners.map(([x, y]) => scaleOf(html).indexOf(colourAt(html, x, y)));
      assert(
        steps.every((step, i) => step > (steps[i - 1] ?? -1)),
        String(steps),
      );
    });
  });

  describe('worst mistakes', () => {
    it('locates points, with their columns, worst first and counted from 1', () => {
      const rows = [
        point(0, 0, { truth: 1e9, guess: 1e9 + 2, age: 7 }),
        point(5, 5, { truth: 3, guess: 3, age: 8 }),
        point(10, 20, { truth: 9, guess: 4 }),
      ];
      const importance = [{ column: 'age' }];
      const { text } = drawMistakes(evidenceOf(rows, { columns: ['age'] }), {
        ...place,
        importance,
      });
      assert.deepEqual(
        all(text, /<figcaption>(.*?)<\/figcaption>/g)
          .flat()
          .map(wordsOf),
        [
          '1. Row 3 is 9 . The model said 4 . At 10, 20 age (empty) ',
          '2. Row 1 is 1000000000 . The model said 1000000002 . At 0, 0 age 7 ',
        ],
      );
      const numbers = all(text, /class="number" x="\d+" y="(\d+)">(\d+)/g);
      assert.deepEqual(
        numbers.map(([y, n]) => `${n} ${y < 500 ? 'north' : 'south'}`),
        ['1 north', '2 south'],
      );
    });

    it('draws shapes over their encodings, the surest first', async () => {
      const options = { ...FIXED, frame: 'shape', align: false, augment: {}, neighbours: false };
      const result = await train(letters(40), options);
      const rows = letters(2).map(({ geometry }, i) =>
        feature(geometry, { guess: 1, sureness: 0.6 + 0.3 * i }),
      );
      const evidence = evidenceOf(rows, { model: result.model, names: ['L', 'T'] });
      const { text } = drawMistakes(evidence, result);
      result.model.dispose();
      assert.deepEqual(all(text, /class="map" width="(\d+)"/g).flat(), ['280', '280']);
      assert.match(wordsOf(text), /1\. Row 2 is L \. The model said T \(90%\).* 2\. Row 1/);
      assert.equal(sectionOf(result.report, 'Predicted surface'), undefined);
    });
  });
});
