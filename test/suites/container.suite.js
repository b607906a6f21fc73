// `npm run suite -- container`: the command as process 1, and under a CPU quota. It needs `unshare`.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { BIN, shell } from '../cli/command.js';
import { scratchFolder } from '../files.js';

const GRID = ['--region=0,0,100,100', '--resolution=1'];
const ROWS = `x,y,label\n${Array.from({ length: 3000 }, (_, i) => `${i % 97},${i % 89},${i % 97 > 50 ? 'a' : 'b'}\n`).join('')}`;

describe('the command in a container', () => {
  const at = scratchFolder();
  beforeEach(() => (at('rows.csv', ROWS), execFileSync('mkfifo', [at('pipe')])));
  const files = () => fs.readdirSync(at(), { recursive: true }).sort();
  before(function () {
    if (spawnSync('unshare', ['--map-root-user', '--pid', '--fork', 'true']).status === 0) return;
    console.error('SKIPPED: this machine does not let `unshare` make a container');
    this.skip();
  });

  const WAITS = {
    'reads standard input': ['encode', '-', '-o', 'a.npy', ...GRID],
    'reads a named pipe': ['encode', 'pipe', '-o', 'a.npy', ...GRID],
    'writes to a named pipe': ['encode', 'rows.csv', '-o', 'pipe', '--to=csv', ...GRID],
    'writes to a full standard output': ['encode', 'rows.csv', '-o', '-', ...GRID],
    trains: ['train', 'rows.csv', '-o', 'model', '--effort=10'],
  };
  for (const [i, [doing, args]] of Object.entries(WAITS).entries()) {
    const [signal, code] = i % 2 ? ['SIGINT', 130] : ['SIGTERM', 143];
    it(`stops as process 1 on ${signal} while it ${doing}`, async () => {
      const flags = ['--map-root-user', '--pid', '--fork', '--kill-child'];
      const outer = spawn('unshare', [...flags, process.execPath, BIN, ...args], { cwd: at() });
      const exit = once(outer, 'exit');
      try {
        if (args[0] === 'train') await once(outer.stderr, 'data');
        await setTimeout(1500);
        while (args.includes('a.npy') && files().length < 3) await setTimeout(50);
        const inner = fs
          .readFileSync(`/proc/${outer.pid}/task/${outer.pid}/children`, 'utf8')
          .trim();
        assert.match(fs.readFileSync(`/proc/${inner}/status`, 'utf8'), /^NSpid:.*\s1$/m);
        process.kill(Number(inner), signal);
        assert.deepEqual(await Promise.race([exit, setTimeout(8000, 'alive', { ref: false })]), [
          code,
          null,
        ]);
        assert.deepEqual(files(), ['pipe', 'rows.csv']);
      } finally {
        outer.kill('SIGKILL');
      }
    });
  }

  it('waits for the other end of named pipes', () => {
    const { stdout, stderr } = shell(
      `mkfifo out; (sleep 1; cat rows.csv > pipe) & (sleep 0.5; wc -l < out) &
      geo-encodings encode pipe -o out --to ndjson --region 0,0,100,100 --resolution 20; wait`,
      at(),
    );
    assert.equal(stdout.trim(), '3000', stderr);
  });

  it('starts no threads under a quota of one core', () => {
    // Stands in for a machine of four cores with cgroups of version 2, and counts threads.
    const machine = at(
      'machine.cjs',
      `const fs = require('node:fs'), { readFileSync } = fs;
      const files = { '/proc/self/cgroup': '0::/', '/proc/self/mountinfo': '1 1 0:1 / /cg rw - cgroup2 none rw', '/cg/cpu.max': process.env.QUOTA };
      fs.readFileSync = (file, ...rest) => files[file] ?? readFileSync(file, ...rest);
      require('node:os').availableParallelism = () => 4;
      process.on('worker', () => console.log('thread'));`,
    );
    at('many.csv', ROWS + ROWS.slice(10).repeat(20));
    const threadsWith = (QUOTA) => {
      const args = [
        '-r',
        machine,
        BIN,
        'encode',
        'many.csv',
        '-o',
        '/dev/null',
        '--to=csv',
        '--region=0,0,100,100',
        '--resolution=20',
      ];
      const { status, stdout } = spawnSync(process.execPath, args, { cwd: at(), env: { QUOTA } });
      assert.equal(status, 0);
      return String(stdout).split('thread').length - 1;
    };
    assert.deepEqual(['100000 100000', '150000 100000'].map(threadsWith), [0, 2]);
  });
});
