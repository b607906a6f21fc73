import type { EncodeFilesOptions } from '../jobs/encode-files.js';
import type { InputSummary, Summary } from '../jobs/run.js';
import { AROUND_FLAGS, mapSourceOf } from './around-flags.js';
import { checkNotShown } from './binary-output.js';
import { GENERAL_FLAGS } from './command.js';
import type { Command } from './command.js';
import { usageError } from './flags.js';
import { ENCODER_FLAGS, GRID_FLAGS, encoderSourceOf } from './grid-flags.js';
import { READ_FLAGS, readOptionsOf } from './read-flags.js';
import { counted } from '../words.js';

export const encode: Command = {
  usage: 'geo-encodings encode INPUT... -o OUTPUT --resolution R [options]',
  about: `Encodes each feature of the inputs as one row of the output, in order.

An input is GeoJSON, NDJSON, WKT or hex WKB lines, CSV, TSV, GeoPackage,
GeoParquet or a folder of it, Arrow, FlatGeobuf, a Shapefile, TopoJSON, KML or
GPX; gzipped or zipped; or - for standard input.
The encoder's config is written beside the output, as OUTPUT.encoder.json.`,
  sections: {
    Output: {
      output: {
        short: 'o',
        value: 'FILE',
        help: '.npy, .npz, .parquet, .csv, .ndjson, or - for stdout',
      },
      to: { value: 'FORMAT', help: 'the output format (default for stdout: ndjson)' },
      keep: { value: 'A,B…', help: "columns to carry through, such as ids, or '*' for all" },
      'on-invalid': {
        value: 'raise|warn|ignore',
        help: 'stop at a bad row (default), or write it as zeros',
      },
      'save-encoder': { value: 'FILE', help: 'write the config here too' },
    },
    Grid: { ...GRID_FLAGS, ...ENCODER_FLAGS },
    Surroundings: AROUND_FLAGS,
    Input: READ_FLAGS,
    Running: {
      workers: { value: 'N', help: 'threads that encode (default: one for each core)' },
      backend: { value: 'NAME', help: 'auto (default, fastest), wasm, cpu or tensorflow' },
      ...GENERAL_FLAGS,
    },
  },
  examples: `  geo-encodings encode train.geojson -o train.npy --resolution 100 --lon-lat
  geo-encodings encode routes.gpkg -o routes.npy --resolution 500000 --sphere
  geo-encodings encode test.geojson -o test.npy --encoder train.npy
  geo-encodings encode roads.zip -o roads.npz --method div --resolution 50
  geo-encodings encode *.csv.gz -o all.parquet --resolution 10 --keep id,label
  geo-encodings encode shops.csv -o x.npy --around city.fgb --extent 64 --resolution 8
  geo-encodings encode city.gpkg --layer roads --crs EPSG:32635 -o roads.npy \\
    --resolution 50`,

  async run(flags, terminal) {
    const output = flags.text('output');
    if (flags.operands.length === 0)
      throw usageError('Name an input file, or - for standard input');
    if (output === undefined) throw usageError('Give -o OUTPUT, or -o - for standard output');
    checkNotShown(output, flags.text('to'));
    const options = {
      ...readOptionsOf(flags),
      to: flags.text('to'),
      keep: flags.list('keep'),
      onInvalid: flags.text('on-invalid'),
      around: mapSourceOf(flags),
      encoderLayer: flags.text('encoder-layer'),
      saveEncoder: flags.text('save-encoder'),
      workers: flags.number('workers'),
      backend: flags.text('backend'),
      onWarning: (message, kind) => terminal.warn(message, kind, output !== '-'),
      // Rows that scroll by on the same terminal would tear the bar.
      onProgress: (progress) =>
        void ((output !== '-' || !process.stdout.isTTY) && terminal.showProgress(progress)),
    } as EncodeFilesOptions;
    const encoder = encoderSourceOf(flags);
    const { encodeFiles } = await import('../jobs/encode-files.js');
    const summary = await encodeFiles(flags.operands, output, encoder, options);
    for (const line of describeInputs(summary.inputs)) terminal.say(line);
    terminal.say(summarise(summary));
  },
};

/** A line for each way in which files were read. */
function describeInputs(inputs: InputSummary[]): string[] {
  const ways = new Map<string, string[]>();
  for (const { file, format, layer, geometryColumn, crs } of inputs) {
    const way = [
      format,
      layer !== null && `layer ${JSON.stringify(layer)}`,
      geometryColumn !== null && `geometry from ${JSON.stringify(geometryColumn)}`,
      crs !== null && `in ${crs}`,
    ]
      .filter(Boolean)
      .join(', ');
    ways.get(way)?.push(file);
    if (!ways.has(way)) ways.set(way, [file]);
  }
  return [...ways].map(
    ([way, [file, ...more]]) =>
      `Read ${file}${more.length > 0 ? ` and ${counted(more.length, 'more file')}` : ''} as ${way}`,
  );
}

function summarise({ rows, size, empty, invalid, invalidRows, config, files }: Summary): string {
  const seconds = (performance.now() / 1000).toFixed(1);
  const target = files[0] === '-' ? 'standard output' : files[0];
  const parts = [
    `Wrote ${counted(rows, 'row')} of ${counted(size, `${config.type.toUpperCase()} value`)} to ${target} in ${seconds} s`,
  ];
  if (empty > 0) parts.push(`${counted(empty, 'row')} without a geometry, as zeros`);
  if (invalid > 0) {
    const first = invalidRows
      .slice(0, 10)
      .map(({ row }) => row)
      .join(', ');
    const list = files.find((file) => file.endsWith('.invalid.csv'));
    const where = list
      ? `listed in ${list}`
      : `${invalid > 1 ? 'rows' : 'row'} ${first}${invalid > 10 ? ', …; --on-invalid warn names all' : ''}`;
    parts.push(`${counted(invalid, 'invalid row')}, as zeros (${where})`);
  }
  return parts.join('; ');
}
