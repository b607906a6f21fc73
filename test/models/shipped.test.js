import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { SHIPPED, predict, testExamplesOf } from '../../models/shipped.js';
import { score } from '../../models/training/learn.js';
import { rSquared } from '../../models/training/metrics.js';
import { examplesIn, isPrinted } from '../examples.js';
import { close } from '../conformance/assertions.js';
import { folder, load, scoreOnCard } from './cards.js';

const NAMES = [...Object.keys(SHIPPED), 'building-shape'];

describe('the shipped models', () => {
  for (const [name, { task, outputs }] of Object.entries(SHIPPED)) {
    it(`${name} scores what its card says, from WKT`, async () => {
      const examples = testExamplesOf(task);
      const rows = examples.map(({ shapes }) => shapes.map((shape) => shape.wkt));
      const predictions = predict(await load(name), rows);
      const labels = examples.map(({ label }) => label);
      const scores = task.isRelation
        ? [score(task, examples, predictions)]
        : rSquared(labels, predictions);
      assert.equal(scores.length, outputs.length);
      outputs.forEach((output, i) => {
        close(scores[i], scoreOnCard(name, output), 0.001, output);
        assert(scores[i] > 0.85, `${output} scores only ${scores[i]}`);
      });
    });
  }

  for (const name of NAMES) {
    it(`${name} prints what the example on its card says`, () => {
      const [{ code, prints }] = examplesIn(path.join(folder, name, 'README.md'));
      const options = { input: code, cwd: path.dirname(folder), encoding: 'utf8', stdio: 'pipe' };
      const printed = execFileSync(process.execPath, ['--input-type=module'], options);
      assert(prints.length > 0 && isPrinted(printed, prints), `It printed:\n${printed}`);
    });
  }

  it('box-and-area measures shapes such as people draw', async () => {
    const drawings = {
      'POINT(30 70)': [30, 70, 30, 70, 0],
      'LINESTRING(10 20, 90 60)': [10, 20, 90, 60, 0],
      'LINESTRING(10 10, 30 80, 50 20, 70 85, 90 15)': [10, 10, 90, 85, 0],
      'POLYGON((20 20, 80 20, 80 70, 20 70, 20 20))': [20, 20, 80, 70, 3000],
      'POLYGON((10 10, 80 10, 80 40, 40 40, 40 90, 10 90, 10 10))': [10, 10, 80, 90, 3600],
      'POLYGON((10 10, 90 10, 90 90, 10 90, 10 10), (30 30, 70 30, 70 70, 30 70, 30 30))': [
        10, 10, 90, 90, 4800,
      ],
      'MULTIPOLYGON(((5 5, 35 5, 5 45, 5 5)), ((60 60, 90 60, 90 80, 60 60)))': [5, 5, 90, 80, 900],
    };
    const model = await load('box-and-area');
    for (const [wkt, expected] of Object.entries(drawings)) {
      // Half the resolution for a side, and a twentieth of the region for the area.
      const [values] = predict(model, [[wkt]]);
      expected.forEach((value, i) => close(values[i], value, i < 4 ? 5 : 500, wkt));
    }
  });

  it('are the folders that hold a model.json, and take under 5 MB with their code', () => {
    const files = fs.readdirSync(folder, { recursive: true });
    const models = files.filter((file) => path.basename(file) === 'model.json').map(path.dirname);
    assert.deepEqual(models.sort(), NAMES.toSorted());
    const sizes = files.map((file) => fs.statSync(path.join(folder, file)).size);
    assert(sizes.reduce((a, b) => a + b) < 5e6);
  });
});
