// Takes geometries from one coordinate system to another.
import { FileError, GeometryError } from '../../errors.js';
import { FlatGeometry } from '../../geometry/flat.js';
import { readGeometry } from '../../geometry/read.js';
import type { Point } from '../../geometry/region.js';
import { withHeights } from '../../geometry/with-heights.js';
import { unbound } from './axes.js';
import { compareSystems } from './compare.js';
import type { Crs } from './crs.js';
import { isOneDatum, isSphere } from './datum.js';
import { DatumChange, isImplausible } from './datum-change.js';
import type { Doubt } from './datum-change.js';
import { Operations, isAdamsSquare, isEquirectangular } from './operations.js';
import type { Operation } from './operations.js';
import { mapPositions } from './positions.js';
import { proj } from './proj.js';
import { projectionOf } from './projection.js';

export interface Reprojected {
  /** GeoJSON with any heights as they were, or the geometry itself if nothing need change. */
  geometry: unknown;
  /** What to say if it may be more than a metre off. */
  doubt?: string;
}

/** Throws a GeometryError for a geometry that is invalid, or that either system cannot hold. */
export type Reprojection = (geometry: unknown) => Reprojected;

/** A point that comes back from degrees further off than this, in metres, is beyond its system's maths. */
const ROUND_TRIP = 10;
const EQUIRECTANGULAR: Doubt = {
  metres: 40_000,
  message:
    'the equidistant cylindrical projection is taken on a sphere, as by Esri and by PROJ before 9.8. ' +
    'A program that takes it on the ellipsoid puts shapes up to 40 km from there.',
};
const ADAMS_SQUARE: Doubt = {
  metres: 7_000_000,
  message:
    "Esri's Adams Square II projection is taken as PROJ 9.8 takes it. " +
    'A program with an older PROJ, such as 9.5, refuses it or puts shapes up to 7000 km from there.',
};
const MAX_KEPT = 100;
const flat = new FlatGeometry();
const kept = new Map<string, Reprojection>();

/** Throws a FileError if there is no way between the two. */
export function reprojection(from: Crs, to: Crs, file: string): Reprojection {
  const key = [from.id ?? from.definition, to.id ?? to.definition].join();
  let found = kept.get(key);
  if (kept.size > MAX_KEPT) kept.clear();
  if (!found) kept.set(key, (found = plan(from, to, file)));
  return found;
}

function plan(from: Crs, to: Crs, file: string): Reprojection {
  if (compareSystems(from, to) === 'same') return (geometry) => ({ geometry });
  const failure = `cannot be taken from ${from.name} to ${to.name}`;
  const refusal = (cause: string): FileError =>
    new FileError('CRS_MISMATCH', file, `it ${failure}: ${cause}`);
  const viaGdal = `ogr2ogr -t_srs ${to.id ?? 'SYSTEM'} OUTPUT.gpkg INPUT`;
  const [p, q] = [from, to].map(projectionOf);
  if (!p || !q) {
    throw refusal(
      `${(p ? to : from).name} is not a system that is known here. Convert it first: ${viaGdal}`,
    );
  }
  if (!p.isComputable || !q.isComputable) {
    const { name } = p.isComputable ? to : from;
    throw refusal(
      `PROJ cannot place ${name} on the Earth, and so nor can ogr2ogr. Convert it with the program that made it`,
    );
  }

  const isShared = isOneDatum(p.datum, q.datum);
  const [source, target] = [p, q].map(({ handle }) => (isShared ? unbound(handle) : handle));
  const operations = new Operations(source, target);
  const change = isShared ? null : new DatumChange(p, q, operations, viaGdal);
  const obstacle = change?.obstacle;
  if (obstacle) throw refusal(obstacle);
  if (operations.all.length === 0) throw refusal(`PROJ finds no way here. Try: ${viaGdal}`);

  let always: Doubt | undefined;
  if ([p, q].some(({ handle }) => isAdamsSquare(handle))) always = ADAMS_SQUARE;
  else if ([p, q].some(({ handle, datum }) => !isSphere(datum) && isEquirectangular(handle)))
    always = EQUIRECTANGULAR;
  const quarterTurn = from.unit === 'grad' ? 100 : 90;
  const isInRange = ([x, y]: Point): boolean =>
    from.kind !== 'geographic' || (Math.abs(x) <= 4 * quarterTurn && Math.abs(y) <= quarterTurn);
  const comesBack = (point: Point, place: Point): boolean => {
    if (from.kind === 'geographic') return true;
    const [x, y] = p.fromDegrees(place);
    // The two edges of a map of the world are one meridian.
    return Math.hypot(Math.abs(x) - Math.abs(point[0]), y - point[1]) * p.to_meter < ROUND_TRIP;
  };

  return (geometry) => {
    readGeometry(geometry, flat);
    if (flat.vertexCount === 0) return { geometry };
    let last: Operation | undefined;
    let worst = always;
    const move = (point: Point): Point => {
      const ordered = p.reorder(point);
      // Chosen for each vertex, so that neighbours still share theirs.
      const operation = operations.at(ordered);
      const moved = q.reorder(proj().transform(operation.handle, 1, ordered));
      let isSound = Number.isFinite(moved[0] + moved[1]) && isInRange(point);
      if (isSound && operation !== last) {
        last = operation;
        const place = p.toDegrees(point);
        // PROJ drops the prime meridian from some changes of datum.
        isSound = comesBack(point, place) && !(change && isImplausible(place, q.toDegrees(moved)));
        const doubt = isSound && change?.doubtAt(operation, point, place);
        if (doubt && doubt.metres > (worst?.metres ?? 0)) worst = doubt;
      }
      if (isSound) return moved;
      throw new GeometryError('INVALID_COORDINATE', `(${point.join(', ')}) ${failure}`);
    };
    return { geometry: mapPositions(withHeights(geometry), move), doubt: worst?.message };
  };
}
