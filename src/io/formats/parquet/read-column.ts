import type { DecodedArray, FileMetaData, RowGroup, SchemaTree } from 'hyparquet';
import { assembleNested } from 'hyparquet/src/assemble.js';
import { readPage } from 'hyparquet/src/column.js';
import { convert } from 'hyparquet/src/convert.js';
import { getTreePath } from 'hyparquet/src/schema.js';
import { FileError, show } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import type { DiskFile } from '../../fs/file.js';
import { check, cursorOn, readPages } from './read-pages.js';
import { ownReaderOf, parsersOf } from './read-values.js';

/** The values of one top-level column, a row at a time. */
export class ParquetColumn {
  private values: DecodedArray = [];
  private at = 0;
  private readonly runs: AsyncGenerator<DecodedArray>;

  constructor(
    private readonly file: DiskFile,
    private readonly root: SchemaTree,
    private readonly column: SchemaTree,
    metadata: FileMetaData,
  ) {
    this.runs = this.readGroups(metadata.row_groups);
  }

  get isEmpty(): boolean {
    return this.at === this.values.length;
  }

  /** Call this while `isEmpty`, before `next`. Returns false at the end. */
  async refill(): Promise<boolean> {
    const run = await this.runs.next();
    [this.values, this.at] = [run.value ?? [], 0];
    return !run.done;
  }

  /** The values that `refill` has just read. */
  get sample(): unknown[] {
    return Array.from(this.values.slice(0, 200));
  }

  next(): unknown {
    return this.values[this.at++] ?? null;
  }

  private async *readGroups(groups: RowGroup[]): AsyncGenerator<DecodedArray> {
    const { name, repetition_type } = this.column.element;
    const isFlat = this.column.children.length === 0 && repetition_type !== 'REPEATED';
    let before = 0;
    for (const group of groups) {
      const leaves = new Map<string, DecodedArray>();
      let rows = 0;
      for (const { meta_data: chunk } of group.columns) {
        if (chunk?.path_in_schema[0] !== name) continue;
        const schemaPath = getTreePath(this.root, chunk.path_in_schema);
        const { element } = schemaPath[schemaPath.length - 1];
        const read = ownReaderOf(element);
        const decoder = {
          pathInSchema: chunk.path_in_schema,
          type: chunk.type,
          element: read ? { ...element, converted_type: undefined } : element,
          schemaPath,
          codec: 'UNCOMPRESSED' as const,
          parsers: parsersOf(element),
          utf8: false,
        };
        check(chunk.type === element.type, 'a column differs from its schema');
        check(
          !isFlat || chunk.num_values === group.num_rows,
          'a column differs from its row group',
        );
        // This needs no decoding, which takes seconds for so long a row.
        if (
          Number(chunk.num_values) >
          LIMITS.verticesPerGeometry * Math.max(1, Number(group.num_rows))
        )
          throw this.tooLong(`row ${before + 1}${group.num_rows > 1 ? ' or later' : ''}`);
        let dictionary: DecodedArray | undefined;
        // A page of a nested column may end inside a row, so those are gathered for the whole group.
        let nested: DecodedArray | undefined;
        for await (const { header, bytes } of readPages(this.file, chunk, schemaPath)) {
          const { encoding = '' } = header.data_page_header ?? header.data_page_header_v2 ?? {};
          check(!!dictionary || !encoding.endsWith('_DICTIONARY'), 'a dictionary is missing');
          const { data = [] } = readPage(cursorOn(bytes), header, decoder, dictionary, nested, 0);
          if (header.type === 'DICTIONARY_PAGE') {
            dictionary = convert(data, decoder);
          } else if (isFlat) {
            check(!(data as unknown[]).includes(undefined), 'a value is not in its dictionary');
            rows += data.length;
            yield read ? readLeaves(data, read) : data;
          } else {
            nested = nested && nested !== data ? [...nested, ...data] : data;
          }
        }
        if (nested && chunk.num_values > LIMITS.verticesPerGeometry) this.checkRows(nested, before);
        if (nested)
          leaves.set(chunk.path_in_schema.join('.'), read ? readLeaves(nested, read) : nested);
      }
      if (leaves.size > 0) {
        assembleNested(leaves, this.column, parsersOf(this.column.element));
        const values = leaves.get(name) ?? [];
        rows = values.length;
        yield values;
      }
      check(rows === Number(group.num_rows), `a column has ${rows} of ${group.num_rows} rows`);
      before += rows;
    }
  }

  /** A leaf's numbers are small, but each becomes an object when the column is put together. */
  private checkRows(rows: DecodedArray, before: number): void {
    const i = (rows as unknown[]).findIndex((row) => countLeaves(row) > LIMITS.verticesPerGeometry);
    if (i >= 0) throw this.tooLong(`row ${before + i + 1}`);
  }

  private tooLong(place: string): FileError {
    const reason = `${show(this.column.element.name)} has more than ${LIMITS.verticesPerGeometry} vertices or values`;
    return new FileError('INVALID_FILE', this.file.name, reason, place);
  }
}

function countLeaves(value: unknown): number {
  return Array.isArray(value) ? value.reduce((sum, item) => sum + countLeaves(item), 0) : 1;
}

function readLeaves(values: DecodedArray, read: (stored: never) => unknown): unknown[] {
  return Array.from(values as unknown[], (value) => {
    if (Array.isArray(value)) return readLeaves(value, read);
    return value === null || value === undefined ? value : read(value as never);
  });
}
