import assert from 'node:assert/strict';
import { train } from 'tfjs-geo-encodings/train';
import { many, point } from '../data.js';
import { QUICK } from '../quick.js';

describe("the user's columns", () => {
  it('warn of the first odd cell of each kind in test rows of their own', async () => {
    const rowsOf = (count, useAt) =>
      many(
        count,
        (random, i) =>
          point(1000 * random(), 1000 * random(), { label: 'ab'[i % 2], use: useAt(i) }),
        count,
      );
    const usual = (i) => ['home', 'shop'][i % 2];
    // A category too rare to learn is no surprise among the training rows.
    const rows = rowsOf(60, (i) => (i === 9 ? 'kiln' : usual(i)));
    const test = rowsOf(10, (i) => ({ 3: 'barn', 6: 'mill' })[i] ?? usual(i));
    const warnings = [];
    const onWarning = (message) => warnings.push(message);
    const options = { ...QUICK, effort: 0.001, features: ['use'], test, onWarning };
    (await train(rows, options)).model.dispose();
    assert.equal(warnings.length, 1, warnings.join('\n'));
    assert.match(warnings[0], /^Row 3: "use" is "barn", a category that the model did not learn/);
  });
});
