import { show } from '../errors.js';
import type { ReadOptions } from '../io/rows/options.js';
import { usageError } from './flags.js';
import type { FlagTable, Flags } from './flags.js';

export const READ_FLAGS: FlagTable = {
  'geometry-column': { value: 'NAME', help: 'the column of geometries, or two as X,Y' },
  layer: { value: 'NAME', help: 'the layer of a file that has several' },
  crs: { value: 'EPSG:N|FILE', help: "reproject to this system, or to that file's" },
  from: { value: 'FORMAT', help: 'the input format, if it is not detected' },
  encoding: { value: 'NAME', help: 'code page of text, such as windows-1252' },
  decimal: { value: 'point|comma', help: 'the decimal mark of numbers in every column' },
};

export function readOptionsOf(flags: Flags): ReadOptions {
  const decimal = flags.text('decimal');
  if (decimal && !['point', 'comma', '.', ','].includes(decimal)) {
    throw usageError(`--decimal takes point or comma, got ${show(decimal)}`);
  }
  return {
    from: flags.text('from') as ReadOptions['from'],
    geometryColumn: flags.text('geometry-column'),
    layer: flags.text('layer'),
    crs: flags.text('crs'),
    encoding: flags.text('encoding'),
    decimal: decimal?.replace('point', '.').replace('comma', ',') as ReadOptions['decimal'],
  };
}
