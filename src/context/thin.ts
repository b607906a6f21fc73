import { HOLE, LINE, POINTS, SHELL } from '../geometry/flat.js';
import type { FlatGeometry, PathKind } from '../geometry/flat.js';
import type { Zone } from './zone.js';

/** Copies to `target` as little of a geometry as gives the same values in a zone's window. */
export function thin(flat: FlatGeometry, zone: Zone, target: FlatGeometry): FlatGeometry {
  const { xy, kinds, ends } = flat;
  target.clear();
  // A polygon that is clear of the window has no inside there, so its outline will do.
  let hasInside = false;
  for (let path = 0, start = 0; path < flat.pathCount; start = ends[path++]) {
    const kind = kinds[path];
    const box = flat.bounds(start, ends[path]);
    if (kind === SHELL) hasInside = zone.windowMeets(...box);
    if (!zone.meetsBox(...box)) continue;
    if (kind === POINTS) {
      for (let i = 2 * start; i < 2 * ends[path]; i += 2) target.add(xy[i], xy[i + 1]);
      target.endPath(POINTS);
    } else if (kind !== LINE && hasInside) {
      thinRing(xy, 2 * start, 2 * ends[path], kind === HOLE ? HOLE : SHELL, zone, target);
    } else thinLine(xy, 2 * start, 2 * ends[path], zone, target);
  }
  return target;
}

function thinLine(
  xy: Float64Array,
  start: number,
  end: number,
  zone: Zone,
  target: FlatGeometry,
): void {
  let isOpen = false;
  for (let i = start + 2; i < end; i += 2) {
    const isKept = zone.meetsEdge(xy[i - 2], xy[i - 1], xy[i], xy[i + 1]);
    if (isKept && !isOpen) target.add(xy[i - 2], xy[i - 1]);
    if (isKept) target.add(xy[i], xy[i + 1]);
    else target.endPath(LINE);
    isOpen = isKept;
  }
  target.endPath(LINE);
}

/** Edges whose common box is clear of the zone give way to one chord, which moves no inside in it. */
function thinRing(
  xy: Float64Array,
  start: number,
  end: number,
  kind: PathKind,
  zone: Zone,
  target: FlatGeometry,
): void {
  for (let i = start; i < end;) {
    let [x0, y0, x1, y1] = [xy[i], xy[i + 1], xy[i], xy[i + 1]];
    target.add(x0, y0);
    let next = i + 2;
    for (let far = next; far < end; next = far, far += 2) {
      x0 = Math.min(x0, xy[far]);
      x1 = Math.max(x1, xy[far]);
      y0 = Math.min(y0, xy[far + 1]);
      y1 = Math.max(y1, xy[far + 1]);
      if (zone.meetsBox(x0, y0, x1, y1)) break;
    }
    i = next;
  }
  target.endPath(kind);
}
