// `npm run suite|bench|generate -- NAME [arguments]`: finds the script of that name, and runs it.
import { spawnSync } from 'node:child_process';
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
for (const file of isAll ? Object.values(scripts) : [scripts[name]]) {
  const runner = kind === 'suite' ? MOCHA : ['--import', 'tsx'];
  const { status } = spawnSync(process.execPath, [...runner, file, ...args], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}
