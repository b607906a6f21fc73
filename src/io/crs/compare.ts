// Compares systems by what they do to coordinates, since one system has many names and spellings.
import type { Point } from '../../geometry/region.js';
import { datumOf } from './datum.js';
import { converter, parse, projectionOf } from './projection.js';
import type { Projection } from './projection.js';
import type { Crs } from './crs.js';

/** `near` systems differ only in their datum. */
export type Likeness = 'same' | 'near' | 'different' | 'unknown';

/** Metres from a projection's origin, and degrees. None is on an axis, where much would cancel. */
const PROBES: Record<string, Point[]> = {
  projected: [
    [1e3, 2e3],
    [-2e5, 3e5],
    [1e5, -4e5],
  ],
  geographic: [[10, 40]],
};
/** Files round their parameters. */
const TOLERANCE: Record<string, number> = { projected: 0.02, geographic: 1e-7 };

export function compareSystems(a: Crs, b: Crs): Likeness {
  if (a.id === null ? a.definition === b.definition : a.id === b.id) return 'same';
  if (a.kind !== b.kind && a.kind !== 'unknown' && b.kind !== 'unknown') return 'different';
  if ((a.unit === 'grad') !== (b.unit === 'grad')) return 'different';
  const [p, q] = [a, b].map(projectionOf);
  if (!p || !q) return compareTexts(a, b);
  if (!agree(a.kind, p, q)) return 'different';
  return datumOf(a, p).key === datumOf(b, q).key ? 'same' : 'near';
}

function agree(kind: Crs['kind'], p: Projection, q: Projection): boolean {
  const degrees = parse('+proj=longlat');
  const [toDegrees, viaP, viaQ] = [
    converter(p, degrees),
    converter(degrees, p),
    converter(degrees, q),
  ];
  const unit = kind === 'projected' ? (p.to_meter ?? 1) : 1;
  const gaps = PROBES[kind].map(([dx, dy]) => {
    const place = toDegrees([(p.x0 + dx) / unit, (p.y0 + dy) / unit]);
    const [[x, y], [u, v]] = [viaP(place), viaQ(place)];
    return Number.isFinite(x + y) ? Math.hypot(x - u, y - v) * unit : null;
  });
  return gaps.some((gap) => gap !== null) && gaps.every((gap) => (gap ?? 0) < TOLERANCE[kind]);
}

/** For methods that proj4 lacks. Dialects order parameters differently, and leave out 0 and 1. */
function compareTexts(a: Crs, b: Crs): Likeness {
  if (a.id !== null && b.id !== null) return 'different';
  if (!a.definition || !b.definition) return 'unknown';
  const [first, second] = [a.definition, b.definition].map((text) => {
    const method = /(?:PROJECTION\[|METHOD\[|"method":\{"name":|\+proj=)"?([\w ]+)/i.exec(
      text,
    )?.[1];
    const numbers = [
      ...text.matchAll(/(?:PARAMETER\["[^"]*",|"value":|\+\w+=)\s*(-?\d[-+.\de]*)/gi),
    ]
      .map(([, number]) => Number(Number(number).toPrecision(7)))
      .filter((number) => number !== 0 && number !== 1);
    return [method?.toLowerCase().replace(/[ _]/g, ''), ...new Set(numbers.sort())].join();
  });
  return first === second && !a.unit === !b.unit ? 'near' : 'different';
}
