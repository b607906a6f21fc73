import { SampleCode } from '../../samples/format.js';
import { forEachChord, startsOf, walk } from './runs.js';

const { SHELL_START, HOLE_START, RING_NEXT } = SampleCode;

const CROSS = forEachChord(`
  if (code == ${SHELL_START} || code == ${HOLE_START}) {
    startRing(code == ${HOLE_START});
  } else if (code == ${RING_NEXT} && (a.y > p.y) != (b.y > p.y)) {
    if ((e.y * (p.x - a.x) > e.x * (p.y - a.y)) == (e.y > 0.0)) { inRing = !inRing; }
  }`);

/** The rings that start in a run still count when the ray misses it. */
const miss = (level: number): string => `
  let starts: vec4f = ${startsOf(level, `run${level}`)};
  if (starts.x > 0.0) { startRing(false); }
  if (starts.y > 0.0) { startRing(true); }`;

/**
 * `isInside` counts the crossings of a ray from p to the left, ring by ring. When a ring starts,
 * the one before it is settled: a shell sets `inPolygon`, and a hole may clear it.
 */
export const INTERIOR = `
  var<private> inAny: bool = false;
  var<private> inPolygon: bool = false;
  var<private> inRing: bool = false;
  var<private> isHole: bool = false;

  fn startRing(hole: bool) {
    if (inRing) { inPolygon = !isHole; }
    inRing = false;
    isHole = hole;
    if (!hole) { inAny = inAny || inPolygon; inPolygon = false; }
  }

  fn isInside(row: i32, p: vec2f) -> bool {
    ${walk('bounds.x <= p.x && bounds.y <= p.y && p.y < bounds.w', CROSS, miss)}
    startRing(false);
    return inAny;
  }`;
