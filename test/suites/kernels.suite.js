// `npm run suite -- kernels`: the tests of values on each kernel but the fastest, which `npm test` has.
import assert from 'node:assert/strict';
import { availableKernels } from 'tfjs-geo-encodings';
import { passIn } from './mocha.js';

const FILES = [
  'test/conformance/conformance.test.js',
  'test/kernels/properties.test.js',
  'test/kernels/threads/batch.test.js',
  'test/encoders/encoder.test.js',
  'test/encoders/sphere.test.js',
  'test/context/surround.test.js',
  'test/stored/stored.test.js',
];
/** These use no kernel, or the same one again. */
const LEFT_OUT = ['--invert', '--grep', 'composed: |conformance on cpu'];

describe('every kernel', () => {
  const [fastest, ...others] = availableKernels();

  it('includes a native one', () => assert.notEqual(fastest, 'wasm'));

  for (const name of others) {
    it(`${name} passes`, () => {
      const output = passIn([process.execPath], [...FILES, ...LEFT_OUT], {
        GEO_ENCODINGS_KERNEL: name,
      });
      assert.match(output, /\d{3} passing/);
    });
  }
});
