import type { ColumnType } from '../columns/column-types.js';
import type { OpenRecords, RecordRow } from './record-format.js';
import { Spool } from './spool.js';

/** Lets a format with a header take `loose` values. The rows wait on disk until the last has come. */
export function withLateColumns(open: OpenRecords): OpenRecords {
  return async (sink, table) => {
    const spool = new Spool<[readonly RecordRow[], ReadonlyMap<string, ColumnType>]>(
      await sink.scratch(),
    );
    const found = new Set<string>();
    return {
      write(rows, types) {
        for (const { loose } of rows) for (const name of loose?.keys() ?? []) found.add(name);
        return spool.add([rows, types]);
      },
      async finish() {
        const names = [...found];
        const columns = [...names.map((name) => ({ name })), ...table.columns];
        const writer = await open(sink, { ...table, columns });
        for await (const [rows, types] of spool) {
          const filled = rows.map(({ loose, values, ...rest }) => ({
            ...rest,
            values: [...names.map((name) => loose?.get(name) ?? null), ...values],
          }));
          await writer.write(filled, types);
        }
        await writer.finish();
      },
    };
  };
}
