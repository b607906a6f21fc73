import assert from 'node:assert/strict';
import { Table } from '../../../dist/train/features/block.js';
import { NeighbourFitter } from '../../../dist/train/features/fit-neighbours.js';
import { openNeighbours, storeNeighbours } from '../../../dist/train/models/stored-neighbours.js';
import { Pacer } from '../../../dist/train/pacer.js';
import { letter, many, point } from '../data.js';
import { shapesOf, upTo } from '../pieces.js';

const COUNT = 48;
const line = (...coordinates) => ({ type: 'LineString', coordinates });
const square = (x, y, r) =>
  [0, 1, 2, 3, 0].map((i) => [x + (i % 3 ? r : -r), y + (i > 1 ? r : -r)]);

const KINDS = {
  points: (random) => point(385e3 + 1000 * random(), 6671e3 + 1000 * random()),
  // Each carries on from the one before.
  lines: (_, i) => line([10 * i, 7 * (i % 3)], [10 * i + 10, 7 * ((i + 1) % 3)]),
  polygons: (random, i) => {
    const [x, y] = [200 * random(), 200 * random()];
    const parts = [[square(x, y, 20), square(x, y, 12)], [square(x + 50, y, 5)]];
    return i % 2 ? letter('L', x, y, 9, i) : { type: 'MultiPolygon', coordinates: parts };
  },
  'mixed shapes': (random, i) => KINDS[['lines', 'polygons'][i % 3]]?.(random, i) ?? point(i, i),
  degrees: (random) => point(((350 + 20 * random()) % 360) - 180, 60 + 20 * random()),
};
const COVARIANCE = { range: 50, nugget: 0.1, isSmooth: false };

/** Rows from 40 up are no training rows. Those that are come in groups of two. */
function fitterFor(kind) {
  const shapes = shapesOf(many(COUNT, KINDS[kind]));
  const [rows, lonLat] = [upTo(40).map((i) => (7 * i) % 40), kind === 'degrees'];
  const fitter = new NeighbourFitter(shapes, rows, (row) => row >> 1, lonLat, 1);
  const fit = (known, task, targetOf) =>
    fitter.fit(known, targetOf, task === 'classes' ? { ...numbers, classes: 3 } : numbers);
  const numbers = { classes: 0, covariance: COVARIANCE, columns: new Table(COUNT, 0) };
  return { shapes, rows, lonLat, fit };
}

async function inputsOf(fitted, rows = upTo(COUNT)) {
  const table = new Table(COUNT, fitted.labels.width);
  await fitted.transform(rows, table, new Pacer());
  assert(table.values.every(Number.isFinite));
  return table;
}

const differ = (a, b) => a.some((value, i) => Math.abs(value - b[i]) > 1e-5);

describe("neighbours' labels", () => {
  for (const kind of Object.keys(KINDS)) {
    for (const task of ['classes', 'numbers']) {
      const labelOf = (row) => (task === 'classes' ? row % 3 : Math.sin(row));

      it(`of ${task} at ${kind} tell a row nothing of its own group`, async () => {
        const { rows, fit } = fitterFor(kind);
        const before = await inputsOf(fit(rows, task, labelOf));
        for (let group = 0; group < 20; group += 3) {
          // A swap leaves the mean of all the labels, which every row may know, as it is.
          const swapped = (row) => labelOf(row >> 1 === group ? row ^ 1 : row);
          const after = await inputsOf(fit(rows, task, swapped));
          const told = upTo(COUNT).filter((row) => differ(before.at(row), after.at(row)));
          assert(told.length > 0 && told.every((row) => row >> 1 !== group));
        }
      });

      it(`of ${task} at ${kind} are the same once stored`, async () => {
        const { shapes, rows, lonLat, fit } = fitterFor(kind);
        const fitted = fit(rows, task, labelOf);
        const expected = await inputsOf(fitted);
        const stored = JSON.parse(JSON.stringify(storeNeighbours(fitted.labels)));
        const opened = openNeighbours(stored, lonLat);
        for (let row = 40; row < COUNT; row++) {
          const found = new Float32Array(opened.width);
          opened.transform(shapes.get(row), found, 0);
          assert.deepEqual(found, expected.at(row));
        }
      });
    }

    it(`at ${kind} never come from the fold that is held out`, async () => {
      const { rows, fit } = fitterFor(kind);
      const known = rows.filter((row) => (row >> 1) % 3 > 0);
      for (const task of ['classes', 'numbers']) {
        const fitted = fit(known, task, (row) => (known.includes(row) ? 1 : assert.fail()));
        const expected = await inputsOf(fitted);
        // Whatever stands in the places of the held rows must count for nothing.
        const again = fit(known, task, () => 1);
        for (const values of [again.labels.targets, again.labels.residuals ?? []])
          rows.forEach((row, i) => known.includes(row) || (values[i] = 2));
        assert.deepEqual(await inputsOf(again), expected);
      }
    });
  }

  it('are looked for across the antimeridian', async () => {
    const places = [179.9, -170, -179.9].map((lon) => point(lon, 0));
    const fitter = new NeighbourFitter(shapesOf(places), upTo(2), Number, true, 1);
    const [base, near, far] = await Promise.all(
      [-1, 0, 1].map((odd) => {
        const fitted = fitter.fit(upTo(2), (row) => Number(row === odd), {
          classes: 2,
          covariance: COVARIANCE,
        });
        return inputsOf(fitted, Int32Array.of(2));
      }),
    );
    const gap = ({ values }) => Math.hypot(...values.map((value, i) => value - base.values[i]));
    assert(gap(near) > 5 * gap(far));
  });
});
