// Records as NumPy arrays. A number is a float64, NaN if missing. Anything else is text, empty if missing.
import type { DiskFile } from '../../fs/file.js';
import { toText } from '../../columns/cells.js';
import { npyHeader } from './npy.js';
import { zipArrays } from './npz.js';
import type { OpenRecords, RecordColumn, RecordRow } from '../../output/record-format.js';

/** One array: a plain one for one column, and otherwise a structured one. */
export const npy: OpenRecords = async (sink, { columns }) => {
  const array = await openArray(sink.file ?? (await sink.scratch()), columns, 0);
  return {
    write: array.write,
    async finish() {
      const file = await array.finish();
      if (!sink.file) for await (const chunk of file.stream()) await sink.write(chunk);
    },
  };
};

/** An array for each column. */
export const npz: OpenRecords = async (sink, { columns }) => {
  const arrays: ArrayFile[] = [];
  for (const [i, column] of columns.entries())
    arrays.push(await openArray(await sink.scratch(), [column], i));
  return {
    async write(rows) {
      for (const array of arrays) await array.write(rows);
    },
    async finish() {
      const files: Record<string, DiskFile> = {};
      for (const [i, { name }] of columns.entries()) files[name] = await arrays[i].finish();
      await zipArrays(sink, files);
    },
  };
};

interface ArrayFile {
  write(rows: readonly RecordRow[]): Promise<void>;
  finish(): Promise<DiskFile>;
}

/** `first` is where the columns' values start in a row. */
async function openArray(
  file: DiskFile,
  columns: readonly RecordColumn[],
  first: number,
): Promise<ArrayFile> {
  const typeOf = ({ width }: RecordColumn): string => (width ? `<U${width}` : '<f8');
  const sizes = columns.map(({ width }) => (width ? 4 * width : 8));
  const rowSize = sizes.reduce((a, b) => a + b);
  const fields = columns.map((column) => `(${toPython(column.name)}, '${typeOf(column)}')`);
  const type = fields.length > 1 ? `[${fields.join(', ')}]` : typeOf(columns[0]);
  let count = 0;
  await file.write(npyHeader(type, [0]));
  return {
    write(rows) {
      const bytes = Buffer.alloc(rows.length * rowSize);
      let at = 0;
      for (const { values } of rows) {
        columns.forEach(({ width }, i) => {
          const value = values[first + i];
          if (!width) bytes.writeDoubleLE(Number(value ?? NaN), at);
          else
            [...toText(value)].forEach((letter, j) =>
              bytes.writeUInt32LE(letter.codePointAt(0) as number, at + 4 * j),
            );
          at += sizes[i];
        });
      }
      count += rows.length;
      return file.write(bytes);
    },
    async finish() {
      await file.write(npyHeader(type, [count]), 0);
      return file;
    },
  };
}

/** A Python string literal in ASCII, since a field may be named after a user's class. */
function toPython(text: string): string {
  const escape = (letter: string): string =>
    `\\U${(letter.codePointAt(0) as number).toString(16).padStart(8, '0')}`;
  return `'${text.replace(/[^ -~]|['\\]/gu, escape)}'`;
}
