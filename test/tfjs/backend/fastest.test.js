import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { scratchFolder } from '../../files.js';
import { bundleForServer } from './bundle.js';

const PROGRAM = `
  import * as tf from '@tensorflow/tfjs';
  import { useFastestBackend } from 'tfjs-geo-encodings/node';
  const { platform } = tf.env();
  const { backend } = await useFastestBackend();
  // The gradient of a filter needs a kernel that only enableWasmTraining() adds.
  const gradient = tf.grad((x) => tf.conv2d(tf.ones([1, 2, 2, 1]), x, 1, 'valid'))(tf.ones([1, 1, 1, 1]));
  // Another copy of tfjs-core would have set a platform of its own.
  console.log(backend, gradient.dataSync().join(), platform === tf.env().platform);`;

describe('useFastestBackend in a bundle', () => {
  const at = scratchFolder();

  function run(contents, cwd) {
    bundleForServer({ stdin: { contents, resolveDir: process.cwd() } }, at('server.mjs'));
    return execFileSync(process.execPath, [at('server.mjs')], {
      cwd,
      encoding: 'utf8',
      stdio: 'pipe',
    });
  }

  it('loads wasm from node_modules, onto the bundled tfjs', () => {
    assert.equal(run(PROGRAM, process.cwd()), 'wasm 4 true\n');
  });

  it('starts wasm with no node_modules', () => {
    assert.equal(run(PROGRAM, at()), 'wasm 4 true\n');
  });

  it('starts the wasm backend that the program bundled', () => {
    const program = `import '@tensorflow/tfjs-backend-wasm';${PROGRAM}`;
    assert.equal(run(program, process.cwd()), 'wasm 4 true\n');
  });
});
