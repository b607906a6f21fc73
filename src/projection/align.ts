// The direction that `align` turns to the x axis. It follows from the shape alone, so that a turned
// copy, or one whose ring starts elsewhere, ends up the same.
import { POINTS, SHELL } from '../geometry/flat.js';
import type { FlatGeometry } from '../geometry/flat.js';
import { TIE, smallestRectangles } from '../geometry/rectangles.js';
import type { Rectangle } from '../geometry/rectangles.js';

/** The most vertices that are visited to choose among the rectangles of a near-circle. */
const MAX_VISITS = 2 ** 17;
/** Reused from shape to shape. */
const scores: number[] = [];

/**
 * Of the smallest enclosing rectangles, the longest; of those and their half turns, the one with the
 * outline's weight furthest to the lower left; and of those, the one with the highest signature.
 * Null for a single point.
 */
export function findUpright(flat: FlatGeometry): Rectangle | null {
  const smallest = smallestRectangles(flat);
  if (smallest.length === 0) return null;
  const margin = TIE * smallest.reduce((most, { width }) => Math.max(most, width), 0);
  let turns: Rectangle[] = [];
  for (const rectangle of keepBest(smallest, ({ width }) => width, margin)) {
    const { cos, sin, width, height, x, y } = rectangle;
    turns.push(rectangle, { cos: -cos, sin: -sin, width, height, x, y });
    if (width - height > margin) continue;
    turns.push({ cos: -sin, sin: cos, width, height, x, y });
    turns.push({ cos: sin, sin: -cos, width, height, x, y });
  }

  const [cx, cy] = centreOfOutline(flat);
  // The factor keeps a shape that is symmetric about a diagonal from tying.
  const lowness = ({ cos, sin, x, y }: Rectangle): number =>
    (y - cy) * cos - (x - cx) * sin + 0.618 * ((x - cx) * cos + (y - cy) * sin);
  turns = keepBest(turns, lowness, margin);
  const most = Math.max(8, Math.floor(MAX_VISITS / flat.vertexCount));
  if (turns.length > most) turns = nearestToAnchor(flat, turns, cx, cy).slice(0, most);
  // Whatever still ties is symmetric, so no margin is needed: each turn gives the same encoding.
  return keepBest(turns, (turn) => signature(flat, turn), 0)[0];
}

function keepBest<T>(items: T[], score: (item: T) => number, margin: number): T[] {
  if (items.length === 1) return items;
  let best = -Infinity;
  for (let i = 0; i < items.length; i++) best = Math.max(best, (scores[i] = score(items[i])));
  const kept: T[] = [];
  for (let i = 0; i < items.length; i++) if (scores[i] >= best - margin) kept.push(items[i]);
  return kept;
}

/** The centroid of the lines and rings, or without any that of the vertices. */
function centreOfOutline({ xy, kinds, ends, pathCount, vertexCount }: FlatGeometry): number[] {
  let x = 0;
  let y = 0;
  let total = 0;
  for (let path = 0, start = 0; path < pathCount; start = ends[path++]) {
    for (let i = 2 * start + 2; kinds[path] !== POINTS && i < 2 * ends[path]; i += 2) {
      const dx = xy[i] - xy[i - 2];
      const dy = xy[i + 1] - xy[i - 1];
      const length = Math.sqrt(dx * dx + dy * dy);
      x += length * ((xy[i] + xy[i - 2]) / 2 - xy[0]);
      y += length * ((xy[i + 1] + xy[i - 1]) / 2 - xy[1]);
      total += length;
    }
  }
  if (total > 0) return [xy[0] + x / total, xy[1] + y / total];
  for (let i = 0; i < 2 * vertexCount; i += 2) {
    x += xy[i] - xy[0];
    y += xy[i + 1] - xy[1];
  }
  return [xy[0] + x / vertexCount, xy[1] + y / vertexCount];
}

/** A sum over the points and edges of a function with no symmetry, so that unlike shapes differ. */
function signature({ xy, kinds, ends, pathCount }: FlatGeometry, turn: Rectangle): number {
  const [cos, sin] = [turn.cos / turn.width, turn.sin / turn.width];
  const at = (px: number, py: number): number => {
    const x = (px - turn.x) * cos + (py - turn.y) * sin;
    const y = (py - turn.y) * cos - (px - turn.x) * sin;
    // A pole just outside the rectangle brings in moments of every order.
    return 1 / ((x - 0.213) ** 2 + (y - 0.547) ** 2);
  };
  let sum = 0;
  for (let path = 0, start = 0; path < pathCount; start = ends[path++]) {
    const kind = kinds[path];
    let part = 0;
    for (let i = 2 * start; i < 2 * ends[path]; i += 2) {
      const isFirst = i === 2 * start;
      // A ring's first vertex comes again at its end.
      if (!isFirst || kind < SHELL) part += at(xy[i], xy[i + 1]);
      if (!isFirst && kind !== POINTS) {
        part += 0.7 * at((xy[i] + xy[i - 2]) / 2, (xy[i + 1] + xy[i - 1]) / 2);
      }
    }
    sum += (1 + 0.29 * kind) * part;
  }
  return sum;
}

/** Sorts turns by how near they point to the vertex that is nearest the centre. */
function nearestToAnchor(
  { xy, vertexCount }: FlatGeometry,
  turns: Rectangle[],
  cx: number,
  cy: number,
): Rectangle[] {
  let [dx, dy, least] = [0, 0, Infinity];
  for (let i = 0; i < 2 * vertexCount; i += 2) {
    const distance = Math.hypot(xy[i] - cx, xy[i + 1] - cy);
    if (distance < least && distance > 1e-3 * turns[0].width) {
      [dx, dy, least] = [xy[i] - cx, xy[i + 1] - cy, distance];
    }
  }
  return turns.sort((a, b) => (b.cos - a.cos) * dx + (b.sin - a.sin) * dy);
}
