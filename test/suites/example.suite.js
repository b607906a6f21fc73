// `npm run suite -- example`: what a new user sees first.
import assert from 'node:assert/strict';
import { root, run } from './app.js';

describe('npm start', () => {
  it('learns the states, and predicts from WKT with the reloaded model', () => {
    const output = run('npm', ['start'], root);
    assert.match(output, /Chose region frame/);
    assert(Number(/this model +accuracy (\S+)/.exec(output)[1]) >= 0.9, output);
    const right = output.match(/POLYGON.*→ {2}(.*) \(it is .*, \1\)/g);
    assert(right?.length >= 3, output);
  });
});
