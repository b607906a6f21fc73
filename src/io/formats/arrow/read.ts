import {
  CompressionType,
  getCompressionCodec,
  setCompressionCodec,
  tableFromIPC,
} from '@uwdata/flechette';
import type { Batch as Values } from '@uwdata/flechette';
import { decompressZstd } from 'hyparquet-compressors';
import { FileError, messageOf, show } from '../../../errors.js';
import { depthOf, runOfData } from '../../../geometry/columns/arrow.js';
import type { ArrowData } from '../../../geometry/columns/arrow.js';
import { copyRows, startOf } from '../../../geometry/columns/chunk.js';
import type { Chunk } from '../../../geometry/columns/chunk.js';
import type { ShapeType } from '../../../geometry/shape-types.js';
import { DICTIONARY, MAX_MESSAGE, RECORDS, readMessages, schemaOf } from './messages.js';
import type { Message } from './messages.js';
import { EXACT, typeOf, valueAt } from './values.js';
import { Batcher } from '../../rows/batch.js';
import type { RowBatch } from '../../rows/batch.js';
import { declarationOf, planRows } from './geoarrow.js';
import { decodeLz4Frame } from './lz4.js';
import type { Reading } from '../../rows/options.js';
import type { Source } from '../../rows/source.js';

const SAMPLE_ROWS = 200;
const DECODERS = [
  [CompressionType.LZ4_FRAME, decodeLz4Frame],
  [
    CompressionType.ZSTD,
    (bytes: Uint8Array, size: number) => decompressZstd(bytes, new Uint8Array(size)),
  ],
] as const;

/** Reads Arrow IPC as a file, which is Feather, or as a stream. It holds one record batch at a time. */
export async function* readArrow(source: Source, reading: Reading): AsyncGenerator<RowBatch> {
  if ((await source.bytes.peek(4)).toString('latin1') === 'FEA1') {
    const reason = 'it is Feather 1. Write it again as version 2, or as Parquet';
    throw new FileError('UNSUPPORTED_FORMAT', source.name, reason);
  }
  const messages = readMessages(source.bytes);
  const head = (await messages.next()).value?.bytes ?? new Uint8Array();
  const { fields, metadata } = schemaOf(head);
  const blocks = readBlocks(head, messages);
  let block: Values<unknown>[] | undefined = (await blocks.next()).value;

  const columns = fields.map((field) => ({
    name: field.name,
    type: typeOf(field.type),
    declaration: declarationOf(field.metadata),
  }));
  const sample = (i: number): unknown[] =>
    Array.from({ length: Math.min(block?.[i].length ?? 0, SAMPLE_ROWS) }, (_, row) =>
      valueAt((block as Values<unknown>[])[i], row),
    );
  const table = { columns, geo: metadata?.get('geo'), sample, isWhole: false };
  const { origin, indices, native, split } = await planRows(source, table, reading);

  const batcher = new Batcher({ ...origin, format: 'arrow' }, reading.batchRows);
  for (let count = 0; block; block = (await blocks.next()).value) {
    const all = block;
    const rows = all[0].length;
    const chunk = native && chunkOf(all[indices[0]], rows, native, columns[indices[0]].name);
    for (let row = 0, first = 0; row < rows; row++) {
      const values = indices.map((i, k) => (chunk && k === 0 ? null : valueAt(all[i], row)));
      const [item, bytes, cells] = split(values);
      const size = chunk ? 16 * (startOf(chunk, row + 1) - startOf(chunk, row)) : bytes;
      const isFull = batcher.add(++count, item, size, cells);
      if (!chunk) {
        if (isFull) yield batcher.take();
      } else if (isFull || row === rows - 1) {
        yield { ...batcher.take(), shapes: copyRows(chunk, first, (first = row + 1)) };
      }
    }
  }
  // A gzip or zip file is checked at its end.
  await source.bytes.skip(Infinity);
  yield batcher.take();
}

/** Undefined for a layout that GeoArrow does not have, whose rows are read as nested lists. */
function chunkOf(
  values: Values<unknown>,
  rows: number,
  type: ShapeType,
  name: string,
): Chunk | undefined {
  const data = values as unknown as ArrowData;
  if (depthOf(data.type) !== type.depth || data.length < rows) return undefined;
  try {
    return runOfData(data, type, `column ${show(name)}`).chunk;
  } catch (cause) {
    // It is the file that is at fault, not an argument.
    throw new Error(messageOf(cause), { cause });
  }
}

/** The columns of each record batch that has rows. */
async function* readBlocks(
  schema: Uint8Array,
  messages: AsyncIterable<Message>,
): AsyncGenerator<Values<unknown>[]> {
  let dictionaries: Message[] = [];
  for await (const message of messages) {
    if (message.type === DICTIONARY)
      dictionaries = [
        ...dictionaries.filter(({ id }) => message.isDelta || id !== message.id),
        message,
      ];
    if (message.type !== RECORDS) continue;
    const parts = [schema, ...dictionaries.map(({ bytes }) => bytes), message.bytes];
    const { children, numRows } = withCodecs(() => tableFromIPC(parts, EXACT));
    if (numRows > 0) yield children.map(({ data }) => data[0]);
  }
}

/** flechette's codecs are global, and the program may have set its own. */
function withCodecs<T>(read: () => T): T {
  const earlier = DECODERS.map(([type]) => getCompressionCodec(type));
  let budget = MAX_MESSAGE;
  for (const [type, unpack] of DECODERS) {
    const decode = (bytes: Uint8Array, size: number): Uint8Array => {
      if (!(size >= 0 && (budget -= size) >= 0))
        throw new Error('a record batch claims more than 2 GB');
      return unpack(bytes, size);
    };
    setCompressionCodec(type, { decode } as never);
  }
  try {
    return read();
  } finally {
    DECODERS.forEach(([type], i) => setCompressionCodec(type, earlier[i] as never));
  }
}
