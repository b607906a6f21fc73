import { FlatGeometry, HOLE, POINTS, SHELL } from '../geometry/flat.js';
import { gapTo } from '../geometry/region.js';
import { crossesRay, forEachSegment, squareBetweenSegments } from '../geometry/segments.js';
import { Projection } from '../projection/projection.js';
import { Contents } from './contents.js';
import type { GeoMap } from './map.js';
import { Neighbours } from './neighbours.js';

/** By group. */
export interface Contacts {
  /** From the whole feature to the nearest member, in metres with `lonLat`. Infinity if none. */
  distances: Float64Array;
  /** How many members it touches, crosses, holds or lies in. */
  touches: Int32Array;
  /** The length of lines and rings within its polygons, and the share of their area that is covered. */
  lengths: Float64Array;
  covers: Float64Array;
}

/** Rounding keeps a point that was put on an edge up to this far from it. */
const TOUCHING = 1e-9;

/** Gives the function that measures a geometry, as read, against some groups, less its equals. */
export function contactsIn(
  map: GeoMap,
  groups: readonly string[] = map.groups,
): (flat: FlatGeometry) => Contacts {
  const neighbours = new Neighbours(map);
  const numbers = groups.map((name) => map.groups.indexOf(name));
  const buffer = new FlatGeometry(Infinity);
  return (flat) => {
    const distances = new Float64Array(groups.length).fill(Infinity);
    const touches = new Int32Array(groups.length);
    const [lengths, covers] = [0, 0].map(() => new Float64Array(groups.length));
    const contacts = { distances, touches, lengths, covers };
    if (flat.vertexCount === 0 || map.size === 0) return contacts;
    neighbours.leaveOut(flat);
    const { own, size } = aimAt(flat, neighbours);
    const contents = Contents.of(own);
    const { horizon } = neighbours;
    numbers.forEach((group, i) => {
      for (let margin = map.lonLat ? 20 : horizon / 100 + TOUCHING; ;) {
        const near = neighbours.cut(group, size + margin, buffer);
        const { least, touched } = measure(own, near, neighbours.members);
        if (least <= margin || margin >= horizon) {
          [distances[i], touches[i]] = [least, touched];
          if (!contents || touched === 0) return;
          [lengths[i], covers[i]] = [contents.lengthOf(near), contents.coverBy(near)];
          return;
        }
        margin = Math.min(1.001 * least, 4 * margin);
      }
    });
    return contacts;
  };
}

/** Gives the function that tells whether a geometry that is not empty touches anything in a map. */
export function meeterIn(map: GeoMap): (flat: FlatGeometry) => boolean {
  const neighbours = new Neighbours(map);
  const buffer = new FlatGeometry(Infinity);
  return (flat) => {
    const { own, size } = aimAt(flat, neighbours);
    return map.trees.some((_, group) => {
      const near = neighbours.cut(group, size + TOUCHING, buffer);
      return measure(own, near, neighbours.members).touched > 0;
    });
  };
}

/** Gives a geometry in its plane, and the radius that holds it. */
function aimAt(flat: FlatGeometry, neighbours: Neighbours): { own: FlatGeometry; size: number } {
  const projection = neighbours.map.lonLat ? Projection.ofGeometry(flat) : null;
  const own = projection?.project(flat) ?? flat;
  const [x0, y0, x1, y1] = own.bounds();
  const size = Math.hypot(x1 - x0, y1 - y0) / 2;
  neighbours.aim(projection, [(x0 + x1) / 2, (y0 + y1) / 2], size);
  return { own, size };
}

function measure(
  own: FlatGeometry,
  near: FlatGeometry,
  members: readonly number[],
): { least: number; touched: number } {
  const touched = new Set<number>();
  const box = own.bounds();
  let least = Infinity;
  for (let path = 0; path < near.pathCount; path++) {
    if (touched.has(members[path])) continue;
    const gap = gapTo(box, ...near.bounds(near.start(path), near.ends[path]));
    if (gap > least + TOUCHING) continue;
    const at = 2 * near.start(path);
    let isInside = false;
    for (let part = 0; gap === 0 && part < own.pathCount; part++) {
      isInside ||= holds(own, part, near.xy[at], near.xy[at + 1]);
      const start = own.start(part);
      for (let i = start; i < (own.kinds[part] === POINTS ? own.ends[part] : start + 1); i++) {
        isInside ||= holds(near, path, own.xy[2 * i], own.xy[2 * i + 1]);
      }
    }
    let square = isInside ? 0 : Infinity;
    forEachSegment(near, path, (ax, ay, bx, by) => {
      if (square === 0 || gapTo(box, ax, ay, bx, by) > least + TOUCHING) return;
      for (let part = 0; part < own.pathCount; part++) {
        forEachSegment(own, part, (cx, cy, dx, dy) => {
          square = Math.min(square, squareBetweenSegments(ax, ay, bx, by, cx, cy, dx, dy));
        });
      }
    });
    if (square <= TOUCHING ** 2) touched.add(members[path]);
    least = Math.min(least, Math.sqrt(square));
  }
  return { least, touched: touched.size };
}

/** Whether a path is a shell that has a point inside it, and outside its holes. */
function holds(flat: FlatGeometry, shell: number, x: number, y: number): boolean {
  const encloses = (path: number): boolean => {
    let isInside = false;
    forEachSegment(flat, path, (ax, ay, bx, by) => {
      if (crossesRay(x, y, ax, ay, bx, by)) isInside = !isInside;
    });
    return isInside;
  };
  if (flat.kinds[shell] !== SHELL || !encloses(shell)) return false;
  for (let path = shell + 1; path < flat.pathCount && flat.kinds[path] === HOLE; path++) {
    if (encloses(path)) return false;
  }
  return true;
}
