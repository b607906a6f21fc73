import { toCsvLine, toJson } from '../../columns/cells.js';
import type { Sink } from '../../output/format.js';
import type {
  OpenRecords,
  RecordRow,
  RecordTable,
  RecordWriter,
} from '../../output/record-format.js';

export const csv: OpenRecords = (sink, { columns }) =>
  openText(sink, toCsvLine(columns.map(({ name }) => name)), ({ values }) => toCsvLine(values));

export const ndjson: OpenRecords = (sink, table) =>
  openText(sink, '', (row) => `${objectOf(table, row)}\n`);

/** A row's values as a JSON object. */
export function objectOf(
  { columns }: RecordTable,
  { loose = new Map(), values }: RecordRow,
): string {
  const members = [...loose, ...columns.map(({ name }, i) => [name, values[i]])];
  return `{${members.map(([name, value]) => `${toJson(name)}:${toJson(value)}`).join()}}`;
}

async function openText(
  sink: Sink,
  start: string,
  lineOf: (row: RecordRow) => string,
): Promise<RecordWriter> {
  await sink.write(Buffer.from(start));
  return {
    write: (rows) => sink.write(Buffer.from(rows.map(lineOf).join(''))),
    finish: async () => {},
  };
}
