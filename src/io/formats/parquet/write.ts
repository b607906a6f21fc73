import v8 from 'node:v8';
import zlib from 'node:zlib';
import { ByteWriter } from 'hyparquet-writer';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import type { DiskFile } from '../../fs/file.js';
import { CONFIG_KEY, bytesOf, denseValues } from '../../output/format.js';
import type { Block, Format, Sink, OutputTable } from '../../output/format.js';
import type { ColumnMetaData, SchemaElement } from './write-columns.js';
import { ParquetTable } from './write-table.js';
import type { LastColumn } from './write-table.js';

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
  pack: (block, table) => packPage(block, table).concat(v8.serialize(block.kept)),
  async open(sink, table) {
    const columns = table.keep.map((name) => ({ name }));
    const waiting = columns.length > 0 && !sink.file ? await sink.scratch() : undefined;
    const encoding = new EncodingColumn(sink, table, waiting);
    const file = await ParquetTable.open(sink, columns, GROUP_VALUES / table.size, encoding);
    return {
      declare: (types) => file.declare(types),
      write: async (parts) =>
        encoding.add(await file.write(v8.deserialize(parts[3]), parts[3]), parts),
      finish: () => file.finish({ [CONFIG_KEY]: JSON.stringify(table.config) }),
    };
  },
};

/** Only runs of zeros are worth compressing. */
function codecOf({ config }: OutputTable): 'GZIP' | 'UNCOMPRESSED' {
  return config.type === 'div' || config.floor > 0 ? 'GZIP' : 'UNCOMPRESSED';
}

/**
 * One data page of `encoding`: its start, its values, and its plain size. The library would take
 * each value through its general machinery for nested data, while here they are already in order.
 */
function packPage(block: Block, table: OutputTable): Uint8Array[] {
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
  const plain = [levels.getBytes(), bytesOf(denseValues(block, size))];
  const plainSize = plain[0].length + plain[1].length;
  const [start, body] =
    codecOf(table) === 'GZIP'
      ? [new Uint8Array(), zlib.gzipSync(Buffer.concat(plain), { level: 1 })]
      : plain;
  const header = new ByteWriter();
  writePageHeader(header, {
    type: 'DATA_PAGE',
    uncompressed_page_size: plainSize,
    compressed_page_size: start.length + body.length,
    data_page_header: {
      num_values: block.rows * size,
      encoding: 'PLAIN',
      definition_level_encoding: 'RLE',
      repetition_level_encoding: 'RLE',
    },
  });
  const total = Uint32Array.of(header.offset + plainSize);
  header.appendBytes(start);
  return [header.getBytes(), body, bytesOf(total)];
}

/** The pages of `encoding`. Kept columns come before them, so then a group's pages wait in memory, or all on disk. */
class EncodingColumn implements LastColumn {
  readonly schema = ENCODING;
  private readonly groups: { stored: number; plain: number; offset?: number }[] = [];
  private sent = 0;
  private held = Buffer.alloc(0);

  constructor(
    private readonly sink: Sink,
    private readonly table: OutputTable,
    private waiting?: DiskFile,
  ) {}

  async add(index: number, [header, body, plain]: Uint8Array[]): Promise<void> {
    const group = (this.groups[index] ??= { stored: 0, plain: 0 });
    const start = group.stored;
    group.stored += header.length + body.length;
    group.plain += new Uint32Array(plain.buffer)[0];
    if (this.waiting || this.table.keep.length === 0) {
      for (const part of [header, body]) await (this.waiting ?? this.sink).write(part);
      return;
    }
    if (group.stored > this.held.length) {
      // Memory that is never touched is never taken.
      const larger = Buffer.allocUnsafeSlow(group.stored + 5 * GROUP_VALUES);
      this.held.copy(larger, 0, 0, start);
      this.held = larger;
    }
    this.held.set(header, start);
    this.held.set(body, start + header.length);
  }

  async takeBack(): Promise<void> {
    const waiting = (this.waiting = await this.sink.scratch());
    for (const { offset, stored } of this.groups) {
      const chunks =
        offset === undefined
          ? [this.held.subarray(0, stored)]
          : this.sink.file?.stream(offset, offset + stored);
      for await (const chunk of chunks ?? []) await waiting.write(chunk);
    }
  }

  async writeGroup(index: number, rows: number, offset: bigint): Promise<ColumnMetaData> {
    const { stored, plain } = Object.assign(this.groups[index], { offset: Number(offset) });
    const chunks = this.waiting?.stream(this.sent, (this.sent += stored)) ?? [
      this.held.subarray(0, stored),
    ];
    for await (const chunk of chunks) await this.sink.write(chunk);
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
