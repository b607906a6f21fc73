// `npm run suite -- newest-node`: the tests of `npm test`, on the newest Node that npm has. Those
// that only compute are left out, since they use nothing of Node. The commands' tests still train.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { root, run } from './app.js';

describe('on the newest Node', () => {
  const folder = path.join(root, '.cache/newest-node');
  const name = `node-${process.platform}-${process.arch}`;
  const bin = path.join(folder, 'node_modules', name, 'bin');
  const node = path.join(bin, 'node');
  before(() => {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(path.join(folder, 'package.json'), '{ "private": true }');
    run(
      'npm',
      ['install', '--no-audit', '--no-fund', '--ignore-scripts', `${name}@latest`],
      folder,
    );
  });

  it('the quick tests pass', () => {
    const version = run(node, ['-p', 'process.versions.node']).trim();
    assert(parseInt(version) >= 26, `Node ${version} is not the newest`);
    const mocha = ['node_modules/mocha/bin/mocha.js', 'test/**/*.test.js'];
    for (const folder of ['train', 'toolkit', 'models', 'context', 'plot', 'geometry'])
      mocha.push('--ignore', `test/${folder}/**`);
    const { status, stdout, stderr } = spawnSync(node, mocha, {
      cwd: root,
      env: { ...process.env, PATH: bin + path.delimiter + process.env.PATH },
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    const summary = stdout.slice(
      Math.max(stdout.search(/^ +\d+ passing/m), stdout.length - 20_000),
    );
    assert.equal(status, 0, `Node ${version}:\n${summary}\n${stderr.slice(-2000)}`);
    console.log(`    Node ${version}: ${stdout.trim().split('\n').at(-1)}`);
  });
});
