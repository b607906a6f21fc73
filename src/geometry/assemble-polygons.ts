// Sorts the rings of Esri's formats into polygons. Shells should run clockwise and holes the other
// way, but writers err, so what lies inside what decides, and the winding only settles doubts.
import Flatbush from 'flatbush';
import { boundsOf } from './region.js';
import type { Point, Region } from './region.js';

interface Ring {
  points: Point[];
  box: Region;
  area: number;
  isClockwise: boolean;
  /** Set for a hole. */
  shell?: Ring;
  edges?: Flatbush;
}

/** The edges of a ring that are tried against another. */
const PROBES = 9;
/** A ring with more vertices gets an index of its edges. */
const SMALL = 256;

/** Shells keep the file's order, and so do the holes of each. */
export function assemblePolygons(paths: Point[][]): Point[][][] {
  if (paths.length < 2) return paths.map((path) => [path]);
  const rings = paths.map(ringOf);
  const bySize = [...rings].sort((a, b) => b.area - a.area || +b.isClockwise - +a.isClockwise);
  const boxes = new Flatbush(rings.length);
  for (const { box } of bySize) boxes.add(...box);
  boxes.finish();
  bySize.forEach((ring, rank) => {
    const larger = boxes.search(...ring.box, (other) => other < rank).sort((a, b) => b - a);
    ring.shell = findShell(
      ring,
      larger.map((other) => bySize[other]),
    );
  });
  const polygons = new Map(
    rings.filter(({ shell }) => !shell).map((ring) => [ring, [ring.points]]),
  );
  for (const { shell, points } of rings) if (shell) polygons.get(shell)?.push(points);
  return [...polygons.values()];
}

/** `around` has the larger rings nearby, smallest first. */
function findShell(ring: Ring, around: Ring[]): Ring | undefined {
  let [crossed, most]: [Ring | undefined, number] = [undefined, 0];
  for (const other of around) {
    const share = shareInside(ring, other);
    const isOpposite = other.isClockwise !== ring.isClockwise;
    if (share === 1 || (share > 0.5 && isOpposite)) {
      // In a hole it is an island. Two clockwise rings are parts that overlap, as GDAL has it too.
      return other.shell || (ring.isClockwise && !isOpposite) ? undefined : other;
    }
    if (share > most && isOpposite && other.isClockwise && !other.shell)
      [crossed, most] = [other, share];
  }
  return crossed;
}

function ringOf(points: Point[]): Ring {
  const [x0, y0] = points[0];
  let twice = 0;
  for (let i = 2; i < points.length; i++)
    twice +=
      (points[i - 1][0] - x0) * (points[i][1] - y0) - (points[i][0] - x0) * (points[i - 1][1] - y0);
  return { points, box: boundsOf(points), area: Math.abs(twice), isClockwise: twice <= 0 };
}

/** Tries the middles of edges, since valid rings may touch at any number of vertices. */
function shareInside({ points }: Ring, other: Ring): number {
  let [inside, tried] = [0, 0];
  const count = Math.min(PROBES, points.length - 1);
  for (let probe = 0; probe < count; probe++) {
    const i = Math.floor((probe * (points.length - 1)) / count);
    const [[x0, y0], [x1, y1]] = [points[i], points[i + 1]];
    const side = x0 === x1 && y0 === y1 ? 0 : sideOf(other, (x0 + x1) / 2, (y0 + y1) / 2);
    if (side !== 0) tried++;
    if (side > 0) inside++;
  }
  return tried === 0 ? 1 : inside / tried;
}

/** 1 inside, -1 outside, and 0 on the ring. */
function sideOf(ring: Ring, x: number, y: number): number {
  const { points } = ring;
  const edges =
    points.length > SMALL
      ? (ring.edges ??= indexEdges(points)).search(x, y, Infinity, y)
      : points.keys();
  let side = -1;
  for (const i of edges) {
    const [[x0, y0], [x1, y1]] = [points[i], points[(i + 1) % points.length]];
    const turn = (x0 - x) * (y1 - y) - (x1 - x) * (y0 - y);
    if (turn === 0 && (x0 - x) * (x1 - x) <= 0 && (y0 - y) * (y1 - y) <= 0) return 0;
    if (y0 > y !== y1 > y && turn > 0 === y1 > y0) side = -side;
  }
  return side;
}

function indexEdges(points: Point[]): Flatbush {
  const index = new Flatbush(points.length);
  points.forEach((point, i) => index.add(...boundsOf([point, points[(i + 1) % points.length]])));
  index.finish();
  return index;
}
