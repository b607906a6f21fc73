import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { expandPatterns } from '../../dist/cli/patterns.js';
import { scratchFolder } from '../files.js';
import { command, shell } from './command.js';

describe('patterns of files', () => {
  const at = scratchFolder(before, after);
  const expand = (pattern) =>
    expandPatterns([at(pattern)]).map((file) => path.relative(at(), file));
  before(() => {
    for (const name of [
      'b.wkt',
      'a.wkt',
      'B.wkt',
      '.c.wkt',
      'a[1].txt',
      'a1.txt',
      'x (1)/d.wkt',
      'x (1)/[y]/e.wkt',
      'x (1)/y/f.wkt',
    ]) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      at(name, 'POINT(1 2)');
    }
  });

  it('match what they do in bash, in its order', () => {
    for (const pattern of [
      '*.wkt',
      '?.wkt',
      '[a-b].*',
      '[!a].wkt',
      '.*.wkt',
      '*/*.wkt',
      '**/*.wkt',
      '*/y/f.wkt',
    ]) {
      const { stdout } = shell(`LC_ALL=C; shopt -s globstar; printf '%s\\n' ${pattern}`, at());
      assert.deepEqual(expand(pattern), stdout.trim().split('\n'), pattern);
    }
  });

  it('give way to a file or a folder of that very name', () => {
    assert.deepEqual(expand('a[1].txt'), ['a[1].txt']);
    assert.deepEqual(expand('x (1)/[y]/*'), ['x (1)/[y]/e.wkt']);
  });

  it('are expanded by the command, which says if nothing matches', () => {
    const encode = (pattern) =>
      command(['encode', at(pattern), '-o', '-', '--region=0,0,9,9', '--resolution=9']);
    assert.match(encode('*.wkt').stderr, /Wrote 3 rows/);
    const { status, stderr } = encode('*.csv');
    assert(status === 1 && /\*\.csv: no such file, and none matches/.test(stderr), stderr);
  });
});
