// The SQL functions that views and generated columns call. GDAL and SpatiaLite supply them to SQLite.
import { FlatGeometry, HOLE, LINE, POINTS, SHELL } from '../../../geometry/flat.js';
import type { PathKind } from '../../../geometry/flat.js';
import { readWkb } from '../../../geometry/wkb.js';
import { readGeoPackageBlob } from '../../columns/geometry-cell.js';
import type { Database } from './sql.js';

interface Shape {
  flat: FlatGeometry;
  /** Its type in WKB, from 1 to 7. */
  type: number;
  srid: number;
}
type Value = number | string | Uint8Array | null;

const TYPES = [
  'POINT',
  'LINESTRING',
  'POLYGON',
  'MULTIPOINT',
  'MULTILINESTRING',
  'MULTIPOLYGON',
  'GEOMETRYCOLLECTION',
];

const bound =
  (i: number) =>
  ({ flat }: Shape): Value =>
    flat.vertexCount > 0 ? flat.bounds()[i] : null;
const ordinate =
  (i: number) =>
  ({ flat }: Shape): Value =>
    flat.vertexCount === 1 ? flat.xy[i] : null;
const FUNCTIONS: Record<string, (shape: Shape) => Value> = {
  ST_MinX: bound(0),
  ST_MinY: bound(1),
  ST_MaxX: bound(2),
  ST_MaxY: bound(3),
  ST_X: ordinate(0),
  ST_Y: ordinate(1),
  ST_IsEmpty: ({ flat }) => Number(flat.vertexCount === 0),
  ST_NPoints: ({ flat }) => flat.vertexCount,
  ST_SRID: ({ srid }) => srid,
  ST_GeometryType: ({ type }) => TYPES[type - 1],
  ST_Area: ({ flat }) => areaMoments(flat)[0],
  ST_Length: ({ flat }) => edgeMoments(flat, [LINE])[0],
  ST_Perimeter: ({ flat }) => edgeMoments(flat, [SHELL, HOLE])[0],
  ST_Centroid: centroidOf,
};

/** Each takes one geometry, and gives NULL for what is not one. */
export function addFunctions(database: Database): void {
  const flat = new FlatGeometry();
  const options = { deterministic: true };
  for (const [name, compute] of Object.entries(FUNCTIONS)) {
    const call = (blob: unknown): Value => {
      const { geometry, srid = 0 } = blob instanceof Uint8Array ? readGeoPackageBlob(blob) : {};
      if (!(geometry instanceof Uint8Array)) return null;
      flat.clear();
      try {
        readWkb(geometry, flat);
      } catch (error) {
        throw new Error(`${name} failed: ${(error as { reason?: string }).reason}`, {
          cause: error,
        });
      }
      const code =
        geometry[0] === 1 ? geometry[1] + 256 * geometry[2] : geometry[4] + 256 * geometry[3];
      return compute({ flat, type: code % 1000, srid });
    };
    database.function(name, call, options);
  }
  // These convert to and from SpatiaLite's form, which no function here needs.
  for (const name of ['AsGPB', 'GeomFromGPB', 'CastAutomagic'])
    database.function(name, (blob) => blob, options);
}

/** A weight, and its products with x and y as measured from the shape's first vertex. */
type Moments = [weight: number, x: number, y: number];

function sumOverEdges(
  flat: FlatGeometry,
  path: number,
  momentsOf: (x0: number, y0: number, x1: number, y1: number) => Moments,
): Moments {
  const { xy } = flat;
  const sum: Moments = [0, 0, 0];
  for (let i = 2 * flat.start(path); i + 2 < 2 * flat.ends[path]; i += 2) {
    const moments = momentsOf(
      xy[i] - xy[0],
      xy[i + 1] - xy[1],
      xy[i + 2] - xy[0],
      xy[i + 3] - xy[1],
    );
    moments.forEach((value, k) => (sum[k] += value));
  }
  return sum;
}

function sumOverPaths(
  flat: FlatGeometry,
  kinds: PathKind[],
  momentsOf: (path: number) => number[],
): Moments {
  const sum: Moments = [0, 0, 0];
  for (let path = 0; path < flat.pathCount; path++)
    if (kinds.includes(flat.kinds[path])) momentsOf(path).forEach((value, k) => (sum[k] += value));
  return sum;
}

function areaMoments(flat: FlatGeometry): Moments {
  return sumOverPaths(flat, [SHELL, HOLE], (path) => {
    const ring = sumOverEdges(flat, path, (x0, y0, x1, y1) => {
      const area = (x0 * y1 - x1 * y0) / 2;
      return [area, (area * (x0 + x1)) / 3, (area * (y0 + y1)) / 3];
    });
    const sign = Math.sign(ring[0]) * (flat.kinds[path] === HOLE ? -1 : 1);
    return ring.map((value) => sign * value);
  });
}

function edgeMoments(flat: FlatGeometry, kinds: PathKind[]): Moments {
  return sumOverPaths(flat, kinds, (path) =>
    sumOverEdges(flat, path, (x0, y0, x1, y1) => {
      const length = Math.hypot(x1 - x0, y1 - y0);
      return [length, (length * (x0 + x1)) / 2, (length * (y0 + y1)) / 2];
    }),
  );
}

/** That of its polygons, or else of its lines, or else of its points, as a GeoPackage blob. */
function centroidOf({ flat, srid }: Shape): Value {
  const { xy } = flat;
  const points = sumOverPaths(flat, [POINTS, LINE, SHELL], (path) => {
    const at = 2 * flat.start(path);
    return [1, xy[at] - xy[0], xy[at + 1] - xy[1]];
  });
  const moments = [areaMoments(flat), edgeMoments(flat, [LINE, SHELL, HOLE]), points].find(
    ([weight]) => weight > 0,
  );
  if (!moments) return null;
  // "GP", version 0, little-endian, the system's id, and then a Point in WKB.
  const blob = new Uint8Array(29);
  blob.set([0x47, 0x50, 0, 1, 0, 0, 0, 0, 1, 1]);
  const view = new DataView(blob.buffer);
  view.setInt32(4, srid, true);
  for (const k of [0, 1]) view.setFloat64(13 + 8 * k, xy[k] + moments[k + 1] / moments[0], true);
  return blob;
}
