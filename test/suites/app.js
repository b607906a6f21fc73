// Sets up a user's app outside the checkout, with this package installed in it.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const root = path.resolve(import.meta.dirname, '../..');

/** Returns the standard output. The `npm_*` settings of the calling script are not passed on. */
export function run(command, args, cwd) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_local)/.test(name),
    ),
  );
  return execFileSync(command, args, {
    cwd,
    env,
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 2 ** 28,
  });
}

/** Installs the output of `npm pack`, or `source` if given. The caller removes the folder. */
export function makeApp({ source, packages = [], flags = ['--ignore-scripts'] } = {}) {
  const app = fs.mkdtempSync(path.join(os.tmpdir(), 'geo-app-'));
  fs.writeFileSync(path.join(app, 'package.json'), '{ "private": true, "type": "module" }');
  if (!source) {
    run('npm', ['pack', '--pack-destination', app], root);
    source = `./${fs.readdirSync(app).find((file) => file.endsWith('.tgz'))}`;
  }
  const quiet = ['--no-audit', '--no-fund', '--prefer-offline'];
  run('npm', ['install', ...quiet, ...flags, source, '@tensorflow/tfjs', ...packages], app);
  return app;
}

export function removeApp(app) {
  if (app) fs.rmSync(app, { recursive: true });
}

/** Copies files of the checkout to the same places in the app, where they import its packages. */
export function copyInto(app, ...files) {
  for (const file of files)
    fs.cpSync(path.join(root, file), path.join(app, file), { recursive: true });
}
