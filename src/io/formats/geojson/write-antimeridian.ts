// Cuts lines and polygons at the antimeridian, as RFC 7946 asks. A path is first unrolled, so that its
// longitudes run on without a jump. Each 360° of that plane is a sheet, and sheet 0 is -180 to 180.
import type { Position } from 'geojson';
import { simpleRings } from './write-rings.js';

export type Turf = Pick<
  typeof import('@turf/turf'),
  'booleanClockwise' | 'booleanPointInPolygon' | 'rewind'
>;

/** A position as it was given, and the whole turns that unrolling adds to its longitude. */
interface Vertex {
  position: Position;
  turns: number;
}

/** Where an arc starts or ends, on the rim of the map. */
interface Terminal {
  arc: Position[];
  isStart: boolean;
  /** 0 for the east side of the rim, and 1 for the west. */
  side: number;
  /** Grows counterclockwise: up the east side, and down the west. */
  along: number;
  /** Orders the terminals at one point as they lie just inside the rim. */
  slope: number;
}

const longitudeOf = ({ position, turns }: Vertex): number => position[0] + 360 * turns;
const sheetOf = (longitude: number): number => Math.floor((longitude + 180) / 360);
const isPolar = ([, latitude]: Position): boolean => Math.abs(latitude) === 90;

export function wrapPoint(position: Position): Position {
  if (!(Math.abs(position[0]) > 180)) return position;
  return onSheet({ position, turns: 0 }, sheetOf(position[0]));
}

/** With `isGeodesic` an edge takes the shorter way round, and otherwise runs as its numbers do. */
export function cutLine(line: Position[], isGeodesic: boolean): Position[][] {
  const path = unroll(line, isGeodesic, false);
  if (isOnMap(path)) return [line];
  const parts: Position[][] = [];
  let last: number | undefined;
  for (const [a, b] of edgesOf(path)) {
    const sheet = sheetOfEdge(a, b) ?? last ?? sheetOf(longitudeOf(a));
    if (sheet !== last) parts.push([onSheet(a, sheet)]);
    parts[parts.length - 1].push(onSheet(b, sheet));
    last = sheet;
  }
  return parts.length > 0 ? parts : [line.map(wrapPoint)];
}

/** The rings must be closed. One that goes round a pole holds the smaller side of the globe. */
export function cutPolygon(rings: Position[][], isGeodesic: boolean, turf: Turf): Position[][][] {
  const paths = rings.map((ring) => unrollRing(ring, isGeodesic));
  if (paths.every(isOnMap)) return [rings];
  const arcs: Position[][] = [];
  const whole: Position[][] = [];
  paths.forEach((path, i) => {
    const edges = edgesOf(hasInsideOnLeft(path) === (i === 0) ? path : path.reverse());
    const [sheet, ...others] = new Set(edges.map(([a, b]) => sheetOfEdge(a, b)));
    if (sheet === undefined || others.length > 0 || turnsOf(path) !== 0) addArcs(edges, arcs);
    else whole.push(path.map((vertex) => onSheet(vertex, sheet)));
  });
  const joined = joinArcs(
    arcs,
    paths.some((path) => turnsOf(path) !== 0),
  );
  if (!joined) return clamped(paths);
  const [polygons, holes]: [Position[][][], Position[][]] = [[], []];
  for (const ring of simpleRings([...joined, ...whole])) {
    if (turf.booleanClockwise(ring)) holes.push(ring);
    else polygons.push([ring]);
  }
  if (polygons.length === 0) return clamped(paths);
  for (const hole of holes) {
    const holds = ([shell]: Position[][]): boolean =>
      hole.some((position) =>
        turf.booleanPointInPolygon(
          position,
          { type: 'Polygon', coordinates: [shell] },
          { ignoreBoundary: true },
        ),
      );
    (polygons.find(holds) ?? polygons[0]).push(hole);
  }
  return polygons;
}

/** For rings that cross themselves or have no area: a copy on each sheet, with what lies beyond pressed onto its rim. */
function clamped(paths: Vertex[][]): Position[][][] {
  const rings = paths.map((path) => [path[0], ...edgesOf(path).map(([, end]) => end)]);
  const sheets = new Set(edgesOf(paths[0]).flatMap(([a, b]) => sheetOfEdge(a, b) ?? []));
  if (sheets.size === 0)
    return [paths.map((path) => path.map(({ position }) => wrapPoint(position)))];
  return [...sheets].map((sheet) => rings.map((ring) => ring.map((each) => onSheet(each, sheet))));
}

function unroll(positions: Position[], isGeodesic: boolean, isRing: boolean): Vertex[] {
  const last = positions.length - 1;
  let turns = 0;
  return positions.map((position, i) => {
    const step = i > 0 ? position[0] - positions[i - 1][0] : 0;
    if (isGeodesic && Math.abs(step) > 180) {
      // A box around the world has edges from -180 to 180, which are told by the sides that they join.
      const before = positions[isRing && i === 1 ? last - 1 : i - 2] ?? positions[i - 1];
      const after = positions[isRing && i === last ? 1 : i + 1] ?? position;
      const hasSides = before[0] === positions[i - 1][0] && after[0] === position[0];
      if (!(hasSides && Math.abs(step) === 360)) turns -= Math.round(step / 360);
    }
    return { position, turns };
  });
}

/** A ring that reaches a pole does not go round it, so any turn that it lacks is made there. */
function unrollRing(ring: Position[], isGeodesic: boolean): Vertex[] {
  const path = unroll(ring, isGeodesic, true);
  const turns = turnsOf(path);
  const pole = turns === 0 ? -1 : ring.findIndex(isPolar);
  if (pole < 0) return path;
  // The pole is a whole side of the map. The ring meets it above its neighbours, and runs along it.
  const cycle = [...ring.slice(pole, -1), ...ring.slice(0, pole)];
  const first = cycle.findIndex((position) => !isPolar(position));
  if (first < 0) return path;
  while (isPolar(cycle[cycle.length - 1])) cycle.pop();
  const open = unroll(cycle.slice(first), isGeodesic, false);
  const [start, end] = [open[0], open[open.length - 1]].map(({ position, turns }) => ({
    position: [position[0], ...ring[pole].slice(1)],
    turns,
  }));
  return [start, ...open, end, start];
}

function turnsOf(path: Vertex[]): number {
  return path[path.length - 1].turns - path[0].turns;
}

function isOnMap(path: Vertex[]): boolean {
  return path.every(({ position, turns }) => turns === 0 && Math.abs(position[0]) <= 180);
}

function hasInsideOnLeft(path: Vertex[]): boolean {
  // Eastward round a pole, the north is on the left, and is the smaller side if the mean sine is positive.
  const isRound = turnsOf(path) !== 0;
  const heightOf = ({ position: [, latitude] }: Vertex): number =>
    isRound ? Math.sin((latitude * Math.PI) / 180) : path[0].position[1] - latitude;
  let sum = 0;
  for (let i = 1; i < path.length; i++) {
    const [a, b] = [path[i - 1], path[i]];
    sum += (longitudeOf(b) - longitudeOf(a)) * (heightOf(a) + heightOf(b));
  }
  return sum > 0;
}

/** The edges that have a length, each divided where it passes from one sheet to the next. */
function edgesOf(path: Vertex[]): [Vertex, Vertex][] {
  const edges: [Vertex, Vertex][] = [];
  for (let i = 1; i < path.length; i++) {
    const [a, b] = [path[i - 1], path[i]];
    const [from, to] = [a, b].map(longitudeOf);
    if (from === to && a.position[1] === b.position[1]) continue;
    const way = Math.sign(to - from);
    let start = a;
    // The meridians between sheets are at 180 + 360 * turns.
    for (let turns = sheetOf(from) - (way < 0 ? 1 : 0); way * (to - 180 - 360 * turns) > 0;) {
      // From the west, so that two shapes that share the edge get the same point.
      const [west, east] = way > 0 ? [a, b] : [b, a];
      const share = (180 + 360 * turns - longitudeOf(west)) / Math.abs(to - from);
      const position = west.position.map((value, k) =>
        k === 0 ? 180 : value + share * ((east.position[k] ?? value) - value),
      );
      if (180 + 360 * turns !== from) edges.push([start, (start = { position, turns })]);
      turns += way;
    }
    edges.push([start, b]);
  }
  return edges;
}

/** Undefined for an edge along the antimeridian, which is on two sheets. */
function sheetOfEdge(a: Vertex, b: Vertex): number | undefined {
  const [from, to] = [a, b].map(longitudeOf);
  return from === to && (from + 180) % 360 === 0 ? undefined : sheetOf(Math.min(from, to));
}

/** Whole turns are summed first, so that a position that stays where it was keeps every digit. */
function onSheet({ position, turns }: Vertex, sheet: number): Position {
  if (turns === sheet && Math.abs(position[0]) <= 180) return position;
  const longitude = position[0] + 360 * (turns - sheet);
  return [Math.max(-180, Math.min(180, longitude)), ...position.slice(1)];
}

/** Adds the stretches of a ring from the rim to the rim. Edges along the rim are left to `joinArcs`. */
function addArcs(edges: [Vertex, Vertex][], arcs: Position[][]): void {
  const isOnRim = (vertex: Vertex): boolean => (longitudeOf(vertex) + 180) % 360 === 0;
  const first = edges.findIndex(([a]) => isOnRim(a));
  if (first < 0) return;
  for (const [a, b] of [...edges.slice(first), ...edges.slice(0, first)]) {
    const sheet = sheetOfEdge(a, b);
    if (sheet === undefined) continue;
    if (isOnRim(a)) arcs.push([onSheet(a, sheet)]);
    arcs[arcs.length - 1].push(onSheet(b, sheet));
  }
}

/**
 * Arcs have the inside on their left, so the rim leads counterclockwise from an end to the next start.
 * Null if it leads over a pole that the polygon does not hold, as it may for one that crosses itself.
 */
function joinArcs(arcs: Position[][], holdsPole: boolean): Position[][] | null {
  const terminals = arcs
    .flatMap((arc) => [terminalOf(arc, true), terminalOf(arc, false)])
    .sort(
      (a, b) =>
        a.side - b.side || a.along - b.along || a.slope - b.slope || +a.isStart - +b.isStart,
    );
  const starts = new Set(terminals.filter(({ isStart }) => isStart));
  const links = new Map<Position[], [end: Terminal, start: Terminal, wraps: boolean]>();
  terminals.forEach((end, i) => {
    if (end.isStart) return;
    let next = i;
    while (!starts.delete(terminals[next % terminals.length])) next++;
    links.set(end.arc, [end, terminals[next % terminals.length], next >= terminals.length]);
  });

  const rings: Position[][] = [];
  for (const first of arcs) {
    const ring: Position[] = [];
    const add = (position: Position): void => {
      const last = ring.at(-1);
      if (last?.[0] !== position[0] || last[1] !== position[1]) ring.push(position);
    };
    for (let arc = first, link; (link = links.get(arc)); arc = link[1].arc) {
      links.delete(arc);
      arc.forEach(add);
      const [end, start, wraps] = link;
      for (let side = end.side; side < start.side + (wraps ? 2 : 0); side++) {
        if (!holdsPole) return null;
        const [x, y] = side % 2 === 0 ? [180, 90] : [-180, -90];
        const heights = arc[arc.length - 1].slice(2);
        for (const longitude of [x, -x]) add([longitude, y, ...heights]);
      }
    }
    if (ring.length > 0) add(ring[0]);
    if (ring.length >= 4) rings.push([...ring.slice(0, -1), ring[0]]);
  }
  return rings;
}

function terminalOf(arc: Position[], isStart: boolean): Terminal {
  const [[x, y], inner] = isStart ? arc : arc.slice(-2).reverse();
  const way = x > 0 ? 1 : -1;
  const slope = Math.atan2(way * (inner[1] - y), Math.abs(inner[0] - x));
  return { arc, isStart, side: x > 0 ? 0 : 1, along: way * y, slope };
}
