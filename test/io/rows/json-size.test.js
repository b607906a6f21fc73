// The `readers` suite gives whole files of these sizes to the commands.
import assert from 'node:assert/strict';
import { excessOf } from '../../../dist/io/rows/json-size.js';

describe('the size of JSON', () => {
  it('may reach the limit of vertices, and not pass it', () => {
    const line = '[1,2],'.repeat(1e7);
    assert.equal(excessOf(line), null);
    assert.match(excessOf(`${line}[1,2]`), /more than 10000000 vertices/);
  });

  it('does not count what is in strings', () => {
    const brackets = '['.repeat(1e7);
    assert.match(excessOf(brackets), /nested more than/);
    assert.equal(excessOf(`"\\"${brackets}"`), null);
  });
});
