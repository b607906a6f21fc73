import { AROUND_FLAGS, mapSourceOf } from './around-flags.js';
import { GENERAL_FLAGS } from './command.js';
import type { Command } from './command.js';
import { usageError } from './flags.js';
import { ENCODER_FLAGS, GRID_FLAGS, encoderSourceOf } from './grid-flags.js';
import { READ_FLAGS, readOptionsOf } from './read-flags.js';

export const plot: Command = {
  usage: 'geo-encodings plot GEOMETRY|INPUT -o OUTPUT.svg --resolution R [options]',
  about: `Draws a geometry over its encoding, as SVG. The geometry is WKT, hex WKB or
GeoJSON, or one row of any file that encode reads.`,
  sections: {
    Picture: {
      output: { short: 'o', value: 'FILE', help: 'an .svg file, or - for stdout (the default)' },
      row: { value: 'N', help: 'the row of the file to draw, counted from 0' },
      title: { value: 'TEXT', help: 'the heading' },
      samples: { help: 'mark the point samples that a layer takes' },
      size: { value: 'PIXELS', help: 'the longer side of the map (default: 360)' },
      ...GENERAL_FLAGS,
    },
    Grid: {
      ...GRID_FLAGS,
      region: { ...GRID_FLAGS.region, help: 'what the grid covers (default: around the shape)' },
      ...ENCODER_FLAGS,
    },
    Surroundings: AROUND_FLAGS,
    Input: READ_FLAGS,
  },
  examples: `  geo-encodings plot 'LINESTRING(10 10, 80 60)' -o line.svg --resolution 10
  geo-encodings plot roads.zip --row 7 -o road.svg --method div --resolution 50
  geo-encodings plot test.geojson --row 0 -o first.svg --encoder my-model
  geo-encodings plot city.gpkg --row 9 --around city.gpkg --extent 64 --resolution 8`,

  async run(flags, terminal) {
    const output = flags.text('output') ?? '-';
    if (flags.operands.length !== 1) throw usageError('Give one geometry, in quotes, or one file');
    if (/\.(?!svg$)\w+$/i.test(output))
      throw usageError('The picture is SVG, so end its name in .svg');
    const row = flags.number('row');
    if (row !== undefined && !(Number.isSafeInteger(row) && row >= 0)) {
      throw usageError(`--row takes a whole number from 0, got ${row}`);
    }
    const request = {
      subject: flags.operands[0],
      row,
      output,
      encoder: encoderSourceOf(flags),
      encoderLayer: flags.text('encoder-layer') ?? null,
      around: mapSourceOf(flags),
      reading: readOptionsOf(flags),
      picture: {
        title: flags.text('title'),
        samples: flags.has('samples'),
        size: flags.number('size'),
      },
    };
    const { draw } = await import('./draw.js');
    await draw(request, (message) => terminal.warn(message));
    if (output !== '-') terminal.say(`Wrote ${output}`);
  },
};
