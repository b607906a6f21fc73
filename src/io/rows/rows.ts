import { FileError, GeometryError, messageOf, show } from '../../errors.js';
import { geometryAt } from '../../geometry/columns/chunk.js';
import { scanFeatures } from '../../geometry/geojson-text.js';
import { placeOf } from './batch.js';
import type { RowBatch } from './batch.js';
import { findColumns } from '../columns/columns.js';
import { crsOfCode, sridOf } from '../crs/crs.js';
import type { Crs } from '../crs/crs.js';
import { crsOfEsri, fromEsriGeometry, isEsriGeometry } from '../columns/esri-geometry.js';
import { readCell } from '../columns/geometry-cell.js';
import { mayBeRounded, parseExactJson, parseJson, someLeaf, tryParseJson } from '../text/json.js';
import { fromEsriRow } from './esri.js';
import { excessOf } from './json-size.js';
import { NONE, isFields, rowOf, systemIn } from './records.js';
import type { Row } from './records.js';
import { reprojection } from '../crs/reproject.js';

export type { Row };

export interface RowOptions {
  geometryColumn: string | null;
  /** The properties that will be used, or null for all. Only they are checked. */
  keep: readonly string[] | null;
  /** Whether the geometry is only for `readGeometry`, and so may stay in flat arrays. */
  staysFlat?: boolean;
}

/** Takes a row out of a batch. This is where JSON is parsed, and geometries are reprojected. */
export function rowAt(batch: RowBatch, index: number, options: RowOptions): Row {
  const { keep, staysFlat } = options;
  const shape = batch.shapes && geometryAt(batch.shapes, index);
  const item = shape ? (staysFlat ? shape : shape.toGeoJSON()) : batch.items[index];
  const isUsed = keep?.length !== 0;
  let row: Row;
  if (batch.holds === 'geometry') {
    const cells = isUsed ? batch.columns?.map((name, i) => [name, batch.cells[index][i]]) : null;
    row = { geometry: item, properties: cells ? Object.fromEntries(cells) : NONE };
  } else {
    const excess = batch.holds === 'json' && excessOf(item as string);
    if (excess) return { geometry: new Error(excess), properties: NONE };
    let value = item;
    try {
      if (batch.holds === 'json')
        value = (staysFlat && scanFeatures(item as string)) || parseJson(item as string);
    } catch (error) {
      const reason = `the text is not JSON: ${messageOf(error)}`;
      // Inside a document, bad syntax leaves it unknown where the next feature starts.
      if (batch.unit === 'line') return { geometry: new Error(reason), properties: NONE };
      throw new FileError('INVALID_FILE', batch.file, reason, placeOf(batch, index));
    }
    row = rowOfValue(value, batch, options);
    row.keys = batch.keys;
  }
  if (isUsed) checkProperties(row, batch, index, options);

  if (batch.format) convertJsonCell(row);
  const { geometry, srid } = batch.format ? readCell(row.geometry) : { geometry: row.geometry };
  row.geometry = geometry;
  row.crs = ownSystem(geometry, srid) ?? row.crs;
  if (batch.reprojected) reproject(row, batch.file, batch.reprojected);
  return row;
}

/** A property by its name in any case, or the Feature's `id`. Undefined if there is neither. */
export function keptValue({ properties, id, keys }: Row, name: string): unknown {
  const key = keys?.get(name);
  if (Object.hasOwn(properties, key ?? name)) return properties[key ?? name];
  if (key !== name) {
    const names = Object.keys(properties);
    const found = findColumns(names, name);
    if (found.length === 1) return properties[names[found[0]]];
  }
  return name === 'id' ? id : undefined;
}

/** Gives a row's geometry to `read`. Returns what is wrong with it, or null. */
export function findProblem({ geometry }: Row, read: (geometry: unknown) => void): string | null {
  if (geometry instanceof Error) return geometry.message;
  try {
    read(geometry);
    return null;
  } catch (error) {
    if (!(error instanceof GeometryError)) throw error;
    return error.place ? `at ${error.place}, ${error.reason}` : error.reason;
  }
}

function rowOfValue(value: unknown, batch: RowBatch, { geometryColumn, keep }: RowOptions): Row {
  if (!batch.esri || !isFields(value)) return rowOf(value, batch, geometryColumn, keep !== null);
  const row = fromEsriRow(value, batch.esri);
  if ((geometryColumn ?? 'geometry') === 'geometry') return row;
  return rowOf(
    { type: 'Feature', properties: row.properties },
    batch,
    geometryColumn,
    keep !== null,
  );
}

/** A cell of any table may hold JSON that is too large to parse, or that is Esri's. */
function convertJsonCell(row: Row): void {
  let value = row.geometry;
  if (typeof value === 'string') {
    if (!/^\s*\{/.test(value)) return;
    const excess = excessOf(value);
    if (excess) row.geometry = new Error(excess);
    if (excess || value.includes('"coordinates"')) return;
    value = tryParseJson(value);
  }
  if (!isEsriGeometry(value)) return;
  row.geometry = fromEsriGeometry(value);
  row.crs = crsOfEsri(value.spatialReference);
}

function ownSystem(geometry: unknown, srid: number = sridOf(geometry)): Crs | null {
  if (srid > 0) return crsOfCode(srid);
  const isText = typeof geometry === 'string' && geometry[0] === '{' && geometry.includes('"crs"');
  return systemIn(((isText ? tryParseJson(geometry) : geometry) as { crs?: unknown } | null)?.crs);
}

function reproject(
  row: Row,
  file: string,
  { from, to }: NonNullable<RowBatch['reprojected']>,
): void {
  // An SRID may be a database's own number for the system that the file describes.
  const source = row.crs?.definition ? row.crs : (from ?? row.crs);
  row.crs = null;
  if (!source || row.geometry === null) return;
  const apply = reprojection(source, to, file);
  const problem = findProblem(row, (given) => {
    const { geometry, doubt } = apply(given);
    row.geometry = geometry;
    if (doubt) row.doubt = `${file}: ${doubt}`;
  });
  if (problem !== null) row.geometry = new Error(problem);
}

function checkProperties(row: Row, batch: RowBatch, index: number, options: RowOptions): void {
  for (const [name, key] of row.keys ?? []) {
    if (key === name || !Object.hasOwn(row.properties, name)) continue;
    const reason = `it has ${show(name)}, but ${show(key)} was kept from the rows before it. Read it from a file rather than a pipe`;
    throw new FileError('AMBIGUOUS_FILE', batch.file, reason, placeOf(batch, index));
  }
  const used = options.keep?.map((name) => keptValue(row, name)) ?? [row.properties, row.id];
  let garbled: string | undefined;
  let isRounded = false;
  try {
    someLeaf(used, (leaf) => {
      if (typeof leaf === 'string' && leaf.includes('\uFFFD')) garbled ??= leaf;
      isRounded ||= mayBeRounded(leaf);
      return false;
    });
  } catch (error) {
    throw new FileError('INVALID_FILE', batch.file, messageOf(error), placeOf(batch, index));
  }
  if (garbled !== undefined && batch.isEncodingAssumed) {
    const reason = `${show(garbled)} is not UTF-8, and the file does not say what it is. Give --encoding, such as windows-1252`;
    throw new FileError('AMBIGUOUS_FILE', batch.file, reason, placeOf(batch, index));
  }
  if (!isRounded || batch.holds !== 'json') return;
  const exact = parseExactJson(batch.items[index] as string);
  const { properties, id } = rowOfValue(exact, batch, options);
  Object.assign(row, { properties, id });
}
