import * as tf from '@tensorflow/tfjs';
import type { BackendWasm } from '@tensorflow/tfjs-backend-wasm';
import { LimitError } from '../../errors.js';
import { KERNEL_BASE64 } from './binary.generated.js';

/** The functions of `assembly/index.ts`, which describes their arguments. */
type Routine =
  | 'adam'
  | 'combine'
  | 'copyRows'
  | 'depthwise'
  | 'depthwiseGradient'
  | 'listOffsets'
  | 'masksToBooleans'
  | 'maxPoolGradient'
  | 'multiply'
  | 'reduce';
type Routines = Record<Routine, (...args: (number | boolean)[]) => void>;

/** A loop over float32 values. Its stride counts values. */
export type Loop = [count: number, stride: number];

interface Emscripten {
  _malloc(bytes: number): number;
  _free(at: number): void;
  HEAPF32: Float32Array;
  /** The memory is here with threads, and in `asm` without. */
  wasmMemory?: WebAssembly.Memory;
  asm: { memory: WebAssembly.Memory };
}

/** Our WebAssembly routines, running in the memory of a wasm backend, and what they allocate there. */
export class Heap {
  readonly run: Routines;
  private readonly wasm: Emscripten;
  private readonly borrowed: number[] = [];

  constructor(readonly backend: BackendWasm) {
    this.wasm = backend.wasm as unknown as Emscripten;
    const { wasmMemory, asm } = this.wasm;
    const memory = wasmMemory ?? asm.memory;
    const binary = atob(KERNEL_BASE64);
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    // With threads the memory is shared, and the flags of its import must say so.
    const memoryImport = '\x03env\x06memory\x02';
    if (wasmMemory) bytes[binary.indexOf(memoryImport) + memoryImport.length] |= 2;
    const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory } });
    this.run = instance.exports as Routines;
  }

  at(tensor: tf.TensorInfo): number {
    return this.backend.getMemoryOffset(tensor.dataId);
  }

  /** A tensor whose values are not set. */
  output(shape: number[], dtype: 'float32' | 'bool' = 'float32'): tf.TensorInfo {
    const size = Math.ceil(tf.util.sizeFromShape(shape) / (dtype === 'bool' ? 4 : 1));
    return this.backend.makeOutput(shape, dtype, this.allocate(size));
  }

  /** The address of room for `size` values, which lasts until the kernel ends. */
  borrow(size: number): number {
    const at = this.allocate(size);
    this.borrowed.push(at);
    return at;
  }

  /** Borrows room in which every value is the same. */
  filled(size: number, value: number): number {
    const at = this.borrow(size);
    this.fill(at, size, value);
    return at;
  }

  /** Lists, in borrowed room, the offsets that up to three nested loops visit. */
  offsets(...loops: Loop[]): number {
    while (loops.length < 3) loops.unshift([1, 0]);
    const [[n0, s0], [n1, s1], [n2, s2]] = loops;
    const at = this.borrow(n0 * n1 * n2);
    this.run.listOffsets(at, n0, 4 * s0, n1, 4 * s1, n2, 4 * s2);
    return at;
  }

  /** Lists, in borrowed room, the offsets of some rows of `width` values. */
  listed(rows: ArrayLike<number>, width: number): number {
    const at = this.borrow(rows.length);
    const offsets = new Uint32Array(this.wasm.HEAPF32.buffer, at, rows.length);
    for (let i = 0; i < rows.length; i++) offsets[i] = 4 * width * rows[i];
    return at;
  }

  fill(at: number, size: number, value: number): void {
    this.wasm.HEAPF32.fill(value, at / 4, at / 4 + size);
  }

  /** Runs a kernel, and frees what it borrowed. */
  scope<T>(kernel: () => T): T {
    const before = this.borrowed.length;
    try {
      return kernel();
    } finally {
      while (this.borrowed.length > before) this.wasm._free(this.borrowed.pop() as number);
    }
  }

  private allocate(size: number): number {
    // The allocator's addresses wrap around, unnoticed, if it grows past 4 GB.
    const mayFit = this.wasm.HEAPF32.length + size < 2 ** 30;
    const at = mayFit ? this.wasm._malloc(4 * size) >>> 0 : 0;
    if (at === 0) {
      const message = `The wasm backend has no room for ${size} more values. Use smaller batches`;
      throw new LimitError('BATCH_TOO_LARGE', message);
    }
    return at;
  }
}

const heaps = new WeakMap<BackendWasm, Heap>();

export function heapOf(backend: BackendWasm): Heap {
  let heap = heaps.get(backend);
  if (!heap) heaps.set(backend, (heap = new Heap(backend)));
  return heap;
}
