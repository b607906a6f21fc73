// Runs Python with the oracles and peers, which are installed into `.cache/venv` at first use.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '../..');
const venv = path.join(root, '.cache/venv');
const executable = path.join(venv, 'bin/python');

function install() {
  const requirements = path.join(import.meta.dirname, 'requirements.txt');
  const stamp = path.join(venv, 'requirements.txt');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp).equals(fs.readFileSync(requirements))) return;
  console.error('Installing Shapely and geo-encodings into .cache/venv');
  execFileSync('python3', ['-m', 'venv', '--clear', venv], { stdio: 'inherit' });
  const flags = ['--quiet', '--disable-pip-version-check', '-r', requirements];
  execFileSync(executable, ['-m', 'pip', 'install', ...flags], { stdio: 'inherit' });
  fs.copyFileSync(requirements, stamp);
}

/** Returns the standard output, as bytes. `input` is sent as JSON. */
export function python(args, input) {
  install();
  return execFileSync(executable, args, {
    cwd: root,
    input: JSON.stringify(input ?? null),
    maxBuffer: 2 ** 30,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
}
