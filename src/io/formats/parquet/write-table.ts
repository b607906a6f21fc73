import v8 from 'node:v8';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import type { DiskFile } from '../../fs/file.js';
import type { ColumnType } from '../../columns/column-types.js';
import type { Sink } from '../../output/format.js';
import { KeptColumn } from './write-columns.js';
import type { ColumnMetaData, SchemaElement } from './write-columns.js';

/** A row group ends at this many rows or bytes, so that nobody need hold the whole file. */
const [GROUP_ROWS, GROUP_BYTES] = [2 ** 17, 2 ** 26];

/** A column that follows the others and writes its own pages. */
export interface LastColumn {
  schema: SchemaElement[];
  /** Moves the pages that it has sent to a scratch file, to send them again. */
  takeBack(): Promise<void>;
  /** Sends the pages of a row group to the sink, where they start at `offset`. */
  writeGroup(index: number, rows: number, offset: bigint): Promise<ColumnMetaData>;
}

interface Group {
  rows: number;
  start: number;
  /** Where each of its blocks ends in the scratch file. */
  ends: number[];
}

/**
 * Streams rows to a Parquet file. A column's type may depend on all its values, so they wait on disk.
 * A last column is too large for that. If the sink is a file, each group is then written when it is
 * full, and the file is written again in the rare case that a later value changes a type.
 */
export class ParquetTable {
  private readonly groups: Group[] = [];
  private bytes = new ByteWriter();
  private file = new ParquetWriter({ writer: this.bytes, schema: [] });
  /** The number of groups written, and each schema that they were written with. */
  private written = 0;
  private readonly schemas = new Set<string>();

  private constructor(
    private readonly sink: Sink,
    private readonly columns: KeptColumn[],
    private readonly groupRows: number,
    private readonly last?: LastColumn,
    private readonly waiting?: DiskFile,
  ) {}

  /** A column without a type takes the narrowest that holds its values. */
  static async open(
    sink: Sink,
    columns: readonly { name: string; type?: ColumnType }[],
    groupRows: number = GROUP_ROWS,
    last?: LastColumn,
  ): Promise<ParquetTable> {
    const table = new ParquetTable(
      sink,
      columns.map(({ name, type }) => new KeptColumn(name, type)),
      Math.min(groupRows, GROUP_ROWS),
      last,
      columns.length > 0 ? await sink.scratch() : undefined,
    );
    await table.flush();
    return table;
  }

  /** Notes the types that an input gives its columns. Call it for each input. */
  declare(types: ReadonlyMap<string, ColumnType>): void {
    for (const column of this.columns) column.declare(types);
  }

  /**
   * Takes a block of rows, each with a value for every column. `serialized` is the same by
   * `v8.serialize`, if that is at hand. Returns the index of its row group.
   */
  async write(rows: readonly (readonly unknown[])[], serialized?: Uint8Array): Promise<number> {
    const size = this.waiting?.size ?? 0;
    let group = this.groups.at(-1);
    if (!group || group.rows >= this.groupRows || size - group.start >= GROUP_BYTES) {
      if (this.last && this.waiting && this.sink.file) await this.writeGroups();
      this.groups.push((group = { rows: 0, start: size, ends: [] }));
    }
    group.rows += rows.length;
    if (this.waiting) {
      for (const values of rows) this.columns.forEach((column, i) => column.see(values[i]));
      await this.waiting.write(serialized ?? v8.serialize(rows));
      group.ends.push(this.waiting.size);
    }
    return this.groups.length - 1;
  }

  /** Writes the file, with `footer` as its key-value metadata. The sink is the caller's to settle. */
  async finish(footer: Record<string, string> = {}): Promise<void> {
    const final = JSON.stringify(this.schema);
    if ([...this.schemas].some((schema) => schema !== final)) {
      await this.last?.takeBack();
      await this.sink.file?.empty();
      this.bytes = new ByteWriter();
      this.file = new ParquetWriter({ writer: this.bytes, schema: [] });
      this.written = 0;
    }
    await this.writeGroups();
    this.file.kvMetadata = Object.entries(footer).map(([key, value]) => ({ key, value }));
    await this.file.finish();
    await this.flush();
  }

  private get schema(): SchemaElement[] {
    const { columns, last } = this;
    const root = { name: 'schema', num_children: columns.length + (last ? 1 : 0) };
    return [root, ...columns.map((column) => column.element), ...(last?.schema ?? [])];
  }

  private async writeGroups(): Promise<void> {
    const { file, last, groups } = this;
    file.schema = this.schema;
    while (this.written < groups.length) {
      const index = this.written++;
      const group = groups[index];
      this.schemas.add(JSON.stringify(file.schema));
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
