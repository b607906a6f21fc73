import assert from 'node:assert/strict';
import { OptionError } from '../../../dist/errors.js';
import { search } from '../../../dist/train/search/search.js';

/** `errors` has each candidate's rows' errors, by its name. Any other name is refused. */
async function run(errors, starts, steps = [], bar = { share: 0.9 }) {
  const tried = [];
  const make = ({ name }) => {
    if (!errors[name]) throw new OptionError('INVALID_OPTION', `No ${name}`);
    return { name };
  };
  const space = { starts: [...starts].map((name) => ({ name })), bar, steps };
  const { name } = await search(space, make, async ({ name }) => {
    tried.push(name);
    return { errors: Float64Array.from(errors[name]) };
  });
  return [name, tried.join('')];
}

const to = (name, bar) => [() => ({ name }), bar];

describe('the search', () => {
  it('leaves the first start only for one that passes the margin', async () => {
    assert.deepEqual(await run({ a: [1], b: [0.91] }, 'ab'), ['a', 'ab']);
    assert.deepEqual(await run({ a: [1], b: [0.89], c: [0.85] }, 'abc'), ['b', 'abc']);
  });

  it('lets a simpler candidate lose a little', async () => {
    const errors = { a: [1], b: [1.04], c: [1.1] };
    const steps = [to('b', { share: 1.05 }), to('c', { share: 1.05 })];
    assert.deepEqual(await run(errors, 'a', steps), ['b', 'abc']);
  });

  it('counts a gain in standard errors of the paired differences', async () => {
    // The gains are 4, -1, 3 and 2. scipy.stats.ttest_rel gives t = 1.852.
    const errors = { a: [10, 200, 3000, 40], b: [6, 201, 2997, 38] };
    const winner = async (bar) => (await run(errors, 'a', [to('b', bar)]))[0];
    assert.equal(await winner({ share: 1, errors: 1.84 }), 'b');
    assert.equal(await winner({ share: 1, errors: 1.86 }), 'a');
    assert.equal(await winner({ share: 0.99, errors: 1 }), 'a');
  });

  it('asks for a least gain, however large its share', async () => {
    const winner = async (least) =>
      (await run({ a: [0.004], b: [0.001] }, 'ab', [], { share: 0.9, least }))[0];
    assert.deepEqual([await winner(0.0029), await winner(0.0031)], ['b', 'a']);
  });

  it('steps from the best so far, and tries no candidate twice', async () => {
    const longer = [({ name }) => ({ name: `${name}+` }), { share: 1 }];
    const steps = [longer, [() => false, { share: 1 }], to('a', { share: 1 }), longer];
    const errors = { a: [3], b: [2], 'b+': [1], 'b++': [5] };
    assert.deepEqual(await run(errors, 'ab', steps), ['b+', 'abb+b++']);
  });

  it('runs no trial where there is nothing to choose', async () => {
    assert.deepEqual(await run({ a: [1] }, 'xaa', [to('y', { share: 1 })]), ['a', '']);
  });

  it('gives the refusal if no start is allowed, and hides no other error', async () => {
    await assert.rejects(run({}, 'x'), /No x/);
    const make = ({ name }) => name.trim();
    await assert.rejects(search({ starts: [{ name: 'a' }, {}], steps: [] }, make), TypeError);
  });
});
