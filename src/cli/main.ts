#!/usr/bin/env node
import fs from 'node:fs';
import { GeoEncodingError, LimitError, OptionError, show } from '../errors.js';
import { helpOf } from './command.js';
import type { Command } from './command.js';
import { encode } from './encode.js';
import { evaluate } from './evaluate.js';
import { Flags, usageError } from './flags.js';
import { kernel } from './kernel.js';
import { silenceTfjs } from './model-backend.js';
import { expandPatterns } from './patterns.js';
import { plot } from './plot.js';
import { predict } from './predict.js';
import { stopOnSignals } from './signals.js';
import { Terminal } from './terminal.js';
import { tiles } from './tiles.js';
import { train } from './train.js';

const COMMANDS = new Map<string, Command>(
  Object.entries({ train, evaluate, predict, encode, plot, tiles, kernel }),
);
const NAMES = [...COMMANDS.keys()].join(', ').replace(/, (?=\w+$)/, ' or ');
const listed = (line: (command: Command) => string): string =>
  [...COMMANDS.values()].map(line).join('\n');
const OVERVIEW = `Trains models on points, lines and polygons, or turns them into fixed-size vectors.

Usage:
${listed(({ usage }) => `  ${usage}`)}
  geo-encodings --version

Examples:
${listed(({ examples }) => examples.split('\n')[0])}

For the options, run geo-encodings COMMAND --help.
`;

const terminal = new Terminal(process.stderr);

async function main(args: string[]): Promise<void> {
  const [name, ...rest] = args[0] === 'help' ? [...args.slice(1), '--help'] : args;
  if (name === '--help' || name === '-h') return void process.stdout.write(OVERVIEW);
  if (name === '--version' || name === '-V') {
    const manifest = fs.readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
    return void process.stdout.write(`${JSON.parse(manifest).version}\n`);
  }
  if (name === undefined) {
    process.exitCode = 2;
    return void process.stderr.write(OVERVIEW);
  }
  const command = COMMANDS.get(name);
  if (!command) throw usageError(`Expected the command ${NAMES}, got ${show(name)}`);
  const flags = new Flags(rest, Object.assign({}, ...Object.values(command.sections)));
  if (flags.has('help')) return void process.stdout.write(helpOf(command));
  terminal.isQuiet = flags.has('quiet');
  // What is plotted may be GeoJSON, whose brackets are no pattern.
  if (!(command === plot && /^\s*[{[]|\(/.test(flags.operands[0])))
    for (const file of expandPatterns(flags.operands.splice(0))) flags.operands.push(file);
  if ((flags.text('backend') ?? 'auto') !== 'auto') await silenceTfjs();
  await command.run(flags, terminal);
}

/** Returns the exit code. Anything but our own errors is a bug, and keeps its stack trace. */
function report(error: unknown): number {
  if (!(error instanceof GeoEncodingError)) throw error;
  // Whoever read the output, such as `head`, has all that it wants.
  if ((error.cause as NodeJS.ErrnoException | undefined)?.code === 'EPIPE') return 0;
  const asFlag = (_: string, name: string): string =>
    `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
  const message = error.message
    .replace(/^Option (\w+)/, asFlag)
    .replace(/^--augment\./, '--augment ')
    .replace(/^(--(?:test|validation) must be .*, or) features/, '$1 a file')
    .replace(/\btake the degrees as planar/, '$& with --planar')
    .replace(/\bused with sphere/, 'used with --sphere')
    .replace(/\bWith (lonLat|frame)/, (all, name) => `With ${asFlag(all, name)}`);
  const skipping =
    error.code === 'INVALID_ROW' &&
    process.argv[2] === 'encode' &&
    !process.argv.join().includes('--on-invalid');
  terminal.fail(skipping ? `${message} (--on-invalid warn writes such rows as zeros)` : message);
  return error instanceof OptionError || error instanceof LimitError ? 2 : 1;
}

stopOnSignals(() => terminal.clearProgress());
// A file size limit is then an error of the write, like a full disk.
process.on('SIGXFSZ', () => {});
process.stdout.on('error', () => {});

try {
  await main(process.argv.slice(2));
} catch (error) {
  process.exitCode = report(error);
} finally {
  terminal.clearProgress();
}
