import { KERNEL_BASE64 } from './binary.generated.js';
import type { Plan } from './plan.js';

/** The exports of `assembly/index.ts`. Booleans cross as 0 and 1. */
interface Exports {
  memory: WebAssembly.Memory;
  resultBox: WebAssembly.Global;
  header: WebAssembly.Global;
  heapBase(): number;
  configure(): void;
  encodeRow(count: number): void;
  measureRow(count: number, track: boolean): void;
}

/** All that the kernel needs but the samples. It never changes once it is made. */
export interface KernelTask {
  plan: Plan;
  chords: boolean;
  signed: boolean;
  /** No reference point further than this from the shape can exceed the floor. */
  reach: number;
  floor: number;
  layers: number;
  scales: number;
  perPoint: boolean;
  /**
   * -1 / (scale * ln 2), channel after channel: with `perPoint` one for each place in the plan's
   * layout, or else one four times.
   */
  rates: Float32Array;
}

/** Where a task's arrays are. */
export interface MemoryLayout {
  /** What the kernel's `configure` reads. */
  header: number[];
  /** The arrays to copy in. All else before the samples starts as zero. */
  arrays: [address: number, array: Float32Array | Int32Array][];
  nearest: number;
  values: number;
  result: number;
  samples: number;
}

const PAGE = 65536;
/** For a sample, its edge, its share of the runs, and its share of one quad's lists. */
const BYTES_PER_SAMPLE = 12 + 32 + 11 + 6;
/** For padding, and for the lists at each level of the tree, which hold at most 128 items each. */
const SPARE_BYTES = 65536;
/** No more numbers than this are copied more quickly by a loop than by a call. */
const SHORT_ROW = 48;

/** The bytes that a row needs from the samples' address on. */
export function bytesForRow(length: number): number {
  return (length / 3) * BYTES_PER_SAMPLE + SPARE_BYTES;
}

/** This thread's one instance of the WebAssembly kernel. */
export class Machine {
  readonly module: WebAssembly.Module;
  readonly exports: Exports;
  /** Views of the memory. They are replaced when it grows or when another task is loaded. */
  values!: Float32Array;
  nearest!: Int32Array;
  result!: Float32Array;
  box!: Int32Array;
  private samples!: Float32Array;
  /** The most numbers in a row that there is room for. */
  private room = 0;
  private task?: KernelTask;
  private layout!: MemoryLayout;

  constructor() {
    const bytes = Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0));
    this.module = new WebAssembly.Module(bytes);
    this.exports = new WebAssembly.Instance(this.module).exports as unknown as Exports;
  }

  /** Loads a task, unless it is loaded, and the first `length` numbers of a row of samples. */
  take(task: KernelTask, row: Float32Array, length: number): void {
    if (task !== this.task) this.load(task, length);
    else if (length > this.room) this.reserve(task, length);
    const { samples } = this;
    if (length === row.length) samples.set(row);
    else if (length > SHORT_ROW) samples.set(row.subarray(0, length));
    else for (let i = 0; i < length; i++) samples[i] = row[i];
  }

  layOut(task: KernelTask): MemoryLayout {
    const { plan, chords, signed, reach, floor, layers, scales, perPoint, rates } = task;
    let end = this.exports.heapBase();
    // Every array has spare vectors after it, for the quads that overshoot.
    const place = (bytes: number): number => {
      const start = end;
      end += 16 * Math.ceil(bytes / 16 + 5);
      return start;
    };
    const arrays: MemoryLayout['arrays'] = [];
    const { xs, ys, quads, nodes, lineYs, lineStarts, lineXs, linePoints, order } = plan;
    const inputs = [xs, ys, quads, nodes, lineYs, lineStarts, lineXs, linePoints, order, rates];
    const addresses = inputs.map((array) => {
      if (array) arrays.push([end, array]);
      return array ? place(array.byteLength) : 0;
    });
    const size = plan.columns * plan.rows;
    const [squares, nearest, values] = [4, 4, 4].map((bytes) => place(bytes * size));
    const result = order || layers * scales > 1 ? place(4 * size * layers * scales) : values;
    const bits = [size, size, size].map((count) => place(count / 8));
    const header = [
      [plan.columns, plan.rows, plan.extent, plan.stepX, plan.stepY, lineYs.length - 2],
      [+chords, +signed, reach, floor, layers, scales, +perPoint],
      [...addresses, squares, nearest, values, result, ...bits, end],
    ].flat();
    return { header, arrays, nearest, values, result, samples: end };
  }

  private load(task: KernelTask, length: number): void {
    this.task = undefined;
    const { header, arrays, samples } = (this.layout = this.layOut(task));
    this.reserve(task, length);
    const { buffer } = this.exports.memory;
    const bytes = new Uint8Array(buffer).fill(0, this.exports.heapBase(), samples);
    for (const [address, array] of arrays) {
      bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), address);
    }
    new Float64Array(buffer, this.exports.header.value, header.length).set(header);
    this.exports.configure();
    this.task = task;
  }

  private reserve({ plan, layers, scales }: KernelTask, length: number): void {
    const { memory, resultBox } = this.exports;
    const { values, nearest, result, samples } = this.layout;
    const missing = samples + bytesForRow(length) - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE) + 16);
    const { buffer } = memory;
    const size = plan.columns * plan.rows;
    this.room = 3 * Math.floor((buffer.byteLength - samples - SPARE_BYTES) / BYTES_PER_SAMPLE);
    this.samples = new Float32Array(buffer, samples);
    this.values = new Float32Array(buffer, values, size);
    this.nearest = new Int32Array(buffer, nearest, size);
    this.result = new Float32Array(buffer, result, size * layers * scales);
    this.box = new Int32Array(buffer, resultBox.value, 4);
  }
}

let machine: Machine | undefined;

/** The kernel is compiled at first use, so that importing the package costs nothing. */
export function getMachine(): Machine {
  return (machine ??= new Machine());
}
