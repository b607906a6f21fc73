import { booleanPointInPolygon } from '@turf/boolean-point-in-polygon';
import { feature, featureCollection } from '@turf/helpers';
import { union } from '@turf/union';
import type { Polygon, Position } from 'geojson';
import { orient2d } from 'robust-predicates';
import { GeometryError, messageOf } from '../errors.js';
import { HOLE, LINE, SHELL } from './flat.js';
import type { FlatGeometry } from './flat.js';

type Box = readonly number[];

/** A polygon: the paths from `first` up to `end`. */
interface Part {
  first: number;
  end: number;
  box: Box;
}

/**
 * Replaces the polygons that overlap or touch with their union, so that depth is measured to the
 * union's boundary and not to a seam inside it. Their rings stay as lines, which count for distance
 * but not for depth, so nothing changes outside.
 */
export function dissolve(flat: FlatGeometry): FlatGeometry {
  const meeting = findMeeting(flat);
  if (meeting.length === 0) return flat;
  const polygons = meeting.map((part) => feature(toPolygon(flat, part)));
  let merged;
  try {
    merged = union(featureCollection(polygons))?.geometry;
  } catch (cause) {
    const reason = `its overlapping polygons could not be merged: ${messageOf(cause)}`;
    throw new GeometryError('UNION_FAILED', reason, '', 0, undefined, { cause });
  }
  for (const { first, end } of meeting) flat.kinds.fill(LINE, first, end);
  const parts = merged?.type === 'Polygon' ? [merged.coordinates] : (merged?.coordinates ?? []);
  for (const rings of parts) {
    rings.forEach((ring, i) => {
      for (const [x, y] of ring) flat.add(x, y);
      flat.endPath(i === 0 ? SHELL : HOLE);
    });
  }
  return flat;
}

/** The polygons that meet another. A union is slow, and most multipolygons need none. */
function findMeeting(flat: FlatGeometry): Part[] {
  const parts: Part[] = [];
  for (let first = 0; first < flat.pathCount; first++) {
    if (flat.kinds[first] !== SHELL) continue;
    let end = first + 1;
    while (end < flat.pathCount && flat.kinds[end] === HOLE) end++;
    parts.push({ first, end, box: flat.bounds(flat.start(first), flat.ends[first]) });
  }
  const meeting = new Set<Part>();
  const polygons = new Map<Part, Polygon>();
  const holds = (outer: Part, inner: Part): boolean => {
    const at = 2 * flat.start(inner.first);
    const [x, y] = [flat.xy[at], flat.xy[at + 1]];
    if (!overlap(outer.box, [x, y, x, y])) return false;
    if (!polygons.has(outer)) polygons.set(outer, toPolygon(flat, outer));
    return booleanPointInPolygon([x, y], polygons.get(outer) as Polygon);
  };
  forEachOverlap(parts, (a, b) => {
    if (meeting.has(a) && meeting.has(b)) return;
    if (holds(a, b) || holds(b, a) || edgesMeet(flat, a, b)) meeting.add(a).add(b);
  });
  return [...meeting];
}

/** Whether an edge of one polygon crosses or touches an edge of the other. */
function edgesMeet(flat: FlatGeometry, a: Part, b: Part): boolean {
  const { xy } = flat;
  const edges: { part: Part; at: number; box: Box }[] = [];
  for (const part of [a, b]) {
    const [x0, y0, x1, y1] = (part === a ? b : a).box;
    for (let path = part.first; path < part.end; path++) {
      for (let i = 2 * flat.start(path) + 2; i < 2 * flat.ends[path]; i += 2) {
        const [left, right] = [Math.min(xy[i - 2], xy[i]), Math.max(xy[i - 2], xy[i])];
        const [bottom, top] = [Math.min(xy[i - 1], xy[i + 1]), Math.max(xy[i - 1], xy[i + 1])];
        if (left > x1 || right < x0 || bottom > y1 || top < y0) continue;
        edges.push({ part, at: i - 2, box: [left, bottom, right, top] });
      }
    }
  }
  const side = (edge: number, vertex: number): number =>
    Math.sign(
      orient2d(xy[edge], xy[edge + 1], xy[edge + 2], xy[edge + 3], xy[vertex], xy[vertex + 1]),
    );
  const straddles = (edge: number, other: number): boolean =>
    side(edge, other) * side(edge, other + 2) <= 0;
  let meet = false;
  forEachOverlap(edges, (p, q) => {
    meet ||= p.part !== q.part && straddles(p.at, q.at) && straddles(q.at, p.at);
  });
  return meet;
}

/** Sorts items by their left sides, and visits each pair whose boxes overlap. */
function forEachOverlap<T extends { box: Box }>(items: T[], visit: (a: T, b: T) => void): void {
  items.sort((a, b) => a.box[0] - b.box[0]);
  items.forEach((a, i) => {
    for (let j = i + 1; j < items.length && items[j].box[0] <= a.box[2]; j++) {
      if (overlap(a.box, items[j].box)) visit(a, items[j]);
    }
  });
}

function overlap(a: Box, b: Box): boolean {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}

function toPolygon(flat: FlatGeometry, { first, end }: Part): Polygon {
  const coordinates: Position[][] = [];
  for (let path = first; path < end; path++) {
    const ring: Position[] = [];
    for (let i = 2 * flat.start(path); i < 2 * flat.ends[path]; i += 2) {
      ring.push([flat.xy[i], flat.xy[i + 1]]);
    }
    coordinates.push(ring);
  }
  return { type: 'Polygon', coordinates };
}
