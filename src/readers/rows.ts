import { FileError, GeometryError, messageOf, show } from '../errors.js';
import { placeOf } from './batch.js';
import type { Batch } from './batch.js';
import { chooseGeometry, findColumns, geometryCandidates, plausible, pointOf } from './columns.js';
import { mayBeRounded, parseExactJson, parseJson, someLeaf } from './json.js';

type Fields = Record<string, unknown>;

/** One row of any format. */
export interface Row {
  /** Not yet checked. An Error says why the row has none. */
  geometry: unknown;
  properties: Fields;
  id?: unknown;
}

export interface RowOptions {
  geometryColumn: string | null;
  /** The properties that will be used, or null for all. Only they are checked. */
  keep: readonly string[] | null;
}

const NONE: Fields = Object.freeze({});

/** Takes a row out of a batch. This is where JSON is parsed. */
export function rowAt(batch: Batch, index: number, options: RowOptions): Row {
  const item = batch.items[index];
  const isUsed = options.keep?.length !== 0;
  let row: Row;
  if (batch.holds === 'geometry') {
    const cells = isUsed ? batch.columns?.map((name, i) => [name, batch.cells[index][i]]) : null;
    row = { geometry: item, properties: cells ? Object.fromEntries(cells) : NONE };
  } else if (batch.holds === 'value') {
    row = rowOf(item, options.geometryColumn);
  } else {
    try {
      row = rowOf(parseJson(item as string), options.geometryColumn);
    } catch (error) {
      const reason = `the text is not JSON: ${messageOf(error)}`;
      // Inside a document, bad syntax leaves it unknown where the next feature starts.
      if (batch.unit === 'line') return { geometry: new Error(reason), properties: NONE };
      throw new FileError('INVALID_FILE', batch.file, reason, placeOf(batch, index));
    }
  }
  return isUsed ? checkProperties(row, batch, index, options) : row;
}

/** A property by its name in any case, or the Feature's `id`. Undefined if there is neither. */
export function keptValue({ properties, id }: Row, name: string): unknown {
  if (Object.hasOwn(properties, name)) return properties[name];
  const names = Object.keys(properties);
  const found = findColumns(names, name);
  if (found.length === 1) return properties[names[found[0]]];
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

function checkProperties(row: Row, batch: Batch, index: number, options: RowOptions): Row {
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
  if (!isRounded || batch.holds !== 'json') return row;
  const exact = rowOf(parseExactJson(batch.items[index] as string), options.geometryColumn);
  return { ...exact, geometry: row.geometry };
}

function rowOf(value: unknown, geometryColumn: string | null): Row {
  if (!isFields(value) || typeof value.toGeoJSON === 'function') {
    return { geometry: value, properties: NONE };
  }
  const { type, id } = value;
  const nested = isFields(value.properties) ? value.properties : undefined;
  const properties = nested ?? (type === 'Feature' ? NONE : value);
  if (type === 'FeatureCollection') {
    const reason = 'expected one feature, got a FeatureCollection';
    return { geometry: new Error(reason), properties: NONE };
  }
  if ((geometryColumn ?? 'geometry') === 'geometry' && 'geometry' in value) {
    return { geometry: value.geometry, properties, id };
  }
  if (geometryColumn === null && type === 'Feature') {
    return { geometry: new Error('the Feature has no "geometry"'), properties, id };
  }
  if (geometryColumn === null && type !== undefined && (value.coordinates || value.geometries)) {
    return { geometry: value, properties: nested ?? NONE, id };
  }
  return { geometry: geometryIn(properties, geometryColumn), properties, id };
}

/** The geometry of a record that is not GeoJSON, such as a database's row. */
function geometryIn(fields: Fields, asked: string | null): unknown {
  const names = Object.keys(fields);
  try {
    const candidates = plausible(geometryCandidates(names, asked), (i) => [fields[names[i]]]);
    const [x, y] = chooseGeometry('', names, candidates, asked);
    return y === undefined ? fields[names[x]] : pointOf(fields[names[x]], fields[names[y]]);
  } catch (error) {
    return new Error((error as FileError).reason);
  }
}

function isFields(value: unknown): value is Fields {
  return Object.prototype.toString.call(value) === '[object Object]';
}
