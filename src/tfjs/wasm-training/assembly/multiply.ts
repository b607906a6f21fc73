// AssemblyScript. One product of matrices serves dense layers, convolutions and their gradients,
// because it finds values through lists of offsets:
//
//   C[cRows[i] + 4j] += sum over k of A[aRows[i] + aColumns[k]] * B[k * bDown + j * bAcross]
//
// A transposed matrix swaps its two lists. The patches of an image are a matrix whose lists are the
// corners of the patches and the places within one, so they are never copied out.
import { put } from './vector';

/** B is packed a block at a time, to stay in the second cache. `../product.ts` makes room for it. */
const DEPTH: u32 = 256;
const WIDTH: u32 = 128;
/** The rows of A that meet one panel of B while that is in the first cache. */
const HEIGHT: u32 = 64;

/** Copies up to eight columns of B into a panel of 32 bytes a row. Other lanes are never stored. */
function pack(panel: usize, b: usize, down: u32, across: u32, depth: u32, width: u32): void {
  const end = panel + 32 * depth;
  if (across == 4 && width == 8) {
    for (; panel < end; panel += 32, b += down) {
      v128.store(panel, v128.load(b));
      v128.store(panel, v128.load(b, 16), 16);
    }
    return;
  }
  // Whatever was there might be subnormal, and slow to multiply.
  if (width < 8) memory.fill(panel, 0, 32 * depth);
  for (let j: u32 = 0; j < width; j++) {
    let from = b + j * across;
    for (let to = panel + 4 * j; to < end; to += 32, from += down) store<u32>(to, load<u32>(from));
  }
}

function finishRow(at: usize, left: v128, right: v128, room: usize, adds: bool): void {
  put(at, adds ? f32x4.add(left, v128.load(at)) : left, room);
  if (room > 16) put(at + 16, adds ? f32x4.add(right, v128.load(at, 16)) : right, room - 16);
}

/** The usual case, in a function short enough to be inlined. */
function finishWholeRow(at: usize, left: v128, right: v128, adds: bool): void {
  v128.store(at, adds ? f32x4.add(left, v128.load(at)) : left);
  v128.store(at, adds ? f32x4.add(right, v128.load(at, 16)) : right, 16);
}

/** Multiplies `height` rows of A by one panel, in tiles of four by eight that stay in registers. */
function multiplyPanel(
  a: usize,
  aRows: usize,
  aColumns: usize,
  panel: usize,
  c: usize,
  cRows: usize,
  height: i32,
  depth: u32,
  room: usize,
  adds: bool,
): void {
  const end = panel + 32 * depth;
  for (; height > 0; height -= 4, aRows += 16, cRows += 16) {
    const a0 = a + load<u32>(aRows);
    const a1 = height > 1 ? a + load<u32>(aRows, 4) : a0;
    const a2 = height > 2 ? a + load<u32>(aRows, 8) : a0;
    const a3 = height > 3 ? a + load<u32>(aRows, 12) : a0;
    let left0 = f32x4.splat(0);
    let left1 = left0;
    let left2 = left0;
    let left3 = left0;
    let right0 = left0;
    let right1 = left0;
    let right2 = left0;
    let right3 = left0;
    let column = aColumns;
    let b = panel;
    do {
      const k = load<u32>(column);
      const left = v128.load(b);
      const right = v128.load(b, 16);
      const x0 = v128.load32_splat(a0 + k);
      left0 = f32x4.add(left0, f32x4.mul(x0, left));
      right0 = f32x4.add(right0, f32x4.mul(x0, right));
      const x1 = v128.load32_splat(a1 + k);
      left1 = f32x4.add(left1, f32x4.mul(x1, left));
      right1 = f32x4.add(right1, f32x4.mul(x1, right));
      const x2 = v128.load32_splat(a2 + k);
      left2 = f32x4.add(left2, f32x4.mul(x2, left));
      right2 = f32x4.add(right2, f32x4.mul(x2, right));
      const x3 = v128.load32_splat(a3 + k);
      left3 = f32x4.add(left3, f32x4.mul(x3, left));
      right3 = f32x4.add(right3, f32x4.mul(x3, right));
      column += 4;
      b += 32;
    } while (b != end);
    if (height >= 4 && room >= 32) {
      finishWholeRow(c + load<u32>(cRows), left0, right0, adds);
      finishWholeRow(c + load<u32>(cRows, 4), left1, right1, adds);
      finishWholeRow(c + load<u32>(cRows, 8), left2, right2, adds);
      finishWholeRow(c + load<u32>(cRows, 12), left3, right3, adds);
      continue;
    }
    finishRow(c + load<u32>(cRows), left0, right0, room, adds);
    if (height > 1) finishRow(c + load<u32>(cRows, 4), left1, right1, room, adds);
    if (height > 2) finishRow(c + load<u32>(cRows, 8), left2, right2, room, adds);
    if (height > 3) finishRow(c + load<u32>(cRows, 12), left3, right3, room, adds);
  }
}

/** A is `m` by `k`, and B is `k` by `n`. C is overwritten unless `adds`, and then its rows may overlap. */
export function multiply(
  m: u32,
  k: u32,
  n: u32,
  a: usize,
  aRows: usize,
  aColumns: usize,
  b: usize,
  bDown: u32,
  bAcross: u32,
  c: usize,
  cRows: usize,
  adds: bool,
  packed: usize,
): void {
  for (let left: u32 = 0; left < n; left += WIDTH) {
    const width = min(WIDTH, n - left);
    for (let front: u32 = 0; front < k; front += DEPTH) {
      const depth = min(DEPTH, k - front);
      for (let j: u32 = 0; j < width; j += 8) {
        const from = b + front * bDown + (left + j) * bAcross;
        pack(packed + 4 * j * depth, from, bDown, bAcross, depth, min(8, width - j));
      }
      for (let top: u32 = 0; top < m; top += HEIGHT) {
        for (let j: u32 = 0; j < width; j += 8) {
          multiplyPanel(
            a,
            aRows + 4 * top,
            aColumns + 4 * front,
            packed + 4 * j * depth,
            c + 4 * (left + j),
            cRows + 4 * top,
            min(HEIGHT, m - top),
            depth,
            4 * (width - j),
            adds || front > 0,
          );
        }
      }
    }
  }
}
