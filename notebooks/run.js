// `npm run generate -- notebooks`: re-executes the notebooks, or opens them in JupyterLab.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { install } from './kernel/install.js';

const USAGE = 'Usage: npm run generate -- notebooks [--lab] [--out folder] [notebook.ipynb ...]';
const here = import.meta.dirname;

function main() {
  const options = { lab: { type: 'boolean' }, out: { type: 'string' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const all = fs.readdirSync(here).filter((name) => name.endsWith('.ipynb'));
  const files = positionals.length > 0 ? positionals : all.map((name) => path.join(here, name));
  const missing = files.find((file) => !fs.existsSync(file));
  if (missing) throw new Error(`There is no notebook ${missing}\n${USAGE}`);

  const executable = install(values);
  const python = (...args) => {
    // This kernel comes before any other "tslab" that the user has installed.
    const env = { ...process.env, JUPYTER_PREFER_ENV_PATH: '1' };
    const { status, error } = spawnSync(executable, args, { env, stdio: 'inherit' });
    if (error) throw error;
    if (status !== 0) process.exit(status ?? 1);
  };
  if (values.lab) return python('-m', 'jupyterlab', '--notebook-dir', here);

  if (values.out) fs.mkdirSync(values.out, { recursive: true });
  for (const file of files) {
    const target = path.join(values.out ?? path.dirname(file), path.basename(file));
    python(path.join(here, 'kernel/execute.py'), file, target, here);
    console.log(path.relative('.', target));
  }
}

try {
  main();
} catch (error) {
  console.error(error.code?.startsWith('ERR_PARSE_ARGS') ? USAGE : error.message);
  process.exitCode = 1;
}
