import { KERNEL_BASE64 } from './binary.generated.js';

/** The functions of `assembly/index.ts`, which describes their arguments. */
type Routine =
  | 'activate'
  | 'activateGradient'
  | 'adam'
  | 'copyRows'
  | 'multiply'
  | 'pool'
  | 'poolGradient'
  | 'rescale'
  | 'sparseGradient'
  | 'sparseProduct';

/** A matrix whose value at row i and column j is at `at + rows[i] + columns[j]`. */
export interface Matrix {
  at: number;
  /** The addresses of lists from `offsets`. */
  rows: number;
  columns: number;
}

const [PAGE, CACHE_LINE] = [65536, 64];
/** The values in one packed block of `multiply`. */
const BLOCK = 256 * 128;

let compiled: WebAssembly.Module | undefined;
/** WebAssembly memory is freed late, so the last one that was released is used again. */
let spare: Arena | undefined;

/** The WebAssembly routines of one network, and the memory that they work in. */
export class Arena {
  readonly run: Record<Routine, (...args: (number | boolean)[]) => void>;
  floats = new Float32Array(0);
  integers = new Int32Array(0);
  private readonly memory = new WebAssembly.Memory({ initial: 1, maximum: 65536 });
  private end = CACHE_LINE;
  private readonly packed = this.take(BLOCK);

  private constructor() {
    compiled ??= new WebAssembly.Module(
      Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0)),
    );
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory: this.memory } });
    this.run = exports as Arena['run'];
  }

  static open(): Arena {
    const arena = spare ?? new Arena();
    spare = undefined;
    return arena;
  }

  static release(arena: Arena): void {
    arena.end = arena.packed + 4 * BLOCK;
    spare = arena;
  }

  /** The address of `size` zeros, with room for a last vector that overshoots. */
  take(size: number): number {
    const at = this.end;
    this.end += CACHE_LINE * Math.ceil((4 * size + 16) / CACHE_LINE);
    const missing = this.end - this.memory.buffer.byteLength;
    if (missing > 0) {
      this.memory.grow(Math.ceil(missing / PAGE));
      this.floats = new Float32Array(this.memory.buffer);
      this.integers = new Int32Array(this.memory.buffer);
    }
    this.floats.fill(0, at / 4, this.end / 4);
    return at;
  }

  /** It holds until the next `take`. */
  view(at: number, size: number): Float32Array {
    return this.floats.subarray(at / 4, at / 4 + size);
  }

  /** Lists the offsets that nested loops visit. Strides count values. */
  offsets(...loops: [count: number, stride: number][]): number {
    const list = loops.reduce(
      (outer, [count, stride]) =>
        Int32Array.from(
          { length: outer.length * count },
          (_, i) => outer[Math.floor(i / count)] + 4 * stride * (i % count),
        ),
      Int32Array.of(0),
    );
    const at = this.take(list.length);
    this.integers.set(list, at / 4);
    return at;
  }

  /** A matrix that is stored row after row. */
  matrix(at: number, height: number, width: number): Matrix {
    return { at, rows: this.offsets([height, width]), columns: this.offsets([width, 1]) };
  }

  /** `c = a × b`, or `c += a × b`. A is `m` by `k`. B is stored row after row, perhaps transposed. */
  multiply(
    [m, k, n]: [number, number, number],
    a: Matrix,
    b: { at: number; isTransposed?: boolean },
    c: Omit<Matrix, 'columns'>,
    adds: boolean,
  ): void {
    const [down, across] = b.isTransposed ? [4, 4 * k] : [4 * n, 4];
    const { packed, run } = this;
    run.multiply(m, k, n, a.at, a.rows, a.columns, b.at, down, across, c.at, c.rows, adds, packed);
  }
}

export function transposed({ at, rows, columns }: Matrix): Matrix {
  return { at, rows: columns, columns: rows };
}
