import type { Position } from 'geojson';

type Edge = [from: Position, to: Position];

const keyOf = ([x, y]: Position): string => `${x} ${y}`;
const angleOf = ([x0, y0]: Position, [x1, y1]: Position): number => Math.atan2(y1 - y0, x1 - x0);

/**
 * The same outline as rings that do not touch themselves, each round one piece of the inside, which is on
 * their left. A hole that touched its shell at a vertex may, once it is cut open, part the shell in two.
 */
export function simpleRings(rings: Position[][]): Position[][] {
  const leaving = new Map<string, Edge[]>();
  const edges = rings.flatMap((ring) => ring.slice(1).map((to, i): Edge => [ring[i], to]));
  for (const edge of edges) {
    const key = keyOf(edge[0]);
    if (key === keyOf(edge[1])) continue;
    if (!leaving.get(key)?.push(edge)) leaving.set(key, [edge]);
  }
  const sharpestLeft = ([from, to]: Edge): Edge | undefined => {
    const back = angleOf(to, from);
    const sweep = (next: Edge): number =>
      (back - angleOf(...next) + 2 * Math.PI) % (2 * Math.PI) || 2 * Math.PI;
    return leaving.get(keyOf(to))?.reduce((a, b) => (sweep(b) < sweep(a) ? b : a));
  };

  const simple: Position[][] = [];
  const unused = new Set([...leaving.values()].flat());
  for (const first of unused) {
    const path = [first[0]];
    const places = new Map([[keyOf(first[0]), 0]]);
    for (
      let edge: Edge | undefined = first;
      edge && unused.delete(edge);
      edge = sharpestLeft(edge)
    ) {
      const key = keyOf(edge[1]);
      const place = places.get(key);
      if (place === undefined) {
        places.set(key, path.push(edge[1]) - 1);
        continue;
      }
      const loop = path.splice(place + 1);
      for (const position of loop) places.delete(keyOf(position));
      if (loop.length > 1) simple.push([path[place], ...loop, path[place]]);
    }
    // Only an outline that crosses itself leaves a path open. It is better left as it is.
    if (path.length > 1) return rings;
  }
  return simple;
}
