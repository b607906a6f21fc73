// An encoder's output names its columns before its rows, so with `keep: ['*']` the rows are read twice.
import { writing } from '../io/fs/file.js';
import type { DiskFile } from '../io/fs/file.js';
import { Spool } from '../io/output/spool.js';
import { rowOf } from '../io/rows/records.js';
import { KeptNames } from '../io/output/kept-names.js';
import { allColumnsOf } from '../io/rows/all-columns.js';
import type { Origin, RowBatch } from '../io/rows/batch.js';
import type { Output } from '../io/write/output.js';
import { rowAt } from '../io/rows/rows.js';

/** The rows that are taken at a time. */
const BLOCK = 256;

/** Gives the output's name for every column that any row has. */
export async function findAllColumns(
  rows: { read(batchRows: number): AsyncIterable<RowBatch>; geometryColumn: string | null },
  output: Output,
  warn: (message: string) => void,
): Promise<Map<string, string>> {
  const found = new KeptNames((name) => output.isOwn(name), warn);
  const { geometryColumn } = rows;
  for await (const given of rows.read(BLOCK)) {
    const batch = { ...given, reprojected: undefined };
    for (let i = 0; i < batch.items.length; i++)
      found.add(allColumnsOf(rowAt(batch, i, { geometryColumn, keep: null }), batch).values);
  }
  return found.names;
}

/** A program's stream, which can be read any number of times: the first time, it is copied to the file. */
export function repeatable(
  stream: Iterable<unknown> | AsyncIterable<unknown>,
  file: DiskFile,
): AsyncIterable<unknown> {
  const spool = new Spool<unknown[]>(file);
  let isCopied = false;
  return {
    async *[Symbol.asyncIterator](): AsyncGenerator<unknown> {
      const block: unknown[] = [];
      const flush = (): Promise<void> => writing(file.name, () => spool.add(block.splice(0)));
      for await (const value of isCopied ? [] : stream)
        if (block.push(plainFeature(value)) === BLOCK) await flush();
      if (block.length > 0) await flush();
      isCopied = true;
      for await (const features of spool) yield* features;
    },
  };
}

/** A copy has no methods, so a geometry that needs its own is converted first. */
function plainFeature(value: unknown): object {
  const origin: Origin = { file: 'the source', unit: 'feature', holds: 'value' };
  const row = rowOf(value, origin, null, false);
  const properties = Object.fromEntries(allColumnsOf(row, origin).values);
  const geometry = Object(row.geometry).toGeoJSON?.() ?? row.geometry ?? null;
  return { type: 'Feature', geometry, properties };
}
