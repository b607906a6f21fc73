import { KERNEL_BASE64 } from './binary.generated.js';
import type { Header } from './binary.generated.js';
import { compileModule, setHeader } from './instance.js';
import type { KernelExports } from './instance.js';
import type { Plan } from './plan.js';

/** The exports of `assembly/index.ts`. Booleans cross as 0 and 1. */
interface Exports extends KernelExports {
  resultBox: WebAssembly.Global;
  configure(): void;
  measureRow(count: number, track: boolean): void;
}

/** All that the kernel needs but the samples. It never changes once it is made. */
export interface KernelTask {
  plan: Plan;
  chords: boolean;
  signed: boolean;
  /** See `reachOf`. */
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

const PAGE = 65536;
/** For a sample, its edge, its share of the runs, and its share of one quad's lists. */
const BYTES_PER_SAMPLE = 12 + 32 + 11 + 6;
/** For padding, and for the lists at each level of the tree, which hold at most 128 items each. */
const SPARE_BYTES = 65536;
/** No more numbers than this are copied more quickly by a loop than by a call. */
const SHORT_ROW = 48;

/** An instance of the WebAssembly kernel. A thread has one. */
export class Machine {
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
  private header!: Header;

  constructor(readonly module: WebAssembly.Module) {
    this.exports = new WebAssembly.Instance(module).exports as unknown as Exports;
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

  private load(task: KernelTask, length: number): void {
    const { exports } = this;
    const { plan, chords, signed, reach, floor, layers, scales, perPoint, rates } = task;
    const { columns, rows, extent, stepX, stepY, order } = plan;
    const size = columns * rows;
    const arrays: [address: number, array: Float32Array | Int32Array][] = [];
    let end = exports.heapBase();
    // Every array has spare vectors after it, for the quads that overshoot.
    const place = (bytes: number): number => {
      const start = end;
      end += 16 * Math.ceil(bytes / 16 + 5);
      return start;
    };
    const copy = (array: Float32Array | Int32Array): number => {
      arrays.push([end, array]);
      return place(array.byteLength);
    };
    const values = place(4 * size);
    this.task = undefined;
    this.header = {
      ...{ columns, rows, extent, stepX, stepY, lineCount: plan.lineYs.length - 2 },
      ...{ chords, signed, reach, floor, layers, scales, perPoint, values },
      xs: copy(plan.xs),
      ys: copy(plan.ys),
      quads: copy(plan.quads),
      nodes: copy(plan.nodes),
      lineYs: copy(plan.lineYs) + 4,
      lineStarts: copy(plan.lineStarts),
      lineXs: copy(plan.lineXs),
      linePoints: copy(plan.linePoints),
      order: order ? copy(order) : 0,
      rates: copy(rates),
      squares: place(4 * size),
      nearest: place(4 * size),
      result: order || layers * scales > 1 ? place(4 * size * layers * scales) : values,
      toggles: place(size / 8),
      holes: place(size / 8),
      insides: place(size / 8),
      samples: end,
    };
    this.reserve(task, length);
    const bytes = new Uint8Array(exports.memory.buffer).fill(0, exports.heapBase(), end);
    for (const [address, array] of arrays) {
      bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), address);
    }
    setHeader(exports, this.header);
    exports.configure();
    this.task = task;
  }

  private reserve({ plan, layers, scales }: KernelTask, length: number): void {
    const { memory, resultBox } = this.exports;
    const { values, nearest, result, samples } = this.header;
    const needed = samples + (length / 3) * BYTES_PER_SAMPLE + SPARE_BYTES;
    const missing = needed - memory.buffer.byteLength;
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
  return (machine ??= new Machine(compileModule(KERNEL_BASE64)));
}
