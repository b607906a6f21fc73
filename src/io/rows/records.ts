// Finds the geometry and the properties in one JSON value.
import { FileError, show } from '../../errors.js';
import type { Origin } from './batch.js';
import { chooseGeometry, findColumns, geometryCandidates, pointOf } from '../columns/columns.js';
import { WGS84, crsOfJson } from '../crs/crs.js';
import type { Crs } from '../crs/crs.js';
import { looksLikeGeometry } from '../columns/geometry-cell.js';
import { mapPositions } from '../crs/positions.js';

export type Fields = Record<string, unknown>;

/** One row of any format. */
export interface Row {
  /** Not yet checked. An Error says why the row has none. */
  geometry: unknown;
  properties: Fields;
  id?: unknown;
  /** The system that this row names for itself. */
  crs?: Crs | null;
  /** What to say of its reprojection from that. */
  doubt?: string;
  /** The file's own spelling of each name to keep. */
  keys?: ReadonlyMap<string, string>;
}

export const NONE: Fields = Object.freeze({});

/** All that a Feature without its `type` has. */
const MEMBERS = ['geometry', 'properties', 'id', 'bbox', 'type'];
const systems = new Map<string, Crs | null>();

export function isFields(value: unknown): value is Fields {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** True for what is neither a Feature nor a geometry, such as a database's row. */
export function isRecord({ type, coordinates, geometries }: Fields): boolean {
  return type !== 'Feature' && !(type !== undefined && (coordinates || geometries));
}

/** A record's columns, which include those inside one called `properties`. */
export function columnsOf(record: Fields): Fields {
  return isFields(record.properties) ? { ...record.properties, ...record } : record;
}

export function rowOf(
  value: unknown,
  origin: Origin,
  asked: string | null,
  isPicked: boolean,
): Row {
  if (!isFields(value) || typeof value.toGeoJSON === 'function') {
    return { geometry: value, properties: NONE };
  }
  const { type, id } = value;
  if (type === 'FeatureCollection') {
    const reason = 'expected one feature, got a FeatureCollection';
    return { geometry: new Error(reason), properties: NONE };
  }
  const nested = isFields(value.properties) ? value.properties : undefined;
  if (type === 'Feature') return featureRow(value, nested ?? NONE, origin, asked);
  const isPlain = (asked ?? 'geometry') === 'geometry' && 'geometry' in value;
  if (!isPlain && asked === null && !isRecord(value))
    return { geometry: value, properties: nested ?? NONE, id };

  const columns = columnsOf(value);
  let properties = columns;
  if (nested && Object.keys(value).every((key) => MEMBERS.includes(key)))
    properties = isPicked ? { properties: nested, ...nested } : nested;
  const { record } = origin;
  if (record) return { geometry: chosenGeometry(columns, record), properties, id };
  return { geometry: isPlain ? value.geometry : geometryIn(columns, asked), properties, id };
}

function featureRow(
  feature: Fields,
  properties: Fields,
  origin: Origin,
  asked: string | null,
): Row {
  const { id, geometry, place } = feature;
  const column = asked ?? origin.member ?? 'geometry';
  if (column === 'place' && hasPlace(feature)) {
    const named = feature.place.coordRefSys ?? feature.coordRefSys ?? origin.coordRefSys;
    const crs = systemIn(named) ?? WGS84;
    // JSON-FG follows the registry's order of axes. It names longitude first as CRS84.
    const isSwapped = named && !JSON.stringify(named).includes('CRS84') && crs.isNorthFirst;
    return {
      geometry: isSwapped ? mapPositions(place, ([x, y]) => [y, x]) : place,
      properties,
      id,
      crs,
    };
  }
  if (column !== 'geometry' && (column !== 'place' || ('place' in properties && asked !== null)))
    return { geometry: geometryIn(properties, asked), properties, id };
  if (asked === null && !geometry && hasPlace(feature)) {
    const reason =
      'its geometry is in "place", unlike those before it. Give --geometry-column place';
    return { geometry: new Error(reason), properties, id };
  }
  if (geometry === undefined) {
    const found =
      asked === null ? new Error('the Feature has no "geometry"') : geometryIn(properties, asked);
    return { geometry: found, properties, id };
  }
  const crs = geometry && origin.member ? WGS84 : systemIn(feature.crs);
  return { geometry, properties, id, crs };
}

/** JSON-FG's member for a geometry that is not in degrees. */
export function hasPlace(feature: Fields): feature is Fields & { place: Fields } {
  return (
    isFields(feature.place) &&
    typeof feature.place.type === 'string' &&
    /^[A-Z]/.test(feature.place.type)
  );
}

/** What a `crs` or `coordRefSys` member names. Every row of a file may have one. */
export function systemIn(member: unknown): Crs | null {
  if (!member) return null;
  const key = JSON.stringify(member);
  if (systems.size > 1000) systems.clear();
  if (!systems.has(key)) systems.set(key, crsOfJson(member));
  return systems.get(key) ?? null;
}

function chosenGeometry(fields: Fields, { keys, others }: NonNullable<Origin['record']>): unknown {
  for (const name in keys[0] === 'geometry' ? NONE : fields) {
    if (others?.has(name) !== false || !looksLikeGeometry(fields[name])) continue;
    return new Error(
      `${show(name)} holds a geometry, but the rows before it were read from ${show(keys.join())}. Choose with --geometry-column`,
    );
  }
  const [x, y] = keys.map((key) => {
    if (Object.hasOwn(fields, key)) return fields[key];
    const names = Object.keys(fields);
    return fields[names[findColumns(names, key)[0]]];
  });
  if (x === undefined) return geometryIn(fields, keys.join());
  return keys.length === 1 ? x : pointOf(x, y);
}

/** For a row that stands alone, with no choice made for its file. */
function geometryIn(fields: Fields, asked: string | null): unknown {
  const names = Object.keys(fields);
  const named = geometryCandidates(names, asked);
  const filled = named.filter(([i, y]) => y !== undefined || looksLikeGeometry(fields[names[i]]));
  try {
    const [x, y] = chooseGeometry('', names, filled.length > 0 ? filled : named, asked);
    return y === undefined ? fields[names[x]] : pointOf(fields[names[x]], fields[names[y]]);
  } catch (error) {
    return new Error((error as FileError).reason);
  }
}
