// Installs and builds whatever is missing or stale, so that every npm script works in a new clone.
import { execFileSync, execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';

process.chdir(import.meta.dirname);

const STAMP = 'dist/.sources';

function install() {
  const { dependencies, devDependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => fs.existsSync(`node_modules/${name}/package.json`))) return;
  // Under `npm pack --dry-run` or a global install, those settings would leak into this install.
  const flags = '--include=dev --ignore-scripts --no-audit --no-fund --no-dry-run --no-global';
  execSync(`npm ci ${flags}`, { stdio: ['ignore', 2, 2] });
}

function hashSources() {
  const sources = ['src', 'build'].flatMap((folder) =>
    fs.readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`),
  );
  const hash = createHash('sha256');
  for (const file of ['build.js', 'tsconfig.json', 'package.json', ...sources.sort()]) {
    if (/(?<!\.generated)\.(c?ts|js|json|cc|h)$/.test(file))
      hash.update(file).update(fs.readFileSync(file));
  }
  return hash.digest('hex');
}

function node(...args) {
  execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
}

install();
const sources = hashSources();
if (!fs.existsSync(STAMP) || fs.readFileSync(STAMP, 'utf8') !== sources) {
  console.error('Building tfjs-geo-encodings');
  fs.rmSync('dist', { recursive: true, force: true });
  for (const step of fs.readdirSync('build/generate').sort()) {
    node('--import', 'tsx', `build/generate/${step}`);
  }
  // Checking types would double the time, and is left to `npm run typecheck`.
  node('node_modules/typescript/bin/tsc', '--noCheck');
  node('--import', 'tsx', 'build/bundle/index.ts');
  fs.chmodSync('dist/cli/main.js', 0o755);
  fs.writeFileSync(STAMP, sources);
}
node('dist/kernels/native/node/install.js');
