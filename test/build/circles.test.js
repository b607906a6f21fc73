import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '../files.js';

describe('the check for circles of imports', () => {
  const at = scratchFolder();

  function lint(files) {
    for (const [name, code] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      at(name, code);
    }
    const args = ['--import', 'tsx', 'build/lint/circles.ts', at()];
    return spawnSync(process.execPath, args, { encoding: 'utf8' });
  }

  it('refuses each kind of circle, and nothing else', () => {
    const { status, stderr } = lint({
      'value/a.ts': "import './b.js';",
      'value/b.ts': "export * from './a.js';",
      'type/a.ts': "import type { B } from './b.js'; export type A = B[];",
      'type/b.ts': "export type B = import('./a.js').A;",
      'late/a.ts': "export const load = () => import('./b.cjs');",
      'late/b.cts': "require('./a.js');",
      'east/a.ts': "import '../west/inner/b.js';",
      'east/b.ts': '',
      'west/a.ts': "import type {} from '../east/b.js';",
      'west/inner/b.ts': '',
      'fine/index.ts': "import './inner/a.js'; import '../east/b.js'; import 'node:fs';",
      'fine/inner/a.ts': "import '../base.js';",
      'fine/base.ts': '',
    });
    assert.equal(status, 1);
    assert.deepEqual(stderr.trim().split(/\n */), [
      ...['A circle of files:', 'late/a.ts imports late/b.cts', 'late/b.cts imports late/a.ts'],
      ...['A circle of files:', 'type/a.ts imports type/b.ts', 'type/b.ts imports type/a.ts'],
      ...['A circle of files:', 'value/a.ts imports value/b.ts', 'value/b.ts imports value/a.ts'],
      ...[
        'A circle of folders:',
        'east/a.ts imports west/inner/b.ts',
        'west/a.ts imports east/b.ts',
      ],
    ]);
  });
});
