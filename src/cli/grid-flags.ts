import type { EncoderSource, GridOptions } from '../jobs/grid.js';
import { usageError } from './flags.js';
import type { FlagTable, Flags } from './flags.js';

export const GRID_FLAGS: FlagTable = {
  resolution: { value: 'R', help: 'distance between reference points, or the side of a tile' },
  region: { value: 'X0,Y0,X1,Y1', help: "what the grid covers (default: the data's bounds)" },
  method: { value: 'mpp|div', help: 'proximity to points, or tiles touched (default: mpp)' },
  scale: { value: 'S[,S…]', help: 'distance at which MPP falls to 1/e (default: R)' },
  center: { help: "put reference points at the cells' centres" },
  floor: { value: 'F', help: 'MPP values at or below F become 0' },
  signed: { help: 'let MPP rise from 1 to 2 inside polygons' },
  frame: { value: 'region|local|shape', help: 'local centres each shape, and shape also fits it' },
  align: { help: 'turn each shape upright first, in the local or shape frame' },
  extent: { value: 'L', help: 'the side of a square window, in place of --region' },
  'lon-lat': { help: 'coordinates are degrees, and R and S are metres' },
  sphere: { help: 'the same, but on the globe, and by default over all of it' },
};

export const ENCODER_FLAGS: FlagTable = {
  encoder: { value: 'FILE', help: 'take the grid from a config, an output or a saved model' },
  'encoder-layer': { value: 'NAME', help: 'the layer to take, if the model has several' },
};

export function encoderSourceOf(flags: Flags): EncoderSource {
  const file = flags.text('encoder');
  const given = Object.keys(GRID_FLAGS).filter((name) => flags.has(name));
  if (file !== undefined) {
    if (given.length > 0)
      throw usageError(`--encoder sets the whole grid, so leave out --${given.join(' and --')}`);
    return file;
  }
  if (flags.has('encoder-layer')) throw usageError('--encoder-layer needs --encoder');
  if (!flags.has('resolution')) throw usageError('Give --resolution, or --encoder');
  return gridOptionsOf(flags);
}

/** The options that the grid's flags give, and no others. */
export function gridOptionsOf(flags: Flags): GridOptions {
  const method = flags.text('method')?.toLowerCase();
  const forMpp = ['scale', 'center', 'floor', 'signed'].find((name) => flags.has(name));
  if (method === 'div' && forMpp) throw usageError(`--${forMpp} has no meaning with --method div`);
  const scales = flags.numbers('scale');
  const options = {
    method,
    resolution: flags.number('resolution'),
    region: flags.numbers('region'),
    scale: scales?.length === 1 ? scales[0] : scales,
    center: flags.has('center') || undefined,
    floor: flags.number('floor'),
    signed: flags.has('signed') || undefined,
    frame: flags.text('frame'),
    align: flags.has('align') || undefined,
    extent: flags.number('extent'),
    lonLat: flags.has('lon-lat'),
    sphere: flags.has('sphere') || undefined,
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}
