import assert from 'node:assert/strict';
import { evaluate, predict, train } from 'tfjs-geo-encodings/train';
import { collect, feature, many, point } from './data.js';
import { QUICK, storedModel } from './quick.js';

const labelled = (features, labelAt) =>
  features.map((each, i) => feature(each.geometry, { ...each.properties, label: labelAt(i) }));

async function evaluated(model, rows, options) {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  return { ...(await evaluate(model, rows, { ...options, onWarning })), said: warnings.join('\n') };
}

describe('evaluate', () => {
  it('scores an older model of numbers by its errors, and has no intervals for it', async () => {
    const { model, features, answers } = await storedModel(2, 'trained-numbers');
    const rows = labelled(features.slice(0, 2), (i) => answers[i][0] + [1, -7][i]);
    const { score } = await evaluated(model, rows);
    assert(Math.abs(score.meanAbsoluteError - 4) < 1e-2);
    assert(Math.abs(score.rootMeanSquaredError - 5) < 1e-2);
    await assert.rejects(evaluate(model, rows, { interval: 0.9 }), /Train the model again/);
  });

  it('takes other spellings of classes, counts an unknown one as a mistake, and skips a gap', async () => {
    const { model, features, answers } = await storedModel(2, 'trained-world');
    const [[answer]] = answers;
    const labels = [String(answer).toUpperCase(), answer ? 'yes' : 'no', !answer, 'perhaps', 'NA'];
    const rows = labelled(Array(5).fill(features[0]), (i) => labels[i]);
    const { rows: count, score, said } = await evaluated(model, rows);
    assert.deepEqual([count, score.accuracy], [4, 0.5]);
    assert.match(said, /Leaving out 1 row .* Row 4\.\n.*does not know 1 class \("perhaps"\)/);
  });

  it("names the label's column if no row has it", async () => {
    const { model } = await storedModel(2, 'trained-world');
    await assert.rejects(evaluate(model, [point(1, 2, { kind: true })]), /"label".* has "kind"/);
  });

  describe('with a model that stores its neighbours', () => {
    const slope = (random) => {
      const x = 1000 * random();
      return point(x, 1000 * random(), { label: x + 100 * random() });
    };
    const rows = many(100, slope);
    let model;
    before(async () => ({ model } = await train(rows, { ...QUICK, neighbours: true })));

    it('counts the labels that lie within their intervals', async () => {
      const later = many(4, slope, 2);
      const bounds = await collect(predict(model, later, { interval: 0.5 }));
      const labels = [bounds[0].lower, bounds[1].prediction, bounds[2].upper, bounds[3].upper + 1];
      const { coverage, said } = await evaluated(
        model,
        labelled(later, (i) => labels[i]),
        { interval: 0.5 },
      );
      assert.deepEqual([coverage, said], [0.75, '']);
    });

    it('warns of rows that it was trained on', async () => {
      assert.match((await evaluated(model, rows)).said, /stores most of these rows/);
    });
  });
});
