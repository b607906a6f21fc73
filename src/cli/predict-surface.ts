// The `--grid` form of the `predict` command.
import type { Region } from '../geometry/region.js';
import { show } from '../errors.js';
import type { OnInvalid } from '../geometry/rows.js';
import { counted } from '../words.js';
import { mapSourceOf } from './around-flags.js';
import { usageError } from './flags.js';
import type { FlagTable, Flags } from './flags.js';
import { startModelBackend } from './model-backend.js';
import type { Terminal } from './terminal.js';

export const SURFACE_FLAGS: FlagTable = {
  grid: {
    value: 'SIZE',
    help: "write a .tif of cells this wide, in the data's units. For degrees: metres, or 0.1deg",
  },
  region: { value: 'X0,Y0,X1,Y1', help: 'what the cells cover (default: the training bounds)' },
};

const FOR_INPUTS = ['to', 'keep', 'from', 'layer', 'geometry-column', 'dates', 'missing'];

export async function predictSurface(flags: Flags, terminal: Terminal): Promise<void> {
  const [model, input] = flags.operands;
  const output = flags.text('output');
  if (model === undefined) throw usageError("Name the model's folder");
  if (input !== undefined) {
    throw usageError(`--grid makes its own points, so leave out the input, ${show(input)}`);
  }
  const stray = FOR_INPUTS.find((name) => flags.has(name));
  if (stray) throw usageError(`--${stray} has no meaning with --grid`);
  if (output === undefined) throw usageError('Give -o SURFACE.tif, or -o - for standard output');
  if (output === '-' && process.stdout.isTTY) {
    throw usageError('A GeoTIFF is not text, so send it to a file or a pipe');
  }
  const options = {
    grid: flags.text('grid') as string,
    region: flags.numbers('region') as Region | undefined,
    crs: flags.text('crs'),
    probabilities: flags.has('probabilities'),
    interval: flags.number('interval'),
    around: mapSourceOf(flags),
    onInvalid: flags.text('on-invalid') as OnInvalid | undefined,
  };
  await startModelBackend(flags);
  const { writeSurface } = await import('../jobs/models/write-surface.js');
  const { columns, rows, bands, files } = await writeSurface(model, output, {
    ...options,
    onStart: (description) => terminal.say(`Predicting ${description}`),
    onProgress: (share) => terminal.showProgress({ phase: 'predicting', share }),
    onWarning: (message) => terminal.warn(message),
  });
  const seconds = (performance.now() / 1000).toFixed(1);
  const names = output === '-' ? 'standard output' : files.join(' and ');
  terminal.say(
    `Wrote ${counted(columns * rows, 'cell')} in ${counted(bands.length, 'band')} to ${names} in ${seconds} s`,
  );
}
