import assert from 'node:assert/strict';
import { least } from 'd3-array';
import { Table } from '../../../dist/train/features/block.js';
import { NeighbourFitter } from '../../../dist/train/features/fit-neighbours.js';
import { Preprocessor } from '../../../dist/train/features/preprocessor.js';
import { ClassHead } from '../../../dist/train/heads/classes.js';
import { openNeighbours, storeNeighbours } from '../../../dist/train/models/stored-neighbours.js';
import { Pacer } from '../../../dist/train/pacer.js';
import { many, point } from '../data.js';
import { shapesOf, upTo } from '../pieces.js';

// Enough rows for a thinner index and for gaps. Those from `COUNT` up are no training rows.
const [COUNT, ALL] = [700, 720];
const COVARIANCE = { range: 50, nugget: 0.1, isSmooth: false, drift: { share: 0.4, range: 300 } };

describe("the neighbours' labels of many rows", () => {
  const xy = many(ALL, (random) => [1000 * random(), 1000 * random()]);
  const shapes = shapesOf(xy.map(([x, y]) => point(x, y)));
  const distance = (a, b) => Math.hypot(xy[a][0] - xy[b][0], xy[a][1] - xy[b][1]);
  const rows = upTo(COUNT).map((i) => (11 * i + 5) % COUNT);
  const foldOf = Int8Array.from(upTo(ALL), (row) => (row < COUNT ? row % 4 : -1));
  const known = rows.filter((row) => foldOf[row] > 0);
  const columns = new Table(ALL, 0);
  const fit = (some, targetOf, classes) =>
    new NeighbourFitter(shapes, rows, Number, false, 0.5).fit(some, targetOf, {
      ...{ classes, columns, covariance: COVARIANCE },
    });
  async function inputsOf(fitted, wanted, folds) {
    const table = new Table(ALL, fitted.labels.width);
    await fitted.transform(wanted, table, new Pacer(), folds);
    return table;
  }

  it("tell a row of every known fold but its own, nor the held one's", async () => {
    // The class is the fold. Each of five means has a distance, and then a share for each class.
    const table = await inputsOf(
      fit(known, (row) => foldOf[row], 4),
      rows,
      foldOf,
    );
    for (const row of rows) {
      const isTold = (fold) => table.at(row).some((value, i) => i % 5 === 1 + fold && value !== 0);
      const expected = [1, 2, 3].filter((fold) => fold !== foldOf[row]);
      assert.deepEqual([0, 1, 2, 3].filter(isTold), expected);
    }
  });

  it('tell a row in a gap nothing from within it, and its stand-in is the nearest that it sees', async () => {
    const fitted = fit(known, (row) => row % 2, 2);
    const { labels, standIns } = fitted;
    const [sights, transform] = [[], labels.transform.bind(labels)];
    labels.transform = (...given) => (sights.push(given[3]), transform(...given));
    await inputsOf(fitted, rows, foldOf);
    assert(standIns.size > 0.1 * COUNT && standIns.size < 0.2 * COUNT);
    let oneSided = 0;
    for (const [row, standIn] of standIns) {
      const { accept, beyond } = sights[rows.indexOf(row)];
      const allowed = known.filter((other) => foldOf[other] !== foldOf[row]);
      const seen = rows.filter((_, i) => accept(i));
      assert(seen.every((other) => allowed.includes(other) && distance(row, other) >= beyond));
      assert.equal(
        standIn,
        least(seen, (other) => distance(row, other)),
      );
      const isHidden = (other) => !seen.includes(other);
      if (allowed.some((other) => isHidden(other) && distance(row, other) > distance(row, standIn)))
        oneSided++;
    }
    assert(oneSided > standIns.size / 2);
  });

  it('put no row in a gap outside training', async () => {
    const fitted = fit(known, (row) => row % 2, 2);
    await inputsOf(fitted, rows.subarray(0, 100));
    assert.equal(fitted.standIns.size, 0);
  });

  it("lend a row another's geometry only for its place, and never for its surroundings", async () => {
    const material = { shapes, columns, lonLat: false, groupOf: Number, seed: 0.5 };
    const preprocessor = new Preprocessor(
      { ...material, mapKnowing: () => null, pacer: new Pacer() },
      rows,
      (row) => row % 2,
    );
    const [head, request] = [new ClassHead(2), { known, asked: [rows], foldOf }];
    for (const place of [true, false]) {
      const choice = { place, measures: false, neighbours: true };
      const { geometryOf } = await preprocessor.transform(choice, head, request);
      assert.equal(
        rows.some((row) => geometryOf(row) !== row),
        place,
      );
    }
  });

  for (const classes of [0, 3]) {
    it(`are the same once stored, for ${classes ? 'classes' : 'numbers'}`, async () => {
      const fitted = fit(rows, (row) => (classes ? row % 3 : Math.sin(row)), classes);
      const others = upTo(ALL).subarray(COUNT);
      const expected = await inputsOf(fitted, others);
      const stored = JSON.parse(JSON.stringify(storeNeighbours(fitted.labels)));
      const opened = openNeighbours(stored, false);
      for (const row of others) {
        const found = new Float32Array(opened.width);
        opened.transform(shapes.get(row), found, 0);
        assert.deepEqual(found, expected.at(row));
      }
    });
  }
});
