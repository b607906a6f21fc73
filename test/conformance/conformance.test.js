import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import { checks } from './checks.js';

for (const backend of ['wasm', 'cpu']) {
  describe(`conformance on ${backend}`, () => {
    beforeEach(async () => assert(await tf.setBackend(backend)));
    for (const [name, check] of Object.entries(checks)) it(name, check);
  });
}
