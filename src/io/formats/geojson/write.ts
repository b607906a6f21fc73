// Readers take GeoJSON for WGS 84 degrees. Any other system is named in a `crs` member, as before RFC 7946.
import type { Geometry } from 'geojson';
import { toJson } from '../../columns/cells.js';
import type { Crs } from '../../crs/crs.js';
import { asGeoJson, boxAround } from '../../../geometry/convert.js';
import type { OpenRecords, RecordRow, RecordTable } from '../../output/record-format.js';
import { objectOf } from '../text/write-records.js';
import { conformed, loadTurfFor } from './write-geometry.js';
import type { Surface } from './write-geometry.js';

/** What GDAL takes for a plane that lies nowhere on Earth. */
const UNKNOWN = 'LOCAL_CS["Unknown",UNIT["unknown",1]]';

/** A FeatureCollection. Whether unknown coordinates could be degrees is known only at its end. */
export const geojson: OpenRecords = async (sink, table) => {
  const features = new Features(table);
  const declared = features.system;
  await sink.write(Buffer.from(`{"type":"FeatureCollection"${declared},"features":[`));
  let count = 0;
  return {
    async write(rows) {
      const lines = (await features.membersOf(rows)).map(
        (members) => `${count++ > 0 ? ',' : ''}\n{${members}}`,
      );
      await sink.write(Buffer.from(lines.join('')));
    },
    finish: () => sink.write(Buffer.from(`\n]${declared ? '' : features.system}}\n`)),
  };
};

/** A Feature a line, each of which names its system. */
export const geojsonseq: OpenRecords = async (sink, table) => {
  const features = new Features(table);
  return {
    async write(rows) {
      const lines = (await features.membersOf(rows)).map(
        (members) => `{${members}${features.system}}\n`,
      );
      await sink.write(Buffer.from(lines.join('')));
    },
    async finish() {
      if (!features.system || table.crs?.kind === 'geographic') return;
      const system = table.crs ? `in ${table.crs.name}` : 'not degrees';
      table.warn(
        `The coordinates are ${system}, which each line says in its "crs". GDAL and QGIS take NDJSON for degrees all the same, so for them write .gpkg or .geojson.`,
      );
    },
  };
};

class Features {
  /** The `crs` member after a comma, or nothing for what is or may be WGS 84. */
  system: string;
  private readonly surface: Surface;
  private isBeyondDegrees = false;

  constructor(private readonly table: RecordTable) {
    const { crs, isGeodesic } = table;
    this.system = crs && crs.id !== 'EPSG:4326' ? memberOf(nameOf(crs)) : '';
    const isDegrees = crs?.kind === 'geographic' && !crs.unit;
    this.surface = isDegrees ? (isGeodesic ? 'geodesic' : 'degrees') : 'plane';
  }

  /** The text of each row's Feature, without its braces. */
  async membersOf(rows: readonly RecordRow[]): Promise<string[]> {
    const geometries = rows.map(({ geometry }) => asGeoJson(geometry) as Geometry | null);
    await loadTurfFor(geometries);
    return rows.map((row, i) => {
      const given = geometries[i];
      const geometry = JSON.stringify(given && conformed(given, this.surfaceOf(given)));
      const id = row.id === undefined ? '' : `"id":${toJson(row.id)},`;
      return `"type":"Feature",${id}"properties":${objectOf(this.table, row)},"geometry":${geometry}`;
    });
  }

  private surfaceOf(geometry: Geometry): Surface {
    const { crs, warn } = this.table;
    if (crs && this.surface === 'plane') return 'plane';
    const [west, south, east, north] = boxAround([geometry]);
    if (Math.max(-west, east) <= (crs ? 360 : 180) && Math.max(-south, north) <= 90)
      return this.surface;
    if (crs && !this.isBeyondDegrees)
      warn(`The input is in ${crs.name}, but has coordinates that cannot be degrees.`);
    this.isBeyondDegrees = true;
    this.system ||= memberOf(UNKNOWN);
    return 'plane';
  }
}

function nameOf({ id, definition }: Crs): string {
  if (id && /^(EPSG|ESRI):/.test(id)) return `urn:ogc:def:crs:${id.replace(':', '::')}`;
  return definition ?? id ?? UNKNOWN;
}

function memberOf(name: string): string {
  return `,"crs":${JSON.stringify({ type: 'name', properties: { name } })}`;
}
