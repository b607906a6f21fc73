import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { root } from './app.js';

/** Runs tests in another process, and gives what they printed. `node` is a command. */
export function passIn(node, args, variables, cwd = root) {
  const mocha = [path.join(root, 'node_modules/mocha/bin/mocha.js'), '--reporter', 'spec', ...args];
  const { status, stdout, stderr, error } = spawnSync(node[0], [...node.slice(1), ...mocha], {
    cwd,
    env: { ...process.env, ...variables },
    encoding: 'utf8',
  });
  assert.equal(status, 0, error ?? `${stdout.slice(-6000)}\n${stderr.slice(0, 6000)}`);
  return stdout;
}
