// Builds the addon with the system's compiler. Node's headers come from a package, so nothing is downloaded.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { GeoEncodingError, messageOf } from '../../../errors.js';
import { binaryFile, packageFolder } from './binary.js';

const FLAGS = '-std=c++17 -O2 -ffp-contract=fast -fno-math-errno -fvisibility=hidden -fPIC -shared';
const TIMEOUT_MS = 300_000;

/** Run in a process of its own, so that a binary that crashes is never installed. */
const TRIAL = `
  const module = { exports: {} };
  process.dlopen(module, process.argv[1]);
  for (const lanes of Object.values(module.exports.widths)) {
    const [points, rates, out] = [Float32Array.of(3, 4), new Float64Array(0), new Float32Array(1)];
    const numbers = { lanes, columns: 0, radius: 0, layers: 1, scales: 0, floor: 0, reach: Infinity };
    module.exports.load(0, { ...numbers, points, rates, chords: true, signed: false });
    module.exports.encodeSamples(0, Float32Array.of(0, 0, 1), 0, 3, out, 0);
    if (out[0] !== 5) throw new Error('A distance of 5 came out as ' + out[0]);
  }`;

function run(command: string, args: string[]): void {
  const { error, status, signal, stderr } = spawnSync(command, args, {
    encoding: 'utf8',
    timeout: TIMEOUT_MS,
  });
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT') {
    throw new Error(`there is no ${command}. Install a C++ compiler, or name one in CXX`);
  }
  if (error) throw error;
  if (status === 0) return;
  const line = (/^.*(error|Error: (?!')).*$/m.exec(stderr)?.[0] ?? stderr.trim()).slice(0, 500);
  throw new Error(`${command} ended with ${signal ?? `code ${status}`}${line && `: ${line}`}`);
}

/** `compiler` is a command, with any arguments of its own. */
export function compile(compiler: string, file: string, flags: string[] = []): void {
  const [command, ...args] = compiler.trim().split(/\s+/);
  const headers = createRequire(import.meta.url)('node-api-headers').include_dir;
  const source = path.join(packageFolder(), 'src/kernels/native/addon/addon.cc');
  if (process.platform === 'darwin') args.push('-undefined', 'dynamic_lookup');
  run(command, [...args, ...FLAGS.split(' '), ...flags, '-isystem', headers, source, '-o', file]);
}

/** Builds the addon, in place of any other. It appears only when it is whole, and has been tried. */
export function buildAddon(): void {
  const file = binaryFile();
  const folder = path.dirname(file);
  const partial = `${file}.${process.pid}.partial`;
  try {
    if (process.platform === 'win32' || !['x64', 'arm64'].includes(process.arch)) {
      throw new Error(`it is not made for ${process.platform} on ${process.arch}`);
    }
    fs.mkdirSync(folder, { recursive: true });
    compile(process.env.CXX || 'c++', partial);
    run(process.execPath, ['--input-type=module', '-e', TRIAL, partial]);
    fs.renameSync(partial, file);
  } catch (cause) {
    if (fs.existsSync(partial)) fs.rmSync(partial);
    const message = `The native kernel was not built: ${messageOf(cause)}`;
    throw new GeoEncodingError('BUILD_FAILED', message, { cause });
  }
  const prefix = path.basename(file).replace(/\w+\.node$/, '');
  for (const name of fs.readdirSync(folder)) {
    const isOlder =
      name.startsWith(prefix) && name.endsWith('.node') && name !== path.basename(file);
    if (isOlder) fs.rmSync(path.join(folder, name), { force: true });
  }
}
