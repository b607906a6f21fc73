// Runs Python with the oracles and peers, which are installed under `.cache` at first use.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '../..');

/** The Python of an environment with `requirements.txt`, or with `requirements-NAME.txt`. */
export function pythonWith(name) {
  const suffix = name ? `-${name}` : '';
  const venv = path.join(root, `.cache/venv${suffix}`);
  const executable = path.join(venv, 'bin/python');
  const requirements = path.join(import.meta.dirname, `requirements${suffix}.txt`);
  const stamp = path.join(venv, 'requirements.txt');
  const isFresh = () =>
    fs.existsSync(stamp) && fs.readFileSync(stamp).equals(fs.readFileSync(requirements));
  if (isFresh()) return executable;
  alone(`${venv}.lock`, () => {
    if (isFresh()) return;
    console.error(`Installing ${path.relative(root, requirements)} into .cache/venv${suffix}`);
    execFileSync('python3', ['-m', 'venv', '--clear', venv], { stdio: 'inherit' });
    const flags = ['--quiet', '--disable-pip-version-check', '-r', requirements];
    execFileSync(executable, ['-m', 'pip', 'install', ...flags], { stdio: 'inherit' });
    fs.copyFileSync(requirements, stamp);
  });
  return executable;
}

/** Suites run side by side, and two may want one environment. The lock names its holder. */
function alone(lock, work) {
  fs.mkdirSync(path.dirname(lock), { recursive: true });
  for (;;) {
    try {
      fs.writeFileSync(lock, `${process.pid}`, { flag: 'wx' });
      break;
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
    try {
      process.kill(Number(fs.readFileSync(lock, 'utf8')), 0);
    } catch (error) {
      if (error.code === 'ESRCH') fs.rmSync(lock, { force: true });
    }
  }
  try {
    work();
  } finally {
    fs.rmSync(lock);
  }
}

/** Returns the standard output, as bytes. `input` is sent as JSON. */
export function python(args, input, environment) {
  return execFileSync(pythonWith(environment), args, {
    cwd: root,
    input: JSON.stringify(input ?? null),
    maxBuffer: 2 ** 30,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
}
