import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';

const OURS = "const geo = require('tfjs-geo-encodings');";
const THEIRS = `
  const tf = require('./node_modules/@tensorflow/tfjs/dist/tf.es2017.js');`;
const USE = `
  const options = { region: [0, 0, 2, 1], resolution: 1 };
  console.log(tf.add(new geo.DIVEncoder(options).encodeBatch(['POINT(2 1)']), 1).dataSync().join());
  for (const build of [
    () => tf.sequential({ layers: [geo.mppLayer(options)] }),
    () => geo.divLayer(options).apply(tf.input({ shape: [null, 3] })),
  ]) {
    try {
      console.log(build() && 'built');
    } catch (error) {
      console.log(error.code, error.message.split(':')[0]);
    }
  }`;

function run(...parts) {
  const { stdout, stderr } = spawnSync(process.execPath, ['-e', parts.join('\n')], {
    encoding: 'utf8',
  });
  return { lines: stdout.trim().split('\n'), warnings: stderr.match(/Two copies/g)?.length ?? 0 };
}

describe('copies of tfjs', () => {
  const refusal = 'TWO_COPIES_OF_TFJS Two copies of tfjs are loaded';
  const orders = { before: [THEIRS, OURS], after: [OURS, THEIRS] };
  for (const [order, parts] of Object.entries(orders)) {
    it(`another, loaded ${order} ours, can use the encoders but not the layers`, () => {
      assert.deepEqual(run(...parts, USE), { lines: ['1,2', refusal, refusal], warnings: 1 });
    });
  }

  it('a backend is not another copy', () => {
    const backends = ['wasm', 'webgpu'].map(
      (name) => `require('@tensorflow/tfjs-backend-${name}');`,
    );
    const theirs = "globalThis.navigator ??= {}; const tf = require('@tensorflow/tfjs');";
    assert.deepEqual(run(theirs, OURS, ...backends, "tf.setBackend('cpu');", USE), {
      lines: ['1,2', 'built', 'built'],
      warnings: 0,
    });
  });
});
