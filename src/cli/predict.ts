import type { PredictFilesOptions } from '../jobs/models/predict-files.js';
import { counted } from '../words.js';
import { AROUND_FLAGS, mapSourceOf } from './around-flags.js';
import { checkNotShown } from './binary-output.js';
import { COLUMN_FLAGS, columnReadingOf } from './column-flags.js';
import { GENERAL_FLAGS } from './command.js';
import type { Command } from './command.js';
import { usageError } from './flags.js';
import { MODEL_BACKEND_FLAGS, startModelBackend } from './model-backend.js';
import { SURFACE_FLAGS, predictSurface } from './predict-surface.js';
import { READ_FLAGS, readOptionsOf } from './read-flags.js';

export const predict: Command = {
  usage: 'geo-encodings predict MODEL INPUT... -o OUTPUT [options]',
  about: `Writes a row for each feature of the inputs, in order, with the prediction of a
model that train made, and for classes its probability. GeoPackage, GeoJSON and
Parquet also get the geometry. With --grid and no inputs, it writes a surface as
a GeoTIFF.`,
  sections: {
    Output: {
      output: {
        short: 'o',
        value: 'FILE',
        help: '.gpkg, .geojson, .parquet, .csv, .ndjson, .npy, .npz, or -',
      },
      to: { value: 'FORMAT', help: 'one of those, or geoparquet; parquet has no geometry' },
      keep: { value: 'A,B…', help: "columns to carry through, such as ids, or '*' for all" },
      probabilities: { help: 'add the probability of every class' },
      interval: { value: 'P', help: 'add lower and upper, which hold a share P of true values' },
      'on-invalid': {
        value: 'raise|warn|ignore',
        help: 'stop at a bad row (default), or leave it unanswered',
      },
    },
    Surface: SURFACE_FLAGS,
    Input: {
      ...AROUND_FLAGS,
      by: { value: 'COLUMN', help: 'what groups them (default: as in training)' },
      ...READ_FLAGS,
      ...COLUMN_FLAGS,
    },
    Running: { ...MODEL_BACKEND_FLAGS, ...GENERAL_FLAGS },
  },
  examples: `  geo-encodings predict model new.geojson -o labelled.geojson
  geo-encodings predict model new.gpkg -o priced.gpkg --interval 0.9 --keep '*'
  geo-encodings predict model *.csv.gz -o - --to csv --keep id
  geo-encodings predict model tiles.geojson --around city.gpkg -o heat.geojson
  geo-encodings predict model --grid 100 --interval 0.9 -o surface.tif`,

  async run(flags, terminal) {
    if (flags.has('grid')) return predictSurface(flags, terminal);
    const [model, ...files] = flags.operands;
    const output = flags.text('output');
    if (flags.has('region')) throw usageError('--region needs --grid');
    if (/\.tiff?$/i.test(output ?? '') && !flags.has('to')) {
      throw usageError('A GeoTIFF holds a surface. Give --grid SIZE, and no input files');
    }
    if (files.length === 0) {
      throw usageError("Name the model's folder, and then an input file or --grid SIZE");
    }
    if (output === undefined) throw usageError('Give -o OUTPUT, or -o - for standard output');
    const to = flags.text('to');
    const isShown = output === '-' && process.stdout.isTTY;
    checkNotShown(output, to);
    const options = {
      ...readOptionsOf(flags),
      ...columnReadingOf(flags),
      to,
      probabilities: flags.has('probabilities'),
      interval: flags.number('interval'),
      keep: flags.list('keep'),
      around: mapSourceOf(flags),
      onInvalid: flags.text('on-invalid'),
      onWarning: (message, kind) => terminal.warn(message, kind, output !== '-'),
      onProgress: (rows) =>
        void (isShown || terminal.showProgress({ phase: 'predicting', rows, share: NaN })),
    } as PredictFilesOptions;
    await startModelBackend(flags);
    const { predictFiles } = await import('../jobs/models/predict-files.js');
    const { rows, unanswered, files: written } = await predictFiles(model, files, output, options);
    const seconds = (performance.now() / 1000).toFixed(1);
    const list = written.find((file) => file.endsWith('.invalid.csv'));
    const rest = `; ${counted(unanswered, 'row')} without a valid geometry, and so without a prediction${list ? ` (see ${list})` : ''}`;
    terminal.say(
      `Wrote ${counted(rows, 'row')} to ${output === '-' ? 'standard output' : output} in ${seconds} s${unanswered > 0 ? rest : ''}`,
    );
  },
};
