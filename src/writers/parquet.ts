import v8 from 'node:v8';
import zlib from 'node:zlib';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import type { DiskFile } from '../disk/file.js';
import { CONFIG_KEY, bytesOf, denseValues } from './format.js';
import type { Block, Format, Sink, Table, Writer } from './format.js';
import { KeptColumn } from './parquet-columns.js';
import type { SchemaElement } from './parquet-columns.js';

type ColumnChunk = ParquetWriter['row_groups'][number]['columns'][number];

/** A row group ends at this many values or rows, so that readers need not hold the whole file. */
const [GROUP_VALUES, GROUP_ROWS] = [2 ** 24, 2 ** 17];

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

interface Group {
  rows: number;
  /** The bytes of its pages of `encoding`, as stored and unpacked. */
  stored: number;
  plain: number;
  /** The size of each block's kept values in the scratch file. */
  keptSizes: number[];
}

/** The kept columns, then `encoding`, a list of float32. The encoder's config is in the footer. */
export const parquet: Format = {
  pack: (block, table) => [...packPage(block, table), v8.serialize(block.kept)],
  async open(sink, table) {
    const waiting = table.keep.length > 0 && {
      pages: await sink.scratch(),
      kept: await sink.scratch(),
    };
    const writer = new Groups(sink, table, waiting || undefined);
    await writer.flush();
    return writer;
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

/** A kept column's type depends on all its values, so with any, the row groups wait on disk. */
class Groups implements Writer {
  private readonly groups: Group[] = [];
  private readonly columns: KeptColumn[];
  private readonly bytes = new ByteWriter();
  private readonly file: ParquetWriter;

  constructor(
    private readonly sink: Sink,
    private readonly table: Table,
    private readonly waiting?: { pages: DiskFile; kept: DiskFile },
  ) {
    this.columns = table.keep.map((name) => new KeptColumn(name));
    const kvMetadata = [{ key: CONFIG_KEY, value: JSON.stringify(table.config) }];
    this.file = new ParquetWriter({ writer: this.bytes, schema: [], kvMetadata });
  }

  async write([header, body, plain, kept]: Uint8Array[], rows: number): Promise<void> {
    let group = this.groups.at(-1);
    if (!group || group.rows >= Math.min(GROUP_ROWS, GROUP_VALUES / this.table.size)) {
      this.groups.push((group = { rows: 0, stored: 0, plain: 0, keptSizes: [] }));
    }
    group.rows += rows;
    group.stored += header.length + body.length;
    group.plain += new Uint32Array(plain.buffer)[0];
    for (const part of [header, body]) await (this.waiting?.pages ?? this.sink).write(part);
    if (!this.waiting) return;
    for (const values of v8.deserialize(kept))
      this.columns.forEach((column, i) => column.see(values[i]));
    group.keptSizes.push(kept.length);
    await this.waiting.kept.write(kept);
  }

  async finish(): Promise<void> {
    const { file, columns, waiting } = this;
    const root = { name: 'schema', num_children: columns.length + 1 };
    file.schema = [root, ...columns.map((column) => column.element), ...ENCODING];
    let [pagesAt, keptAt] = [0, 0];
    for (const group of this.groups) {
      if (waiting) {
        const blocks: unknown[][][] = [];
        for (const size of group.keptSizes)
          blocks.push(v8.deserialize(await waiting.kept.read(keptAt, (keptAt += size))));
        const rows = blocks.flat();
        const columnData = columns.map((column, i) => ({
          name: column.name,
          data: rows.map((values) => column.store(values[i])),
        }));
        await file.write({ columnData, rowGroupSize: group.rows });
        await this.flush();
        for await (const chunk of waiting.pages.stream(pagesAt, (pagesAt += group.stored)))
          await this.sink.write(chunk);
      } else {
        file.row_groups.push({ columns: [], total_byte_size: 0n, num_rows: BigInt(group.rows) });
        file.num_rows += BigInt(group.rows);
      }
      const described = file.row_groups[file.row_groups.length - 1];
      described.columns.push(this.describePages(group));
      described.total_byte_size += BigInt(group.plain);
      described.total_compressed_size =
        (described.total_compressed_size ?? 0n) + BigInt(group.stored);
      this.bytes.offset += group.stored;
    }
    await file.finish();
    await this.flush();
  }

  /** Passes on what the library has written. Its `offset` goes on counting through the file. */
  async flush(): Promise<void> {
    await this.sink.write(this.bytes.getBytes().slice());
    this.bytes.index = 0;
  }

  private describePages(group: Group): ColumnChunk {
    const offset = BigInt(this.bytes.offset);
    return {
      file_offset: offset,
      meta_data: {
        type: 'FLOAT',
        encodings: ['PLAIN', 'RLE'],
        path_in_schema: ENCODING.map((element) => element.name),
        codec: codecOf(this.table),
        num_values: BigInt(group.rows * this.table.size),
        total_compressed_size: BigInt(group.stored),
        total_uncompressed_size: BigInt(group.plain),
        data_page_offset: offset,
      },
    };
  }
}
