import v8 from 'node:v8';
import zlib from 'node:zlib';
import { ByteWriter } from 'hyparquet-writer';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import type { DiskFile } from '../disk/file.js';
import { CONFIG_KEY, bytesOf, denseValues } from './format.js';
import type { Block, Format, Sink, Table } from './format.js';
import type { ColumnMetaData, SchemaElement } from './parquet-columns.js';
import { ParquetTable } from './parquet-table.js';
import type { LastColumn } from './parquet-table.js';

/** A row group ends at this many values, so that readers need not hold the whole file. */
const GROUP_VALUES = 2 ** 24;

const ENCODING: SchemaElement[] = [
  {
    name: 'encoding',
    repetition_type: 'REQUIRED',
    converted_type: 'LIST',
    logical_type: { type: 'LIST' },
    num_children: 1,
  },
  { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
  { name: 'element', repetition_type: 'REQUIRED', type: 'FLOAT' },
];

/** The kept columns, then `encoding`, a list of float32. The encoder's config is in the footer. */
export const parquet: Format = {
  pack: (block, table) => [...packPage(block, table), v8.serialize(block.kept)],
  async open(sink, table) {
    const columns = table.keep.map((name) => ({ name }));
    const file = await ParquetTable.open(sink, columns, GROUP_VALUES / table.size);
    const waiting = columns.length > 0 ? await sink.scratch() : undefined;
    const encoding = new EncodingColumn(sink, table, waiting);
    return {
      declare: (types) => file.declare(types),
      write: async (parts) => encoding.add(await file.write(v8.deserialize(parts[3])), parts),
      finish: () => file.finish({ [CONFIG_KEY]: JSON.stringify(table.config) }, encoding),
    };
  },
};

/** Only runs of zeros are worth compressing. */
function codecOf({ config }: Table): 'GZIP' | 'UNCOMPRESSED' {
  return config.type === 'div' || config.floor > 0 ? 'GZIP' : 'UNCOMPRESSED';
}

/**
 * One data page of `encoding`: its header, its body, and its plain size. The library would take
 * each value through its general machinery for nested data, while here they are already in order.
 */
function packPage(block: Block, table: Table): Uint8Array[] {
  const { size } = table;
  const levels = new ByteWriter();
  const addRuns = (repeats: number, runs: [count: number, level: number][]): void => {
    const coded = new ByteWriter();
    for (let i = 0; i < repeats; i++) {
      for (const [count, level] of runs.filter(([count]) => count > 0)) {
        coded.appendVarInt(2 * count);
        coded.appendUint8(level);
      }
    }
    levels.appendUint32(coded.offset);
    levels.appendBytes(coded.getBytes());
  };
  // A repetition level of 0 starts a row. A definition level of 1 says that a value is there.
  addRuns(block.rows, [
    [1, 0],
    [size - 1, 1],
  ]);
  addRuns(1, [[block.rows * size, 1]]);
  const plain = Buffer.concat([levels.getBytes(), bytesOf(denseValues(block, size))]);
  const body = codecOf(table) === 'GZIP' ? zlib.gzipSync(plain, { level: 1 }) : plain;
  const header = new ByteWriter();
  writePageHeader(header, {
    type: 'DATA_PAGE',
    uncompressed_page_size: plain.length,
    compressed_page_size: body.length,
    data_page_header: {
      num_values: block.rows * size,
      encoding: 'PLAIN',
      definition_level_encoding: 'RLE',
      repetition_level_encoding: 'RLE',
    },
  });
  return [header.getBytes(), body, bytesOf(Uint32Array.of(header.offset + plain.length))];
}

/** The pages of `encoding`. They wait on disk if there are kept columns, which come before them. */
class EncodingColumn implements LastColumn {
  readonly schema = ENCODING;
  private readonly groups: { stored: number; plain: number }[] = [];
  private sent = 0;

  constructor(
    private readonly sink: Sink,
    private readonly table: Table,
    private readonly waiting?: DiskFile,
  ) {}

  async add(index: number, [header, body, plain]: Uint8Array[]): Promise<void> {
    const group = (this.groups[index] ??= { stored: 0, plain: 0 });
    group.stored += header.length + body.length;
    group.plain += new Uint32Array(plain.buffer)[0];
    for (const part of [header, body]) await (this.waiting ?? this.sink).write(part);
  }

  async writeGroup(index: number, rows: number, offset: bigint): Promise<ColumnMetaData> {
    const { stored, plain } = this.groups[index];
    for await (const chunk of this.waiting?.stream(this.sent, (this.sent += stored)) ?? [])
      await this.sink.write(chunk);
    return {
      type: 'FLOAT',
      encodings: ['PLAIN', 'RLE'],
      path_in_schema: ENCODING.map((element) => element.name),
      codec: codecOf(this.table),
      num_values: BigInt(rows * this.table.size),
      total_compressed_size: BigInt(stored),
      total_uncompressed_size: BigInt(plain),
      data_page_offset: offset,
    };
  }
}
