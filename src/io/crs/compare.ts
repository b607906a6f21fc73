// Compares systems by what they do to coordinates, since one system has many names and spellings.
import type { Point } from '../../geometry/region.js';
import { unbound } from './axes.js';
import type { Crs } from './crs.js';
import { Operations } from './operations.js';
import { proj } from './proj.js';
import type { Handle } from './proj.js';
import { hasRadii, projectionOf } from './projection.js';
import type { Projection } from './projection.js';

/** `near` systems differ only in their datum. */
export type Likeness = 'same' | 'near' | 'different' | 'unknown';

/** Metres from a projection's origin. None is on an axis, where much would cancel. */
const PROBES: Point[] = [
  [1e3, 2e3],
  [-2e5, 3e5],
  [1e5, -4e5],
];
/** In metres, and in degrees. Files round their parameters. */
const [TOLERANCE, ANGULAR_TOLERANCE] = [0.02, 1e-7];

export function compareSystems(a: Crs, b: Crs): Likeness {
  if (a.id === null ? a.definition === b.definition : a.id === b.id) return 'same';
  if (a.kind !== b.kind && a.kind !== 'unknown' && b.kind !== 'unknown') return 'different';
  const [p, q] = [a, b].map(projectionOf);
  const likeness = p && q ? compareProjections(a.kind, p, q) : 'unknown';
  return likeness === 'unknown' && a.id !== null && b.id !== null ? 'different' : likeness;
}

export function compareProjections(kind: Crs['kind'], p: Projection, q: Projection): Likeness {
  if (proj().isEquivalent(p.handle, q.handle)) return 'same';
  if (!p.isComputable && !q.isComputable) return 'unknown';
  if (!p.isComputable || !q.isComputable || !agree(kind, p, q)) return 'different';
  return shareDatum(p, q) ? 'same' : 'near';
}

/** Whether they have one datum, or two that the registry holds to be one, as ETRS89 and EUREF-FIN. */
function shareDatum(p: Projection, q: Projection): boolean {
  if (proj().isEquivalent(p.datum.handle, q.datum.handle)) return true;
  if (!hasRadii(p.datum, q.datum.radii)) return false;
  const [a, b] = [p, q].map(({ handle }) => proj().make('crs_get_geodetic_crs', unbound(handle)));
  return new Operations(a as Handle, b as Handle).all.some(
    ({ accuracy, handle }) =>
      accuracy === 0 && !/=(?!pipeline|noop|axisswap|[\d,]+( |$))/.test(proj().asProjString(handle) ?? '='),
  );
}

function agree(kind: Crs['kind'], p: Projection, q: Projection): boolean {
  const gapAt = (probe: Point): number => {
    const place = p.toDegrees(probe);
    const [[x, y], [u, v]] = [p.fromDegrees(place), q.fromDegrees(place)];
    return Number.isFinite(x + y) ? Math.hypot(x - u, y - v) : NaN;
  };
  if (kind === 'geographic') return gapAt([10, 40]) < ANGULAR_TOLERANCE;
  const { origin, to_meter: unit } = p;
  const gaps = PROBES.map(([dx, dy]) => unit * gapAt([origin[0] + dx / unit, origin[1] + dy / unit]));
  return gaps.some((gap) => gap < TOLERANCE) && !gaps.some((gap) => gap >= TOLERANCE);
}
