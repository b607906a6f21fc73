import type { Crs } from '../../crs/crs.js';
import type { Sink } from '../../output/format.js';
import { ParquetTable } from './write-table.js';
import type {
  OpenRecords,
  RecordColumn,
  RecordRow,
  RecordWriter,
} from '../../output/record-format.js';
import { asWkb } from '../../../geometry/convert.js';

export const parquet: OpenRecords = (sink, { columns }) =>
  open(sink, columns, ({ values }) => values, {});

export const geoparquet: OpenRecords = async (sink, { columns, crs, warn }) => {
  const geometry = { encoding: 'WKB', geometry_types: [], crs: await describe(crs, warn) };
  const geo = JSON.stringify({
    version: '1.1.0',
    primary_column: 'geometry',
    columns: { geometry },
  });
  const valuesOf = (row: RecordRow): unknown[] => [...row.values, asWkb(row.geometry)];
  return open(sink, [...columns, { name: 'geometry', type: 'bytes' }], valuesOf, { geo });
};

/** PROJJSON, or null for an unknown system. WGS 84 could be left out, but would come back as OGC:CRS84. */
async function describe(crs: Crs | null, warn: (message: string) => void): Promise<object | null> {
  if (!crs) return null;
  const { projJsonOf } = await import('../../crs/definitions.js');
  const described = await projJsonOf(crs);
  if (!described)
    warn(`No definition of ${crs.name} is known here, so the GeoParquet file has no system.`);
  return described;
}

async function open(
  sink: Sink,
  columns: readonly RecordColumn[],
  valuesOf: (row: RecordRow) => readonly unknown[],
  footer: Record<string, string>,
): Promise<RecordWriter> {
  const table = await ParquetTable.open(sink, columns);
  return {
    async write(rows, types) {
      table.declare(types);
      await table.write(rows.map(valuesOf));
    },
    finish: () => table.finish(footer),
  };
}
