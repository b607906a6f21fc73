// A declared system as PROJ understands it: its axes, its datum, and the way to degrees.
import type { Point } from '../../geometry/region.js';
import { axesOf, horizontalOf, unbound } from './axes.js';
import type { Crs } from './crs.js';
import { Operations } from './operations.js';
import { NUMBER, proj } from './proj.js';
import type { Handle } from './proj.js';
import { resolve } from './resolve.js';

export interface Datum {
  handle: Handle;
  name: string;
  /** Those of its ellipsoid, in metres. */
  radii: [equatorial: number, polar: number];
}

/** Degrees from Greenwich on a datum that no registry has, so that no shift leads to it. */
const DEGREES = '+proj=longlat +a=6378000 +rf=300 +type=crs';
const MAX_KEPT = 200;
const kept = new Map<string, Projection | null>();

/** Points are in the order of files: the easting or longitude first. */
export class Projection {
  readonly datum: Datum;
  /** As in a PROJ string: the metres in its unit, if it is projected. */
  readonly to_meter: number;
  /** False for a method that PROJ knows only by name, and for another planet. */
  readonly isComputable: boolean;
  readonly isNorthFirst: boolean;
  private readonly inverse: Handle | undefined;

  constructor(readonly handle: Handle) {
    const system = unbound(handle);
    const datum = proj().make('crs_get_datum_forced', system) as Handle;
    const ellipsoid = proj().make('get_ellipsoid', system) as Handle;
    const base = proj().make('crs_get_geodetic_crs', system) as Handle;
    this.datum = {
      handle: datum,
      name: [base, datum].map((each) => proj().text('get_name', each)).find(isName) ?? 'an unnamed one',
      radii: proj().read('ellipsoid_get_parameters', ellipsoid, NUMBER, NUMBER, 0, 0) as Point,
    };
    this.to_meter = axesOf(system)[0].size;
    this.inverse = new Operations(system, proj().make('create', DEGREES) as Handle).all[0]?.handle;
    const steps = this.inverse && proj().asProjString(this.inverse);
    this.isComputable = Boolean(steps);
    // The names of the axes do not always tell.
    this.isNorthFirst = /axisswap \+order=2,1/.test(steps ?? '');
  }

  /** The false easting and northing, in its unit. */
  get origin(): Point {
    const text = proj().asProjString(unbound(this.handle)) ?? '';
    const value = (name: string): number => Number(new RegExp(`\\+${name}=(\\S+)`).exec(text)?.[1] ?? 0);
    const utm = /\+proj=utm/.test(text) && [5e5, /\+south/.test(text) ? 1e7 : 0];
    return (utm || [value('x_0'), value('y_0')]).map((metres) => metres / this.to_meter) as Point;
  }

  /** From the order of files to that of its axes, or back. */
  reorder(point: Point): Point {
    return this.isNorthFirst ? [point[1], point[0]] : point;
  }

  /** On its own datum. */
  toDegrees(point: Point): Point {
    return proj().transform(this.inverse as Handle, 1, this.reorder(point));
  }

  fromDegrees(place: Point): Point {
    return this.reorder(proj().transform(this.inverse as Handle, -1, place));
  }
}

/** Null if PROJ cannot read the system. */
export function projectionOf(crs: Crs): Projection | null {
  const key = `${crs.id} ${crs.definition}`;
  if (!kept.has(key)) {
    if (kept.size >= MAX_KEPT) kept.clear();
    const whole = resolve(crs);
    const system = whole && horizontalOf(whole);
    kept.set(key, system && new Projection(system));
  }
  return kept.get(key) ?? null;
}

export function hasRadii({ radii }: Datum, [equatorial, polar]: Datum['radii']): boolean {
  return Math.abs(radii[0] - equatorial) + Math.abs(radii[1] - polar) < 0.01;
}

function isName(name: string | null): boolean {
  return Boolean(name) && !/^(GCS_|D_)?(unknown|unnamed)$/i.test(name as string);
}
