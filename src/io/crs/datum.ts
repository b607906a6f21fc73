// Which model of the Earth a system rests on.
import { unbound } from './axes.js';
import { NUMBER, proj } from './proj.js';
import type { Handle } from './proj.js';

export interface Datum {
  handle: Handle;
  name: string;
  /** False if the definition gives only an ellipsoid. PROJ takes that for any datum on it. */
  isNamed: boolean;
  /** Whether the definition gives its own way to WGS 84. */
  statesShift: boolean;
  /** Those of its ellipsoid, in metres. */
  radii: [equatorial: number, polar: number];
}

const UNNAMED = /^(GCS_|D_)?(unknown|unnamed|not.specified|$)/i;

export function datumOf(handle: Handle): Datum {
  const system = unbound(handle);
  const datum = proj().make('crs_get_datum_forced', system) as Handle;
  const ellipsoid = proj().make('get_ellipsoid', system) as Handle;
  const base = proj().make('crs_get_geodetic_crs', system) as Handle;
  const [own, short] = [datum, base].map((each) => proj().text('get_name', each) ?? '');
  const isNamed = !UNNAMED.test(own);
  return {
    handle: datum,
    name: isNamed ? (UNNAMED.test(short) ? own : short) : 'an unnamed one',
    isNamed,
    statesShift: system !== handle,
    radii: proj().read(
      'ellipsoid_get_parameters',
      ellipsoid,
      NUMBER,
      NUMBER,
      0,
      0,
    ) as Datum['radii'],
  };
}

export function hasRadii({ radii }: Datum, [equatorial, polar]: Datum['radii']): boolean {
  return Math.abs(radii[0] - equatorial) + Math.abs(radii[1] - polar) < 0.01;
}

export function isSphere({ radii }: Datum): boolean {
  return radii[0] === radii[1];
}

export function isOneDatum(a: Datum, b: Datum): boolean {
  const isComparable = (a.isNamed && b.isNamed) || (isBare(a) && isBare(b));
  return isComparable && proj().isEquivalent(a.handle, b.handle);
}

/** Whether nothing but its ellipsoid is known. */
export function isBare({ isNamed, statesShift }: Datum): boolean {
  return !isNamed && !statesShift;
}
