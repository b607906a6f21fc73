import type { WriteTilesOptions } from '../jobs/write-tiles.js';
import { GENERAL_FLAGS } from './command.js';
import type { Command } from './command.js';
import { usageError } from './flags.js';
import { checkNotShown } from './binary-output.js';
import { READ_FLAGS, readOptionsOf } from './read-flags.js';
import { counted } from '../words.js';

export const tiles: Command = {
  usage: 'geo-encodings tiles [INPUT...] -o OUTPUT --size L [options]',
  about: `Covers the inputs, or a region, with squares or hexagons. Each is a feature with
an id, a column and a row, which --around can then encode.`,
  sections: {
    Tiles: {
      size: { value: 'L', help: 'the side of a tile' },
      shape: { value: 'square|hex', help: 'squares (default), or hexagons' },
      stride: { value: 'L', help: 'the side at which they would abut (default: the size)' },
      region: { value: 'X0,Y0,X1,Y1', help: "what to cover (default: the data's bounds)" },
      occupied: { help: 'write only tiles that touch a feature' },
      'lon-lat': { help: 'coordinates are degrees, and lengths are metres' },
    },
    Output: {
      output: { short: 'o', value: 'FILE', help: '.gpkg, .geojson, .parquet, .ndjson, or -' },
      to: { value: 'FORMAT', help: 'gpkg, geojson, geoparquet, or ndjson (default for -)' },
      'on-invalid': { value: 'raise|warn|ignore', help: 'stop at a bad row (default), or skip it' },
      ...GENERAL_FLAGS,
    },
    Input: READ_FLAGS,
  },
  examples: `  geo-encodings tiles city.gpkg --size 200 -o tiles.geojson
  geo-encodings tiles city.gpkg --size 100 --shape hex -o hexagons.gpkg
  geo-encodings tiles roads.geojson --lon-lat --size 200 --occupied -o tiles.ndjson
  geo-encodings tiles --region 0,0,1000,1000 --size 200 --stride 100 -o -`,

  async run(flags, terminal) {
    const [output, size] = [flags.text('output'), flags.number('size')];
    if (output === undefined) throw usageError('Give -o OUTPUT, or -o - for standard output');
    if (size === undefined) throw usageError('Give --size, the side of a tile');
    if (flags.operands.length === 0 && (flags.has('occupied') || !flags.has('region'))) {
      throw usageError(`Name an input file${flags.has('occupied') ? '' : ', or give --region'}`);
    }
    checkNotShown(output, flags.text('to'));
    const { writeTiles } = await import('../jobs/write-tiles.js');
    const count = await writeTiles(flags.operands, output, {
      ...readOptionsOf(flags),
      size,
      shape: flags.text('shape'),
      stride: flags.number('stride'),
      region: flags.numbers('region'),
      occupied: flags.has('occupied'),
      lonLat: flags.has('lon-lat'),
      to: flags.text('to'),
      onInvalid: flags.text('on-invalid'),
      onWarning: (message) => terminal.warn(message),
    } as WriteTilesOptions);
    terminal.say(
      `Wrote ${counted(count, 'tile')} to ${output === '-' ? 'standard output' : output}`,
    );
  },
};
