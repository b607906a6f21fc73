// The tables that make a database a GeoPackage, version 1.2, with one layer of features.
import type { Region } from '../../../geometry/region.js';
import type { Crs } from '../../crs/crs.js';
import type { NewDatabase } from './write-database.js';

/** A row of `gpkg_spatial_ref_sys`. */
export interface System {
  name: string;
  id: number;
  organization: string;
  code: number;
  wkt: string;
}

export interface LayerMetadata {
  table: string;
  geometry: string;
  /** Such as `POINT`, or `GEOMETRY` for a mix. */
  type: string;
  /** Whether no geometry has these values (0), all have (1), or some (2). */
  z: number;
  m: number;
  bounds: Region | null;
  system: System;
}

/** "GPKG" in ASCII. */
const APPLICATION_ID = 0x47504b47;
/** Above every code of the EPSG registry. */
const OWN_ID = 100_000;
const UNDEFINED = { organization: 'NONE', wkt: 'undefined' };
const PLANE: System = { ...UNDEFINED, name: 'Undefined Cartesian SRS', id: -1, code: -1 };
const GLOBE: System = { ...UNDEFINED, name: 'Undefined geographic SRS', id: 0, code: 0 };
const WGS84: System = {
  ...{ name: 'WGS 84', id: 4326, organization: 'EPSG', code: 4326 },
  wkt:
    'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],' +
    'UNIT["degree",0.0174532925199433],AXIS["Latitude",NORTH],AXIS["Longitude",EAST],AUTHORITY["EPSG","4326"]]',
};

export async function systemOf(crs: Crs | null, warn: (message: string) => void): Promise<System> {
  if (!crs) return PLANE;
  if (crs.id === 'EPSG:4326') return WGS84;
  const { wktOf } = await import('../../crs/definitions.js');
  const wkt = await wktOf(crs);
  const [, organization, code] = /^(\w+):([1-9]\d{0,8})$/.exec(crs.id ?? '') ?? [];
  if (!wkt) {
    const outcome = code ? 'has only its code' : 'has no system';
    warn(`No definition of ${crs.name} is known here, so the GeoPackage ${outcome}.`);
    if (!code) return crs.kind === 'geographic' ? GLOBE : PLANE;
  }
  return {
    name: /"([^"]+)/.exec(wkt ?? '')?.[1] ?? crs.name,
    id: organization === 'EPSG' ? Number(code) : OWN_ID,
    organization: organization ?? 'NONE',
    code: Number(code ?? OWN_ID),
    wkt: wkt ?? 'undefined',
  };
}

export function writeMetadata(database: NewDatabase, layer: LayerMetadata): void {
  const { table, geometry, type, z, m, bounds, system } = layer;
  database.run(`PRAGMA application_id = ${APPLICATION_ID}`);
  database.run('PRAGMA user_version = 10200');
  database.run(`CREATE TABLE gpkg_extensions (table_name TEXT, column_name TEXT,
    extension_name TEXT NOT NULL, definition TEXT NOT NULL, scope TEXT NOT NULL,
    CONSTRAINT ge_tce UNIQUE (table_name, column_name, extension_name))`);
  writeSystems(database, system);
  database.run(`CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY,
    data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
    last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER,
    CONSTRAINT fk_gc_r_srs_id FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys(srs_id))`);
  database.run(`INSERT INTO gpkg_contents VALUES (?1, 'features', ?1, '', ?, ?, ?, ?, ?, ?)`, [
    table,
    new Date().toJSON(),
    ...(bounds ?? [null, null, null, null]),
    system.id,
  ]);
  database.run(`CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL,
    column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL,
    z TINYINT NOT NULL, m TINYINT NOT NULL,
    CONSTRAINT pk_geom_cols PRIMARY KEY (table_name, column_name),
    CONSTRAINT uk_gc_table_name UNIQUE (table_name),
    CONSTRAINT fk_gc_tn FOREIGN KEY (table_name) REFERENCES gpkg_contents(table_name),
    CONSTRAINT fk_gc_srs FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys(srs_id))`);
  const values = [table, geometry, type, system.id, z, m];
  database.run('INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, ?, ?)', values);
}

/** `definition` is for WKT 1. A system that only WKT 2 can state needs an extension's column. */
function writeSystems(database: NewDatabase, own: System): void {
  const isWkt2 = ({ wkt }: System): boolean => /^\w+CRS\[/.test(wkt);
  const isExtended = isWkt2(own);
  database.run(`CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL,
    srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT
    ${isExtended ? ', definition_12_063 TEXT NOT NULL' : ''})`);
  for (const system of new Set([PLANE, GLOBE, WGS84, own])) {
    const { name, id, organization, code, wkt } = system;
    const values = [name, id, organization, code, isWkt2(system) ? 'undefined' : wkt, null];
    if (isExtended) values.push(wkt);
    database.run(`INSERT INTO gpkg_spatial_ref_sys VALUES (${values.map(() => '?')})`, values);
  }
  if (!isExtended) return;
  database.run(`INSERT INTO gpkg_extensions VALUES ('gpkg_spatial_ref_sys', 'definition_12_063',
    'gpkg_crs_wkt', 'http://www.geopackage.org/spec120/#extension_crs_wkt', 'read-write')`);
}
