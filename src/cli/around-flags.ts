import path from 'node:path';
import type { MapSource } from '../jobs/load-map.js';
import { usageError } from './flags.js';
import type { FlagTable, Flags } from './flags.js';
import { readOptionsOf } from './read-flags.js';

export const AROUND_FLAGS: FlagTable = {
  around: { value: 'MAP', help: "add a channel for each group of this file's features" },
  by: { value: 'COLUMN', help: 'what groups them (default: line, point and polygon)' },
  'around-layer': { value: 'NAME', help: "the map's layer, if its file has several" },
};

/** Null without `--around`. The format, layer and geometry column hold for it if it is an input. */
export function mapSourceOf(flags: Flags): MapSource | null {
  const file = flags.text('around');
  if (file === undefined) {
    const stray = ['by', 'around-layer'].find((name) => flags.has(name));
    if (stray) throw usageError(`--${stray} needs --around`);
    return null;
  }
  const isInput = flags.operands.some((operand) => path.resolve(operand) === path.resolve(file));
  if (isInput && file === '-') throw usageError('Standard input can be read only once');
  const source = {
    ...readOptionsOf(flags),
    ...(!isInput && { from: null, geometryColumn: null, layer: null }),
    files: file,
    by: flags.text('by'),
  };
  return { ...source, layer: flags.text('around-layer') ?? source.layer };
}
