// Places and centres are flat lists of x, y and z.
import { BoxTree } from '../geometry/box-tree.js';

/** After a k-means++ start, later rounds move the centres very little. */
const ROUNDS = 8;

export interface Clusters {
  centres: Float64Array;
  /** Whether every place has a centre on it, so that there can be no more. */
  isComplete: boolean;
}

/** Up to `k` centres. Places within `tolerance` of each other count as one. */
export function kMeans(
  places: Float64Array,
  k: number,
  tolerance: number,
  random: () => number,
): Clusters {
  const owners = new Int32Array(places.length / 3);
  const { centres, isComplete } = seedCentres(places, k, tolerance, random, owners);
  for (let round = 0; !isComplete && round < ROUNDS; round++) {
    if (round > 0 && !assign(places, centres, owners)) break;
    moveToMeans(places, centres, owners);
  }
  return { centres, isComplete };
}

/** For each centre, the distances to its `k` nearest others, in ascending order. */
export function distancesToOthers(centres: Float64Array, k: number): number[][] {
  const count = centres.length / 3;
  const tree = new BoxTree(centres, count, 3);
  return Array.from({ length: count }, (_, own) => {
    const [x, y, z] = centres.subarray(3 * own);
    const squares: number[] = new Array(Math.min(k, count - 1)).fill(Infinity);
    const visit = (node: number): void => {
      if (node < tree.firstLeaf) {
        const [left, right] = [0, 1].map((side) => tree.squareTo(2 * node + side, x, y, z));
        const near = left <= right ? 2 * node : 2 * node + 1;
        visit(near);
        if (Math.max(left, right) < squares[squares.length - 1]) visit(near ^ 1);
        return;
      }
      for (let i = tree.starts[node]; i < tree.ends[node]; i++) {
        if (tree.order[i] === own) continue;
        const square = squareTo(centres, tree.order[i], x, y, z);
        let at = squares.length;
        while (at > 0 && squares[at - 1] > square) at--;
        if (at < squares.length) squares.copyWithin(at + 1, at)[at] = square;
      }
    };
    visit(1);
    return squares.map(Math.sqrt);
  });
}

/**
 * k-means++: each centre is a place, drawn in proportion to its squared distance from those before.
 * A tree keeps the sum and the greatest of these by node, so that a draw touches only what is near.
 */
function seedCentres(
  places: Float64Array,
  k: number,
  tolerance: number,
  random: () => number,
  owners: Int32Array,
): Clusters {
  const tree = new BoxTree(places, owners.length, 3);
  const { order, starts, ends, firstLeaf } = tree;
  const squares = new Float64Array(owners.length).fill(Infinity);
  const sums = new Float64Array(2 * firstLeaf);
  const greatest = new Float64Array(2 * firstLeaf).fill(Infinity);
  const centres = new Float64Array(3 * k);
  let count = 0;

  const claim = (node: number, x: number, y: number, z: number): void => {
    if (tree.squareTo(node, x, y, z) >= greatest[node]) return;
    if (node < firstLeaf) {
      claim(2 * node, x, y, z);
      claim(2 * node + 1, x, y, z);
      sums[node] = sums[2 * node] + sums[2 * node + 1];
      greatest[node] = Math.max(greatest[2 * node], greatest[2 * node + 1]);
      return;
    }
    sums[node] = greatest[node] = 0;
    for (let i = starts[node]; i < ends[node]; i++) {
      const square = squareTo(places, order[i], x, y, z);
      if (square < squares[i]) {
        squares[i] = square > tolerance * tolerance ? square : 0;
        owners[order[i]] = count;
      }
      sums[node] += squares[i];
      if (squares[i] > greatest[node]) greatest[node] = squares[i];
    }
  };
  const draw = (): number => {
    let node = 1;
    while (node < firstLeaf) node = 2 * node + (random() * sums[node] < sums[2 * node] ? 0 : 1);
    let chosen = starts[node];
    for (let i = chosen, left = random() * sums[node]; i < ends[node] && left >= 0; i++) {
      if (squares[i] > 0) chosen = i;
      left -= squares[i];
    }
    return order[chosen];
  };

  for (; count < k && greatest[1] > 0; count++) {
    const at = 3 * (count === 0 ? Math.floor(random() * owners.length) : draw());
    centres.set(places.subarray(at, at + 3), 3 * count);
    claim(1, places[at], places[at + 1], places[at + 2]);
  }
  return { centres: centres.subarray(0, 3 * count), isComplete: greatest[1] === 0 };
}

/** Gives each place to its nearest centre, and says whether any changed. */
function assign(places: Float64Array, centres: Float64Array, owners: Int32Array): boolean {
  const tree = new BoxTree(centres, centres.length / 3, 3);
  const { order, starts, ends, firstLeaf } = tree;
  const stack = new Int32Array(64);
  let changed = false;
  for (let place = 0; place < owners.length; place++) {
    const x = places[3 * place];
    const y = places[3 * place + 1];
    const z = places[3 * place + 2];
    // Its last centre is nearly always still the nearest, which prunes most of the tree.
    let best = squareTo(centres, owners[place], x, y, z);
    stack[0] = 1;
    for (let top = 1; top > 0;) {
      const node = stack[--top];
      if (node < firstLeaf) {
        if (tree.squareTo(2 * node, x, y, z) < best) stack[top++] = 2 * node;
        if (tree.squareTo(2 * node + 1, x, y, z) < best) stack[top++] = 2 * node + 1;
        continue;
      }
      for (let i = starts[node]; i < ends[node]; i++) {
        const square = squareTo(centres, order[i], x, y, z);
        if (square >= best) continue;
        best = square;
        owners[place] = order[i];
        changed = true;
      }
    }
  }
  return changed;
}

/** A centre that has lost all its places stays where it is. */
function moveToMeans(places: Float64Array, centres: Float64Array, owners: Int32Array): void {
  const shifts = new Float64Array(centres.length);
  const counts = new Int32Array(centres.length / 3);
  for (let place = 0; place < owners.length; place++) {
    const at = 3 * owners[place];
    counts[owners[place]]++;
    for (let axis = 0; axis < 3; axis++) {
      shifts[at + axis] += places[3 * place + axis] - centres[at + axis];
    }
  }
  for (let i = 0; i < centres.length; i++) centres[i] += shifts[i] / (counts[(i / 3) | 0] || 1);
}

function squareTo(list: Float64Array, i: number, x: number, y: number, z: number): number {
  const dx = list[3 * i] - x;
  const dy = list[3 * i + 1] - y;
  const dz = list[3 * i + 2] - z;
  return dx * dx + dy * dy + dz * dz;
}
