// The geometry objects of the ArcGIS REST API.
import { show } from '../../errors.js';
import { assemblePolygons } from '../../geometry/assemble-polygons.js';
import type { Point } from '../../geometry/region.js';
import { crsOfText } from '../crs/crs.js';
import type { Crs } from '../crs/crs.js';

type Members = Record<string, unknown>;

/** What a feature set says of geometries that do not say it themselves. */
export interface Dimensions {
  hasZ?: unknown;
  hasM?: unknown;
}

const LISTS = ['points', 'paths', 'rings', 'curvePaths', 'curveRings'];
const CURVES = { c: 'a circular arc', a: 'an elliptic arc', b: 'a Bézier curve' };

/** Unlike GeoJSON, these have no `type`. The Python API adds one, but no `coordinates`. */
export function isEsriGeometry(value: unknown): value is Members {
  if (typeof value !== 'object' || value === null) return false;
  const members = value as Members;
  if (members.coordinates || members.geometries || 'geometry' in members) return false;
  return 'x' in members || 'xmin' in members || LISTS.some((key) => Array.isArray(members[key]));
}

/** The first of a `spatialReference`'s codes and texts that is known. */
export function crsOfEsri(reference: unknown): Crs | null {
  const { latestWkid, wkid, wkt2, wkt } = Object(reference);
  // Esri numbers its own systems above those of EPSG.
  const codes = [latestWkid, wkid].map(
    (code) => code > 0 && `${code < 32768 ? 'EPSG' : 'ESRI'}:${code}`,
  );
  let unknown: Crs | null = null;
  for (const text of [...codes, wkt2, wkt]) {
    const crs = typeof text === 'string' ? crsOfText(text) : null;
    if (crs?.definition) return crs;
    unknown ??= crs;
  }
  return unknown;
}

/** GeoJSON, with any Z and without M. Null for an empty point or box, and an Error for a bad one. */
export function fromEsriGeometry(geometry: Members, set: Dimensions = {}): unknown {
  const hasHeight = (geometry.hasZ ?? set.hasZ) || !(geometry.hasM ?? set.hasM);
  const position = (value: unknown): Point => {
    const [x, y, z] = Array.isArray(value) && value.length <= 4 ? value : [];
    if (typeof x !== 'number' || typeof y !== 'number') throw notPosition(value);
    return (hasHeight && typeof z === 'number' ? [x, y, z] : [x, y]) as Point;
  };
  const pathsOf = (value: unknown): Point[][] =>
    listOf(value)
      .map((path) => listOf(path).map(position))
      .filter(({ length }) => length > 0);
  const { x, y, z, xmin, ymin, xmax, ymax, points } = geometry;
  const [paths, rings] = [
    geometry.curvePaths ?? geometry.paths,
    geometry.curveRings ?? geometry.rings,
  ];
  try {
    if (rings) return oneOrMany('Polygon', assemblePolygons(pathsOf(rings)));
    if (paths) return oneOrMany('LineString', pathsOf(paths));
    if (points) return { type: 'MultiPoint', coordinates: listOf(points).map(position) };
    if ((x ?? xmin ?? 'NaN') === 'NaN') return null;
    if ('x' in geometry)
      return {
        type: 'Point',
        coordinates: [...position([x, y]), ...(typeof z === 'number' ? [z] : [])],
      };
    const corners = [
      [xmin, ymin],
      [xmax, ymin],
      [xmax, ymax],
      [xmin, ymax],
      [xmin, ymin],
    ];
    return { type: 'Polygon', coordinates: [corners.map(position)] };
  } catch (error) {
    return error;
  }
}

function oneOrMany(type: string, parts: unknown[]): Members {
  return parts.length > 1
    ? { type: `Multi${type}`, coordinates: parts }
    : { type, coordinates: parts[0] ?? [] };
}

function listOf(value: unknown): unknown[] {
  if (!Array.isArray(value)) throw new Error(`expected an array, got ${show(value)}`);
  return value;
}

function notPosition(value: unknown): Error {
  const curve = Object.entries(CURVES).find(([key]) => Object.hasOwn(Object(value), key))?.[1];
  return new Error(
    curve
      ? `it has ${curve}, and curves are not supported. Query with returnTrueCurves=false, or densify it in ArcGIS`
      : `expected a position of 2 to 4 numbers, got ${show(value)}`,
  );
}
