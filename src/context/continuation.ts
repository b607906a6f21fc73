import { squareBetween, squareToEdge } from '../geometry/arcs.js';
import { LINE, SHELL } from '../geometry/flat.js';
import type { FlatGeometry, PathKind } from '../geometry/flat.js';
import { arcOfChord, combine, cross, dot, vectorIn, withLength } from '../geometry/space.js';
import type { Vector } from '../geometry/space.js';
import { ENDS_PATH, EdgeTrees, ON_LINE, STARTS_PATH } from './edge-trees.js';

/** Places meet if they are within this share of the first shape's length. */
const MEETING = 1e-6;

/** Room for two shapes, in the plane and on the sphere. */
const pairs: EdgeTrees[] = [];
const box = new Float64Array(6);

/**
 * How much b carries on from a, from 0 to 1. For lines that meet end to end it is the cosine of the
 * turn at their straightest join. For polygons it is the share of a's boundary that is also b's.
 */
export function continuation(a: FlatGeometry, b: FlatGeometry, lonLat: boolean): number {
  const areLines = has(a, LINE) && has(b, LINE);
  const arePolygons = has(a, SHELL) && has(b, SHELL);
  if (!areLines && !arePolygons) return 0;
  const pair = (pairs[Number(lonLat)] ??= new EdgeTrees(2, lonLat)).clear();
  pair.add(a);
  pair.add(b);
  let length = 0;
  for (let edge = 0; edge < pair.firstEdges[1]; edge++) length += along(pair, edge, 6 * edge + 3);
  const square = (MEETING * length) ** 2;
  const straightness = areLines ? straightestJoin(pair, square) : 0;
  return Math.min(1, Math.max(straightness, arePolygons ? sharedBoundary(pair, square) : 0));
}

function has(flat: FlatGeometry, kind: PathKind): boolean {
  const path = flat.kinds.indexOf(kind);
  return path >= 0 && path < flat.pathCount;
}

function straightestJoin(pair: EdgeTrees, square: number): number {
  const { edges } = pair;
  let best = 0;
  for (let edge = 0; edge < pair.firstEdges[1]; edge++) {
    for (const own of endsOf(pair, edge)) {
      pair.writeBox(edge, box, 0);
      pair.someNear(1, box, 0, square, (other) => {
        for (const theirs of endsOf(pair, other)) {
          if (squareBetween(edges, own, edges, theirs) > square) continue;
          best = Math.max(best, -dot(headingFrom(pair, own), headingFrom(pair, theirs)));
        }
      });
    }
  }
  return best;
}

/** The places in `edges` of those ends of an edge that are ends of a line. */
function endsOf({ flags }: EdgeTrees, edge: number): number[] {
  const ends: number[] = [];
  if (flags[edge] & ON_LINE && flags[edge] & STARTS_PATH) ends.push(6 * edge);
  if (flags[edge] & ON_LINE && flags[edge] & ENDS_PATH) ends.push(6 * edge + 3);
  return ends;
}

/** The unit vector along an edge, from the end that is at `edges[at]`. */
function headingFrom({ edges, lonLat }: EdgeTrees, at: number): Vector {
  const from = vectorIn(edges, at);
  const chord = combine(1, vectorIn(edges, at % 6 === 0 ? at + 3 : at - 3), -1, from);
  return withLength(lonLat ? cross(cross(from, chord), from) : chord, 1);
}

function sharedBoundary(pair: EdgeTrees, square: number): number {
  const { edges, polygons, lonLat } = pair;
  let [shared, all] = [0, 0];
  for (let edge = 0; edge < pair.firstEdges[1]; edge++) {
    if (polygons[edge] < 0) continue;
    const stretches: [from: number, to: number][] = [];
    pair.writeBox(edge, box, 0);
    pair.someNear(1, box, 0, square, (other) => {
      if (polygons[other] < 0) return;
      // What two edges share runs between those of their four ends that lie on both.
      const marks = [6 * edge, 6 * edge + 3, 6 * other, 6 * other + 3]
        .filter(
          (at, i) => squareToEdge(edges, at, edges, 6 * (i < 2 ? other : edge), lonLat) <= square,
        )
        .map((at) => along(pair, edge, at));
      if (marks.length > 1) stretches.push([Math.min(...marks), Math.max(...marks)]);
    });
    let reached = 0;
    for (const [from, to] of stretches.sort(([a], [b]) => a - b)) {
      shared += Math.max(0, to - Math.max(from, reached));
      reached = Math.max(reached, to);
    }
    all += along(pair, edge, 6 * edge + 3);
  }
  return all > 0 ? shared / all : 0;
}

/** The distance from the start of an edge to the vertex at `edges[at]`. */
function along({ edges, lonLat }: EdgeTrees, edge: number, at: number): number {
  const chord = Math.sqrt(squareBetween(edges, 6 * edge, edges, at));
  return lonLat ? arcOfChord(chord) : chord;
}
