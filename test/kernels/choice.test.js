import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { activeKernel, availableKernels, useKernel } from 'tfjs-geo-encodings';
import { withKernel } from './native/kernels.js';

const [FASTEST] = availableKernels();
const MISSING = process.arch === 'arm64' ? 'avx2' : 'neon';

function command(args, variables) {
  const env = { ...process.env, GEO_ENCODINGS_KERNEL: '', ...variables };
  return spawnSync(process.execPath, ['dist/cli/main.js', ...args], { env, encoding: 'utf8' });
}

describe('the choice of kernel', () => {
  it('is the fastest, unless the environment names another', () => {
    assert.equal(command(['kernel']).stdout, `${FASTEST}\n`);
    assert.equal(command(['kernel'], { GEO_ENCODINGS_KERNEL: 'wasm' }).stdout, 'wasm\n');
    const { status, stderr } = command(['kernel'], { GEO_ENCODINGS_KERNEL: 'fast' });
    assert.equal(status, 2);
    assert.match(stderr, /GEO_ENCODINGS_KERNEL must be one of auto, native, wasm.*got "fast"/);
  });

  it('stays as it was when a kernel cannot run', () => {
    const before = activeKernel();
    assert.throws(() => useKernel(MISSING), { name: 'OptionError', message: /cannot be \w+: \w/ });
    assert.throws(() => useKernel(), /must be one of/);
    assert.equal(activeKernel(), before);
  });

  it('reaches worker threads', async () => {
    const url = new URL('../../dist/kernels/choice.js', import.meta.url);
    const code = `import('${url}').then((each) => require('node:worker_threads').parentPort.postMessage(each.activeKernel()))`;
    for (const name of new Set(['wasm', FASTEST])) {
      const worker = withKernel(name, () => new Worker(code, { eval: true, execArgv: [] }));
      assert.deepEqual(await once(worker, 'message'), [name]);
    }
  });

  it('is left alone by a build that fails, which says why', () => {
    const { status, stderr } = command(['kernel', '--build'], { CXX: 'no-such-compiler' });
    assert.equal(status, 1);
    assert.match(
      stderr,
      /native kernel was not built: (there is no no-such-compiler|it is not made for)/,
    );
    assert.equal(command(['kernel']).stdout, `${FASTEST}\n`);
  });
});
