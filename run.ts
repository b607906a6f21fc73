// `npm run suite|bench|generate -- NAME [arguments]`: finds the script of that name, and runs it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';

/** The files in a folder that are called `NAME.kind.js` or `NAME.kind.ts`, by name. */
function scriptsIn(folder: string, kind: string): Record<string, string> {
  const files = fs.readdirSync(folder).filter((file) => file.split('.')[1] === kind);
  return Object.fromEntries(files.sort().map((file) => [file.split('.')[0], `${folder}/${file}`]));
}

const SCRIPTS: Record<string, Record<string, string>> = {
  suite: scriptsIn('test/suites', 'suite'),
  bench: scriptsIn('bench', 'bench'),
  generate: {
    'building-shape': 'models/building-shape.ts',
    models: 'models/train.js',
    table: 'models/table.js',
    notebooks: 'notebooks/run.js',
    pictures: 'examples/pictures.js',
    samples: 'test/oracle/make-samples.js',
    vectors: 'test/oracle/make-vectors.js',
    'toolkit-vectors': 'test/toolkit/make-vectors.js',
  },
};
const MOCHA = ['node_modules/mocha/bin/mocha.js', '--timeout', '600000'];

const [kind, name, ...args] = process.argv.slice(2);
const scripts = SCRIPTS[kind];
const isAll = kind === 'suite' && name === 'all';
if (!isAll && !Object.hasOwn(scripts, name)) {
  const names = [...Object.keys(scripts), ...(kind === 'suite' ? ['all'] : [])];
  console.error(`Usage: npm run ${kind} -- NAME\nThe names are ${names.join(', ')}`);
  process.exit(2);
}
if (isAll) await runSuites();
else {
  const runner = kind === 'suite' ? MOCHA : ['--import', 'tsx'];
  const command = [...runner, scripts[name], ...args];
  process.exitCode = spawnSync(process.execPath, command, { stdio: 'inherit' }).status ?? 1;
}

/**
 * Three at a time, since most use one core and spend a part of their time waiting. Each one's output is printed whole, and that of the
 * failures comes last, where a log that is cut short still has it.
 */
async function runSuites(): Promise<void> {
  const waiting = Object.entries(scripts);
  const failed = new Map<string, string>();
  const work = async (): Promise<void> => {
    for (let next; (next = waiting.shift());) {
      const [suite, file] = next;
      const start = performance.now();
      const child = spawn(process.execPath, [...MOCHA, file, ...args], {
        stdio: ['ignore', 'pipe', 'pipe'],
      });
      const output: Buffer[] = [];
      for (const stream of [child.stdout, child.stderr])
        stream.on('data', (chunk) => output.push(chunk));
      const [status] = await once(child, 'close');
      const seconds = Math.round((performance.now() - start) / 1000);
      const report = `Suite ${suite}, in ${seconds} s\n${Buffer.concat(output)}`;
      if (status === 0) console.log(report);
      else failed.set(suite, report);
    }
  };
  await Promise.all([work(), work(), work()]);
  if (failed.size === 0) return;
  for (const report of failed.values()) console.log(report);
  console.error(`These suites failed: ${[...failed.keys()].join(', ')}`);
  process.exitCode = 1;
}
