// Random places on shapes, as vectors in the space of geometry/space.ts.
import { HOLE, POINTS, SHELL } from '../geometry/flat.js';
import type { FlatGeometry } from '../geometry/flat.js';
import type { Point } from '../geometry/region.js';
import type { ShapeList } from '../geometry/shape-list.js';
import { combine, cross, distanceBetween, dot } from '../geometry/space.js';
import { EARTH_RADIUS } from '../geometry/sphere.js';
import { perpendicular, pointAlong, vectorAt, withLength } from '../geometry/space.js';
import type { Vector } from '../geometry/space.js';

/** On the sphere, edges are divided into pieces of at most this many metres before they are flattened. */
const PIECE = 200_000;

/** A piece of a shape, its size, and the place a share `t` along it. */
interface Piece {
  size: number;
  at(t: number): Vector;
}

/** The way between space and a plane in which areas are true. */
interface Chart {
  flatten(vector: Vector): Point;
  lift(x: number, y: number): Vector;
}

const PLANE: Chart = { flatten: ([x, y]) => [x, y], lift: (x, y) => [x, y, 0] };

/** Up to `most` places in random order, as x, y and z. Each shape that is drawn gives as many. */
export function drawPlaces(
  shapes: ShapeList,
  most: number,
  lonLat: boolean,
  random: () => number,
): Float64Array {
  const rows: number[] = [];
  let arePoints = true;
  for (const row of shuffled(shapes.count, random)) {
    const { vertexCount } = shapes.get(row);
    if (vertexCount > 1) arePoints = false;
    if (vertexCount > 0 && rows.push(row) === most) break;
  }
  const each = arePoints ? 1 : Math.floor(most / rows.length);
  const places = new Float64Array(3 * each * rows.length);
  const slots = shuffled(each * rows.length, random);
  let next = 0;
  const add = (place: Vector): void => places.set(place, 3 * slots[next++]);
  for (const row of rows) drawFrom(shapes.get(row), each, lonLat, random, add);
  return places;
}

function shuffled(count: number, random: () => number): Int32Array {
  const order = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const other = Math.floor(random() * (i + 1));
    order[i] = order[other];
    order[other] = i;
  }
  return order;
}

/** A shape's points, its edges and its inside get equal shares, as far as it has them. */
function drawFrom(
  flat: FlatGeometry,
  count: number,
  lonLat: boolean,
  random: () => number,
  add: (place: Vector) => void,
): void {
  const first = vectorAt(flat.xy, 0, lonLat);
  if (flat.vertexCount === 1) {
    for (let i = 0; i < count; i++) add(first);
    return;
  }
  const paths = Array.from({ length: flat.pathCount }, (_, path) => {
    const start = flat.start(path);
    const length = flat.ends[path] - start;
    return Array.from({ length }, (_, i) => vectorAt(flat.xy, start + i, lonLat));
  });
  const [points, edges, spans]: Piece[][] = [[], [], []];
  const scanlines = 4 * Math.ceil(Math.sqrt(count));
  paths.forEach((vertices, path) => {
    vertices.forEach((b, i) => {
      if (flat.kinds[path] === POINTS) return void points.push({ size: 1, at: () => b });
      const a = vertices[Math.max(0, i - 1)];
      const size = distanceBetween(a, b, lonLat);
      if (size > 0) edges.push({ size, at: (t) => pointAlong(a, b, t, lonLat) });
    });
    if (flat.kinds[path] !== SHELL) return;
    let end = path + 1;
    while (end < flat.pathCount && flat.kinds[end] === HOLE) end++;
    addSpans(paths.slice(path, end), scanlines, lonLat, random, spans);
  });
  const parts = [points, edges, spans].filter((pieces) => pieces.length > 0);
  if (parts.length === 0) parts.push([{ size: 1, at: () => first }]);
  const turn = Math.floor(random() * parts.length);
  parts.forEach((pieces, i) => {
    const share = Math.floor((count + ((i + turn) % parts.length)) / parts.length);
    spread(pieces, share, random, add);
  });
}

/** Lays the pieces end to end, and draws one place from each of `count` equal stretches. */
function spread(
  pieces: Piece[],
  count: number,
  random: () => number,
  add: (place: Vector) => void,
): void {
  const stretch = pieces.reduce((sum, { size }) => sum + size, 0) / count;
  for (let i = 0, piece = 0, before = 0; i < count; i++) {
    const along = (i + random()) * stretch;
    while (piece + 1 < pieces.length && before + pieces[piece].size < along) {
      before += pieces[piece++].size;
    }
    add(pieces[piece].at((along - before) / pieces[piece].size));
  }
}

/** Adds the stretches of some level lines that lie inside a polygon, each sized by the area it stands for. */
function addSpans(
  rings: Vector[][],
  scanlines: number,
  lonLat: boolean,
  random: () => number,
  spans: Piece[],
): void {
  const divided = lonLat ? rings.map(divide) : rings;
  const chart = lonLat ? chartAbout(divided[0]) : PLANE;
  const flattened = divided.map((ring) => ring.map(chart.flatten));
  const low = flattened[0].reduce((least, [, y]) => Math.min(least, y), Infinity);
  const step = flattened[0].reduce((most, [, y]) => Math.max(most, y - low), 0) / scanlines;
  if (!(step > 0)) return;
  const bottom = low + random() * step;
  const crossings = Array.from({ length: scanlines }, (): number[] => []);
  for (const ring of flattened) {
    for (let i = 1; i < ring.length; i++) {
      // Line k is at height k here.
      const [a, b] = [(ring[i - 1][1] - bottom) / step, (ring[i][1] - bottom) / step];
      const end = Math.min(scanlines, Math.max(a, b));
      for (let line = Math.max(0, Math.ceil(Math.min(a, b))); line < end; line++) {
        const from = ring[i - 1][0];
        crossings[line].push(from + ((line - a) / (b - a)) * (ring[i][0] - from));
      }
    }
  }
  crossings.forEach((xs, line) => {
    xs.sort((a, b) => a - b);
    for (let i = 1; i < xs.length; i += 2) {
      const [from, width, y] = [xs[i - 1], xs[i] - xs[i - 1], bottom + line * step];
      const size = width * step;
      if (size > 0) spans.push({ size, at: (t) => chart.lift(from + t * width, y) });
    }
  });
}

function divide(ring: Vector[]): Vector[] {
  const divided = [ring[0]];
  for (let i = 1; i < ring.length; i++) {
    const [a, b] = [ring[i - 1], ring[i]];
    const count = Math.ceil(distanceBetween(a, b, true) / PIECE);
    for (let k = 1; k < count; k++) divided.push(pointAlong(a, b, k / count, true));
    divided.push(b);
  }
  return divided;
}

/** Lambert's azimuthal equal-area projection of the unit sphere, about the middle of a ring. */
function chartAbout(ring: Vector[]): Chart {
  const sum = ring.reduce((total, vertex, i) => {
    const length = distanceBetween(ring[Math.max(0, i - 1)], vertex, false);
    return combine(1, total, length, vertex);
  }, ring[0]);
  const up = withLength(sum, 1);
  const right = perpendicular(up);
  const ahead = cross(up, right);
  return {
    flatten(vector: Vector): Point {
      const height = Math.max(1e-12, 1 + dot(vector, up) / EARTH_RADIUS);
      const factor = Math.sqrt(2 / height) / EARTH_RADIUS;
      return [factor * dot(vector, right), factor * dot(vector, ahead)];
    },
    lift(x: number, y: number): Vector {
      const square = Math.min(4, x * x + y * y);
      const lifted = combine(
        1 - square / 2,
        up,
        Math.sqrt(1 - square / 4),
        combine(x, right, y, ahead),
      );
      return withLength(lifted, EARTH_RADIUS);
    },
  };
}
