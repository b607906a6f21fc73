// Makes a declared system into one of proj4's projections.
import proj4 from 'proj4';
import type { Point } from '../../geometry/region.js';
import type { Crs } from './crs.js';

/** The members of proj4's projections that matter here. Angles are in radians. */
export interface Projection {
  projName: string;
  axis: string;
  /** The ellipsoid's radii. */
  a: number;
  b: number;
  lat1?: number;
  lat_ts?: number;
  longc?: number;
  alpha?: number;
  rectified_grid_angle?: number;
  x0: number;
  y0: number;
  to_meter?: number;
  from_greenwich?: number;
  datum_params?: (string | number)[];
  datum: unknown;
  datumCode?: string;
}

/** Methods that proj4 has under other names. */
const ESRI_METHODS = new Map([
  ['Cylindrical_Equal_Area', 'cea'],
  ['Behrmann', 'cea'],
  ['Stereographic', 'stere'],
]);

/** Null if proj4 does not know its method. It has no datum: see `datum.ts`. */
export function projectionOf({ definition }: Crs): Projection | null {
  if (!definition) return null;
  try {
    const text = definition.replace(
      /(?<=PROJECTION\[")\w+/,
      (name) => ESRI_METHODS.get(name) ?? name,
    );
    let projection = parse(text[0] === '{' ? JSON.parse(text) : text);
    const changes = corrections(projection, definition);
    if (changes) projection = parse({ ...projection, ...changes });
    // Files hold the easting first, whatever order their system names.
    if (!/^(ws|sw)u$/.test(projection.axis)) projection.axis = 'enu';
    return Object.assign(projection, { datum: parse('+proj=longlat').datum });
  } catch {
    return null;
  }
}

/** Where proj4 reads a definition otherwise than PROJ does. */
function corrections(projection: Projection, definition: string): object | null {
  const { projName: method, a, lat1, lat_ts, longc, alpha, rectified_grid_angle } = projection;
  const isRight = (angle?: number): boolean => Math.abs((angle ?? 0) - Math.PI / 2) < 1e-9;
  if (
    /^Hotine.*(Center|B\))$/.test(method) &&
    isRight(alpha) &&
    isRight(rectified_grid_angle ?? alpha)
  )
    return { projName: 'somerc', long0: longc };
  if (method === 'Mercator' && lat1) return { lat_ts: lat1, lat0: 0 };
  if (method === 'cea' && !definition.startsWith('+'))
    return {
      lat_ts: definition.includes('PROJECTION["Behrmann') ? Math.PI / 6 : (lat_ts ?? lat1 ?? 0),
    };
  if (method === 'Stereographic_North_Pole')
    return { projName: 'stere', lat0: Math.PI / 2, lat_ts: lat_ts ?? lat1 };
  if (method === 'New_Zealand_Map_Grid') return { long0: (173 * Math.PI) / 180 };
  if (method === 'Krovak' && /"X_Scale",1|SOUTH\]/.test(definition)) return { axis: 'swu' };
  if (/Pseudo.Mercator|^eqc|^Equirect|^Equidistant.Cyl|^Plate/.test(method))
    return { b: a, rf: 0, sphere: true };
  // The grids of the Austrian empire count south and west, which these definitions cannot say.
  if (/^cass/i.test(method) && /ferro/i.test(definition)) throw new Error('Unknown axes');
  return null;
}

export function parse(definition: string | object): Projection {
  return new proj4.Proj(definition as string) as unknown as Projection;
}

/** Gives NaN for a point that either system cannot hold. */
export function converter(from: Projection, to: Projection): (point: Point) => Point {
  const { transform } = proj4;
  return ([x, y]) => {
    try {
      const point = transform(from as never, to as never, { x, y }, true);
      return [point?.x ?? NaN, point?.y ?? NaN];
    } catch {
      return [NaN, NaN];
    }
  };
}
