import type { Crs } from '../../crs/crs.js';
import { toCsvLine, toJson } from '../../columns/cells.js';
import type { Sink } from '../../output/format.js';
import type {
  OpenRecords,
  RecordRow,
  RecordTable,
  RecordWriter,
} from '../../output/record-format.js';
import { asGeoJson } from '../../output/geometry.js';

export const csv: OpenRecords = (sink, { columns }) =>
  openText(sink, toCsvLine(columns.map(({ name }) => name)), ({ values }) => toCsvLine(values));

export const ndjson: OpenRecords = (sink, table) =>
  openText(sink, '', (row) => `${objectOf(table, row)}\n`);

export const geojson: OpenRecords = (sink, table) => {
  let count = 0;
  const lineOf = (row: RecordRow): string => {
    const id = row.id === undefined ? '' : `"id":${toJson(row.id)},`;
    const geometry = JSON.stringify(asGeoJson(row.geometry));
    const feature = `{"type":"Feature",${id}"properties":${objectOf(table, row)},"geometry":${geometry}}`;
    return `${count++ > 0 ? ',' : ''}\n${feature}`;
  };
  return openText(sink, startCollection(table.crs), lineOf, '\n]}\n');
};

/** A FeatureCollection up to its first feature. Readers take it for degrees unless it says otherwise. */
export function startCollection(crs?: Crs | null): string {
  const name =
    crs && crs.id !== 'EPSG:4326'
      ? (crs.id?.replace(/^EPSG:/, 'urn:ogc:def:crs:EPSG::') ?? crs.definition)
      : null;
  const member = name ? `"crs":${JSON.stringify({ type: 'name', properties: { name } })},` : '';
  return `{"type":"FeatureCollection",${member}"features":[`;
}

function objectOf({ columns }: RecordTable, { values }: RecordRow): string {
  return `{${columns.map(({ name }, i) => `${toJson(name)}:${toJson(values[i])}`).join()}}`;
}

async function openText(
  sink: Sink,
  start: string,
  lineOf: (row: RecordRow) => string,
  end: string = '',
): Promise<RecordWriter> {
  await sink.write(Buffer.from(start));
  return {
    write: (rows) => sink.write(Buffer.from(rows.map(lineOf).join(''))),
    finish: () => sink.write(Buffer.from(end)),
  };
}
