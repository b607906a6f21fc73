import type { Heap } from './heap.js';

/** `m` by `k` times `k` by `n`. `assembly/multiply.ts` says how values are found. */
export interface Product {
  m: number;
  k: number;
  n: number;
  /** Lists of offsets, from `Heap.offsets`. */
  aRows: number;
  aColumns: number;
  cRows: number;
  /** Whether B is stored as `n` by `k`. */
  transposeB?: boolean;
  /** Whether to add to what C holds. */
  adds?: boolean;
}

/** The values in one packed block of B. */
const BLOCK = 256 * 128;
const CACHE_LINE = 64;

/** Returns a function of the addresses of A, B and C, which lasts until the kernel ends. */
export function planProduct(
  heap: Heap,
  { m, k, n, aRows, aColumns, cRows, transposeB = false, adds = false }: Product,
): (a: number, b: number, c: number) => void {
  const packed = CACHE_LINE * Math.ceil(heap.borrow(BLOCK + CACHE_LINE / 4) / CACHE_LINE);
  const [down, across] = transposeB ? [4, 4 * k] : [4 * n, 4];
  return (a, b, c) =>
    heap.run.multiply(m, k, n, a, aRows, aColumns, b, down, across, c, cRows, adds, packed);
}
