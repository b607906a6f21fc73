import v8 from 'node:v8';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import type { DiskFile } from '../disk/file.js';
import type { ColumnType } from '../readers/column-types.js';
import type { Sink } from './format.js';
import { KeptColumn } from './parquet-columns.js';
import type { ColumnMetaData, SchemaElement } from './parquet-columns.js';

/** A row group ends at this many rows or bytes, so that nobody need hold the whole file. */
const [GROUP_ROWS, GROUP_BYTES] = [2 ** 17, 2 ** 26];

/** A column that follows the others and writes its own pages. */
export interface LastColumn {
  schema: SchemaElement[];
  /** Sends the pages of a row group to the sink, where they start at `offset`. */
  writeGroup(index: number, rows: number, offset: bigint): Promise<ColumnMetaData>;
}

interface Group {
  rows: number;
  start: number;
  /** Where each of its blocks ends in the scratch file. */
  ends: number[];
}

/** Streams rows to a Parquet file. A column's type may depend on all its values, so they wait on disk. */
export class ParquetTable {
  private readonly groups: Group[] = [];
  private readonly bytes = new ByteWriter();
  private readonly file = new ParquetWriter({ writer: this.bytes, schema: [] });

  private constructor(
    private readonly sink: Sink,
    private readonly columns: KeptColumn[],
    private readonly groupRows: number,
    private readonly waiting?: DiskFile,
  ) {}

  /** A column without a type takes the narrowest that holds its values. */
  static async open(
    sink: Sink,
    columns: readonly { name: string; type?: ColumnType }[],
    groupRows: number = GROUP_ROWS,
  ): Promise<ParquetTable> {
    const table = new ParquetTable(
      sink,
      columns.map(({ name }) => new KeptColumn(name)),
      Math.min(groupRows, GROUP_ROWS),
      columns.length > 0 ? await sink.scratch() : undefined,
    );
    columns.forEach(({ type }, i) => type && table.columns[i].declare(type));
    await table.flush();
    return table;
  }

  /** Notes the types that an input gives its columns. Call it for each input. */
  declare(types: ReadonlyMap<string, ColumnType>): void {
    for (const column of this.columns) {
      const type = types.get(column.name);
      if (type) column.declare(type);
    }
  }

  /** Takes a block of rows, each with a value for every column. Returns the index of its row group. */
  async write(rows: readonly (readonly unknown[])[]): Promise<number> {
    const size = this.waiting?.size ?? 0;
    let group = this.groups.at(-1);
    if (!group || group.rows >= this.groupRows || size - group.start >= GROUP_BYTES) {
      this.groups.push((group = { rows: 0, start: size, ends: [] }));
    }
    group.rows += rows.length;
    if (this.waiting) {
      for (const values of rows) this.columns.forEach((column, i) => column.see(values[i]));
      await this.waiting.write(v8.serialize(rows));
      group.ends.push(this.waiting.size);
    }
    return this.groups.length - 1;
  }

  /** Writes the file, with `footer` as its key-value metadata. The sink is the caller's to settle. */
  async finish(footer: Record<string, string> = {}, last?: LastColumn): Promise<void> {
    const { file, columns } = this;
    const root = { name: 'schema', num_children: columns.length + (last ? 1 : 0) };
    file.schema = [root, ...columns.map((column) => column.element), ...(last?.schema ?? [])];
    file.kvMetadata = Object.entries(footer).map(([key, value]) => ({ key, value }));
    for (const [index, group] of this.groups.entries()) {
      if (group.rows === 0) continue;
      await this.writeGroup(group);
      if (!last) continue;
      const offset = BigInt(this.bytes.offset);
      const pages = await last.writeGroup(index, group.rows, offset);
      const described = file.row_groups[file.row_groups.length - 1];
      described.columns.push({ file_offset: offset, meta_data: pages });
      described.total_byte_size += pages.total_uncompressed_size;
      described.total_compressed_size =
        (described.total_compressed_size ?? 0n) + pages.total_compressed_size;
      this.bytes.offset += Number(pages.total_compressed_size);
    }
    await file.finish();
    await this.flush();
  }

  private async writeGroup({ rows: count, start, ends }: Group): Promise<void> {
    const { file, waiting } = this;
    if (!waiting) {
      file.row_groups.push({ columns: [], total_byte_size: 0n, num_rows: BigInt(count) });
      file.num_rows += BigInt(count);
      return;
    }
    const blocks: unknown[][][] = [];
    for (const [i, end] of ends.entries())
      blocks.push(v8.deserialize(await waiting.read(ends[i - 1] ?? start, end)));
    const rows = blocks.flat();
    const columnData = this.columns.map((column, i) => ({
      name: column.name,
      data: column.store(rows.map((values) => values[i])),
    }));
    await file.write({ columnData, rowGroupSize: count });
    await this.flush();
  }

  /** Passes on what the library has written. Its `offset` goes on counting through the file. */
  private async flush(): Promise<void> {
    await this.sink.write(this.bytes.getBytes().slice());
    this.bytes.index = 0;
  }
}
