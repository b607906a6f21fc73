import type { Crs } from '../../crs/crs.js';
import type { Sink } from '../../output/format.js';
import { ParquetTable } from './write-table.js';
import type {
  OpenRecords,
  RecordColumn,
  RecordRow,
  RecordWriter,
} from '../../output/record-format.js';
import { asWkb } from '../../output/geometry.js';

export const parquet: OpenRecords = (sink, { columns }) =>
  open(sink, columns, ({ values }) => values, {});

export const geoparquet: OpenRecords = (sink, { columns, crs }) => {
  const geometry = { encoding: 'WKB', geometry_types: [], ...describe(crs) };
  const geo = JSON.stringify({
    version: '1.1.0',
    primary_column: 'geometry',
    columns: { geometry },
  });
  const valuesOf = (row: RecordRow): unknown[] => [...row.values, asWkb(row.geometry)];
  return open(sink, [...columns, { name: 'geometry', type: 'bytes' }], valuesOf, { geo });
};

/**
 * No member means WGS 84, and null means unknown. The format asks for PROJJSON, which only PROJ can
 * make, so a system that came in another form is given as text, which GeoPandas and GDAL take.
 */
function describe(crs: Crs | null): { crs?: unknown } {
  if (!crs) return { crs: null };
  const { id, definition } = crs;
  if (id === 'EPSG:4326') return {};
  return { crs: definition?.startsWith('{') ? JSON.parse(definition) : (id ?? definition ?? null) };
}

async function open(
  sink: Sink,
  columns: readonly RecordColumn[],
  valuesOf: (row: RecordRow) => readonly unknown[],
  footer: Record<string, string>,
): Promise<RecordWriter> {
  const table = await ParquetTable.open(sink, columns);
  const typed = new Set(columns.filter(({ type }) => type).map(({ name }) => name));
  return {
    async write(rows, types) {
      table.declare(new Map([...types].filter(([name]) => !typed.has(name))));
      await table.write(rows.map(valuesOf));
    },
    finish: () => table.finish(footer),
  };
}
