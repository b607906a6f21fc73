import { setImmediate } from 'node:timers/promises';
import { FileError } from '../../../errors.js';
import { Batcher, MAX_RECORD, TOO_LONG } from '../../rows/batch.js';
import type { RowBatch } from '../../rows/batch.js';
import { typesOf } from '../../columns/column-types.js';
import type { ColumnType } from '../../columns/column-types.js';
import { findColumns, keptColumns, pointOf } from '../../columns/columns.js';
import { crsOfText, identified } from '../../crs/crs.js';
import type { Crs } from '../../crs/crs.js';
import { readGeoPackageBlob } from '../../columns/geometry-cell.js';
import { describeChoice, findGeometry } from '../../rows/geometry-column.js';
import { chooseLayer } from '../../rows/layers.js';
import type { Reading } from '../../rows/options.js';
import type { Source } from '../../rows/source.js';
import { openDatabase } from './sqlite.js';
import type { Database } from './sqlite.js';

/** A table of attributes has neither a column of geometries nor a system. */
interface Layer {
  name: string;
  column: string | null;
  srs: number | null;
}

const LAYERS = `SELECT c.table_name AS name, g.column_name AS "column", g.srs_id AS srs FROM gpkg_contents c
  LEFT JOIN gpkg_geometry_columns g ON lower(g.table_name) = lower(c.table_name)
  WHERE c.data_type IN ('features', 'attributes') ORDER BY c.rowid`;

/** Streams one layer, in the order of its ids. */
export async function* readGeoPackage(source: Source, reading: Reading): AsyncGenerator<RowBatch> {
  if ((await source.bytes.peek(15)).toString('latin1') !== 'SQLite format 3')
    throw new FileError('INVALID_FILE', source.name, 'it does not start as a GeoPackage does');
  const { database, close } = await openDatabase(source);
  try {
    yield* readLayer(database, findLayer(database, source, reading), source, reading);
  } finally {
    close();
  }
}

function findLayer(database: Database, source: Source, reading: Reading): Layer {
  const has = (table: string): boolean =>
    database.get('SELECT 1 FROM sqlite_master WHERE name = ?', table) !== null;
  if (!has('gpkg_contents')) {
    const reason = `it is an SQLite database, but no GeoPackage. ${source.viaGdal()}`;
    throw new FileError('UNSUPPORTED_FORMAT', source.name, reason);
  }
  const all = (has('gpkg_geometry_columns') ? database.all(LAYERS) : []) as unknown as Layer[];
  // QGIS keeps its styles in a table of attributes, so those are read only by name.
  const layers = all.filter(({ name, column }) => column !== null || name === reading.layer);
  if (layers.length === 0)
    throw new FileError('UNSUPPORTED_FORMAT', source.name, 'it has no layer of features');
  if (reading.anyLayer && layers.every(({ srs }) => srs === layers[0].srs)) return layers[0];
  const name = chooseLayer(
    source.name,
    layers.map((layer) => layer.name),
    reading,
  );
  return layers.find((layer) => layer.name === name) as Layer;
}

async function* readLayer(
  database: Database,
  layer: Layer,
  source: Source,
  reading: Reading,
): AsyncGenerator<RowBatch> {
  const file = source.name;
  const fields = database.all('SELECT name, type, pk FROM pragma_table_info(?)', layer.name);
  const names = fields.map(({ name }) => String(name));
  const types = fields.map(({ type }) => typeOf(String(type)));
  const declared = layer.column === null ? [] : findColumns(names, layer.column);
  if (layer.column !== null && declared.length !== 1)
    throw new Error(`a layer lacks its column of geometries`);
  const key = fields.find(({ pk }) => pk)?.name;
  const select = (indices: number[]): string =>
    `SELECT ${indices.map((i, k) => `${quoted(names[i])} AS c${k}`).join()} FROM ${quoted(layer.name)}` +
    (key ? ` ORDER BY ${quoted(String(key))}` : '');

  const sample = (i: number): unknown[] =>
    database.all(`${select([i])} LIMIT 200`).map(({ c0 }) => c0);
  // "geometry" is the name by which other formats' geometries go.
  const isDefault =
    reading.geometryColumn === 'geometry' && findColumns(names, 'geometry').length === 0;
  const asked = isDefault ? { ...reading, geometryColumn: null } : reading;
  const geometry = await findGeometry(source, { names, declared, sample, isWhole: false }, asked);
  const isOwn = geometry[0] === declared[0];
  const { kept, columns } = keptColumns(file, names, reading.keep, geometry);
  const batcher = new Batcher(
    {
      file,
      format: 'geopackage',
      layer: layer.name,
      unit: 'feature',
      holds: 'geometry',
      columns,
      types: typesOf(
        columns,
        kept.map((i) => types[i]),
      ),
      crs: isOwn ? systemOf(database, layer.srs) : null,
      ...describeChoice(names, geometry),
    },
    reading.batchRows,
  );

  const statement = database.prepare(select([...geometry, ...kept]));
  try {
    let count = 0;
    for (const row of statement.iterate()) {
      const values: unknown[] = Object.values(row);
      const bytes = values.reduce((sum: number, value) => sum + (Object(value).length ?? 8), 0);
      if (bytes > MAX_RECORD)
        throw new FileError('INVALID_FILE', file, TOO_LONG, `feature ${count + 1}`);
      let item = geometry.length === 2 ? pointOf(values[0], values[1]) : values[0];
      // The blob's own id of a system is a key into this file's table, and no EPSG code.
      if (isOwn && item instanceof Uint8Array) item = readGeoPackageBlob(item).geometry;
      const cells = kept.map((i, k) => {
        const value = values[geometry.length + k];
        return types[i] === 'boolean' && (value === 0 || value === 1) ? value === 1 : value;
      });
      if (!batcher.add(++count, item, bytes, cells)) continue;
      yield batcher.take();
      // The library never waits, and signals need their turn.
      await setImmediate();
    }
  } finally {
    // It throws the last step's error again.
    try {
      statement.finalize();
    } catch {
      // That one is on its way already.
    }
  }
  yield batcher.take();
}

/** The ids 0 and -1 stand for systems that are not defined. */
function systemOf(database: Database, id: number | null): Crs | null {
  const row =
    (id ?? 0) > 0 ? database.get('SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?', id) : null;
  if (!row) return null;
  const described = crsOfText(String(row.definition)) ?? crsOfText(String(row.definition_12_063));
  const isCoded = /^(EPSG|ESRI)$/i.test(String(row.organization));
  return isCoded
    ? identified(described, `${row.organization}:${row.organization_coordsys_id}`)
    : described;
}

function typeOf(declared: string): ColumnType | undefined {
  if (/^BOOL/i.test(declared)) return 'boolean';
  if (/^(TINY|SMALL|MEDIUM|BIG)?INT/i.test(declared)) return 'int64';
  if (/^(FLOAT|DOUBLE|REAL)/i.test(declared)) return 'double';
  if (/^BLOB/i.test(declared)) return 'bytes';
  if (/^DATE/i.test(declared)) return /TIME/i.test(declared) ? 'datetime' : 'date';
  return /^TEXT/i.test(declared) ? 'string' : undefined;
}

function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
