import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { OptionError, show } from '../errors.js';
import { recordsOfColumns } from '../geometry/columns/list.js';
import type { GeometryColumns } from '../geometry/columns/list.js';
import { DiskFile } from '../io/fs/file.js';
import { columnsToRead, keepsAll } from '../io/rows/all-columns.js';
import { Batcher } from '../io/rows/batch.js';
import type { RowBatch } from '../io/rows/batch.js';
import { crsFile } from '../io/read/crs-option.js';
import { filesOf } from '../io/read/features.js';
import { Input, withTarget } from '../io/read/input.js';
import { READ_KEYS, checkPaths, resolveRead } from '../io/rows/options.js';
import type { ReadOptions } from '../io/rows/options.js';
import { SIDECARS } from '../io/output/output-files.js';
import { repeatable } from './all-columns.js';
import { resolveGrid } from './grid.js';
import type { EncoderSource } from './grid.js';
import { WRITE_KEYS, resolveWriting } from './options.js';
import type { WriteOptions, Writing } from './options.js';
import { checkPathsApart } from './overwrite.js';
import { Run } from './run.js';
import type { Summary } from './run.js';

export interface EncodeFilesOptions extends ReadOptions, WriteOptions {
  /** The threads that encode. By default, one for each core once the input proves large. */
  workers?: number | null;
}

/** Encodes files of any size into one output, as `geo-encodings encode` does. `-` is a standard stream. */
export async function encodeFiles(
  files: string | readonly string[],
  output: string,
  encoder: EncoderSource,
  options: EncodeFilesOptions = {},
): Promise<Summary> {
  const paths = checkPaths(files);
  const writing = resolveWriting(output, options, [...READ_KEYS, ...WRITE_KEYS, 'workers']);
  if (paths.concat(writing.around?.files ?? []).filter((path) => path === '-').length > 1) {
    throw new OptionError('INVALID_ARGUMENT', 'Standard input can be read only once');
  }
  const said = new Set<string>();
  // A file that is read twice would repeat itself.
  const warn = (message: string): void => {
    if (!said.has(message)) writing.onWarning(message, 'data');
    said.add(message);
  };
  const reading = await withTarget({
    ...resolveRead(options),
    ...columnsToRead(writing.keep),
    warn,
  });
  const grid = await resolveGrid(encoder, writing.encoderLayer, writing.around !== null);
  const inputs: Input[] = [];
  for (const path of paths) inputs.push(await Input.find(path));
  const model = crsFile(reading.crs);
  await checkOutput(
    model ? [...inputs, await Input.find(model)] : inputs,
    output,
    encoder,
    writing,
  );
  try {
    if (!grid.hasRegion || keepsAll(writing.keep))
      for (const input of inputs) await input.makeRepeatable();
    const total = inputs.reduce((sum, input) => sum + input.size, 0);
    let [current, done] = [inputs[0], 0];
    async function* read(batchRows: number): AsyncGenerator<RowBatch> {
      let before = 0;
      for (const input of inputs) {
        [current, done] = [input, before];
        yield* input.read({ ...reading, batchRows });
        before += input.size;
      }
    }
    const share = (): number => (done + current.bytesRead) / total;
    return await new Run(
      { read, share, geometryColumn: reading.geometryColumn },
      grid,
      writing,
    ).writeTo(output);
  } finally {
    for (const input of inputs) await input.close();
  }
}

/** Encodes a stream of geometries, Features or `{ geometry, … }` records into a file, on this thread. */
export async function writeEncodings(
  source:
    Iterable<unknown> | AsyncIterable<unknown> | { features: readonly unknown[] } | GeometryColumns,
  output: string,
  encoder: EncoderSource,
  options: WriteOptions = {},
): Promise<Summary> {
  const items =
    typeof source === 'object' && source !== null
      ? (recordsOfColumns(source) ?? ('features' in source ? source.features : source))
      : source;
  if (
    typeof items !== 'object' ||
    ArrayBuffer.isView(items) ||
    !(Symbol.iterator in Object(items) || Symbol.asyncIterator in Object(items))
  ) {
    throw new OptionError(
      'INVALID_ARGUMENT',
      `Expected an iterable or a FeatureCollection, got ${show(source)}`,
    );
  }
  const writing = { ...resolveWriting(output, options, WRITE_KEYS), workers: 1 };
  const grid = await resolveGrid(encoder, writing.encoderLayer, writing.around !== null);
  if (!grid.hasRegion && !Array.isArray(items)) {
    throw new OptionError('INVALID_OPTION', 'A stream is read once, so the encoder needs a region');
  }
  await checkOutput(await Promise.all(filesOf(source).map(Input.find)), output, encoder, writing);
  const copy =
    keepsAll(writing.keep) && !Array.isArray(items) ? await DiskFile.scratch(tmpdir()) : null;
  const values = copy ? repeatable(items, copy) : items;
  async function* read(batchRows: number): AsyncGenerator<RowBatch> {
    const batcher = new Batcher({ file: 'the source', unit: 'feature', holds: 'value' }, batchRows);
    let count = 0;
    for await (const item of values) if (batcher.add(++count, item, 0)) yield batcher.take();
    yield batcher.take();
  }
  return new Run({ read, share: () => NaN, geometryColumn: null }, grid, writing)
    .writeTo(output)
    .finally(() => copy?.close());
}

async function checkOutput(
  shapes: Input[],
  output: string,
  encoder: EncoderSource,
  { saveEncoder, around }: Writing,
): Promise<void> {
  const inputs = [...shapes, ...(await Promise.all([around?.files ?? []].flat().map(Input.find)))];
  const sidecars = output === '-' ? [] : Object.values(SIDECARS).map((ending) => output + ending);
  if (saveEncoder === null) return checkPathsApart(inputs, [output], sidecars, encoder);
  if ([output, ...sidecars].some((file) => resolve(file) === resolve(saveEncoder))) {
    throw new OptionError(
      'INVALID_OPTION',
      `The config cannot be saved to ${saveEncoder}, which the output uses`,
    );
  }
  return checkPathsApart(inputs, [output, saveEncoder], sidecars, encoder);
}
