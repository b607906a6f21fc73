// Takes geometries from one coordinate system to another.
import { FileError, GeometryError } from '../../errors.js';
import { FlatGeometry } from '../../geometry/flat.js';
import { readGeometry } from '../../geometry/read.js';
import type { Point } from '../../geometry/region.js';
import { toGeoJson } from '../../geometry/to-geojson.js';
import { compareSystems } from './compare.js';
import { attachDatums, datumOf, isWgs84 } from './datum.js';
import { converter, projectionOf } from './projection.js';
import type { Crs } from './crs.js';
import { mapPositions } from './positions.js';

export interface Reprojection {
  /** Gives GeoJSON, or the geometry itself if nothing need change. Throws a GeometryError. */
  apply(geometry: unknown): unknown;
  /** What to say if the change of datum is not exact. */
  doubt?: string;
}

/** A point that comes back from the target further off than this many metres is beyond the maths. */
const ROUND_TRIP = 10;
const flat = new FlatGeometry();
const made = new Map<string, Reprojection>();

export function reprojection(from: Crs, to: Crs, file: string): Reprojection {
  const key = [from.id ?? from.definition, to.id ?? to.definition].join();
  let found = made.get(key);
  if (made.size > 1000) made.clear();
  if (!found) made.set(key, (found = plan(from, to, file)));
  return found;
}

function plan(from: Crs, to: Crs, file: string): Reprojection {
  if (compareSystems(from, to) === 'same') return { apply: (geometry) => geometry };
  const viaGdal = `ogr2ogr -t_srs ${to.id ?? 'SYSTEM'} OUTPUT.gpkg INPUT`;
  const refusal = (cause: string): FileError =>
    new FileError(
      'CRS_MISMATCH',
      file,
      `it cannot be taken from ${from.name} to ${to.name}: ${cause}. Convert it first: ${viaGdal}`,
    );
  const [p, q] = [from, to].map(projectionOf);
  if (!p || !q) throw refusal(`${(p ? to : from).name} is not a projection that is known here`);

  const [a, b] = [datumOf(from, p), datumOf(to, q)];
  const change = `the change of datum from ${a.name} to ${b.name}`;
  let doubt: string | undefined;
  if (a.key === b.key) {
    // Nothing to shift.
  } else if (!a.shift || !b.shift) {
    if (Math.abs(p.a - q.a) + Math.abs(p.b - q.b) > 0.01 || (a.isKnown && b.isKnown))
      throw refusal(`${change} needs a grid or parameters that this package lacks`);
    doubt = `${change} is unknown here, so they are taken to coincide`;
  } else if (a.shift.length + b.shift.length > 0) {
    attachDatums([
      [p, a],
      [q, b],
    ]);
    doubt = `${change} is made by a formula, which can be metres off. The exact one needs a grid that this package lacks`;
  } else if (!(a.isKnown && b.isKnown && (isWgs84(a) || isWgs84(b)))) {
    doubt = `${change} is left out, which can put shapes a metre or two off`;
  }

  const [before, after] = [from, to].map(({ unit }) => (unit === 'grad' ? 0.9 : 1));
  const forward = scaled(converter(p, q), before, after);
  const back = scaled(converter(q, p), after, before);
  const move = (point: Point, isChecked: boolean): Point => {
    const moved = forward(point);
    let isSound = Number.isFinite(moved[0] + moved[1]);
    if (from.kind === 'geographic') {
      isSound &&= Math.abs(point[0]) <= 360 && Math.abs(point[1] * before) <= 90;
    } else if (isChecked) {
      const [x, y] = back(moved);
      // The two edges of a map of the world are one meridian.
      isSound &&= Math.hypot(Math.abs(x) - Math.abs(point[0]), y - point[1]) < ROUND_TRIP;
    }
    if (isSound) return moved;
    const reason = `(${point.join(', ')}) cannot be taken from ${from.name} to ${to.name}`;
    throw new GeometryError('INVALID_COORDINATE', reason);
  };
  return {
    doubt: doubt && `${doubt}.`,
    apply(geometry) {
      readGeometry(geometry, flat);
      if (flat.vertexCount === 0) return geometry;
      const isObject = 'coordinates' in Object(geometry) || 'geometries' in Object(geometry);
      let count = 0;
      return mapPositions(isObject ? geometry : toGeoJson(flat), (point) =>
        move(point, count++ === 0),
      );
    },
  };
}

/** proj4 takes all angles in degrees. `before` and `after` are the degrees in each system's unit. */
function scaled(convert: (point: Point) => Point, before: number, after: number): typeof convert {
  if (before === 1 && after === 1) return convert;
  return ([x, y]) => convert([x * before, y * before]).map((value) => value / after) as Point;
}
