import { KERNEL_BASE64 } from './binary.generated.js';
import type { Plan } from './plan.js';

/** The exports of `assembly/index.ts`. Booleans cross as 0 and 1. */
interface Exports {
  memory: WebAssembly.Memory;
  box: WebAssembly.Global;
  header: WebAssembly.Global;
  heapBase(): number;
  configure(extent: number): void;
  forgetValues(): void;
  measureRow(
    at: number,
    n: number,
    chords: boolean,
    signed: boolean,
    reach: number,
    track: boolean,
  ): void;
  writeDistances(): void;
  writeProximities(rates: number, perPoint: boolean, floor: number, signed: boolean): void;
}

const PAGE = 65536;
/** For a sample, its edge, its share of the runs, and its share of one quad's lists. */
const BYTES_PER_SAMPLE = 12 + 32 + 11 + 6;
/** For padding, and for the lists at each level of the tree, which hold at most 128 items each. */
const SPARE_BYTES = 32768;

/** The one instance of the WebAssembly kernel, and the layout of its memory. */
class Machine {
  readonly exports: Exports;
  /** Views of the memory. They are replaced when it grows or when another plan is loaded. */
  floats!: Float32Array;
  values!: Float32Array;
  nearest!: Int32Array;
  box!: Int32Array;
  /** The addresses of the rates, and of the samples, which come last. */
  ratesAt = 0;
  samplesAt = 0;

  private plan!: Plan;
  private rates?: Float32Array;
  private valuesAt = 0;
  private nearestAt = 0;

  constructor() {
    const bytes = Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0));
    const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes));
    this.exports = instance.exports as unknown as Exports;
  }

  /** Loads a plan and rates, unless they are loaded, and makes room for a row of samples. */
  prepare(plan: Plan, rates: Float32Array, sampleCount: number): void {
    if (plan !== this.plan || rates !== this.rates) this.load(plan, rates);
    const bytes = sampleCount * BYTES_PER_SAMPLE + SPARE_BYTES;
    if (this.samplesAt + bytes > 4 * this.floats.length) this.reserve(this.samplesAt + bytes);
  }

  private load(plan: Plan, rates: Float32Array): void {
    let end = this.exports.heapBase();
    // Every array has a spare vector after it, for the quad that overshoots.
    const place = (bytes: number): number => {
      const start = end;
      end += 16 * Math.ceil(bytes / 16 + 1);
      return start;
    };
    const { xs, ys, quads, nodes, lineYs, lineStarts, lineXs, linePoints } = plan;
    const arrays = [xs, ys, quads, nodes, lineYs, lineStarts, lineXs, linePoints, rates];
    const addresses = arrays.map((array) => place(array.byteLength));
    const size = plan.columns * plan.rows;
    const scratch = [4, 4, 4, 1, 4].map((bytesEach) => place(bytesEach * size));
    [, this.nearestAt, this.valuesAt] = scratch;
    this.ratesAt = addresses.pop() as number;
    this.samplesAt = end;
    this.plan = plan;
    this.rates = rates;
    this.reserve(end);

    const bytes = new Uint8Array(this.exports.memory.buffer).fill(0, addresses[0], end);
    arrays.forEach((array, i) => {
      const source = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
      bytes.set(source, addresses[i] ?? this.ratesAt);
    });
    // The kernel's list of scanlines starts after the -Infinity.
    addresses[arrays.indexOf(lineYs)] += 4;
    const header = [plan.columns, plan.rows, lineYs.length - 2, ...addresses, ...scratch];
    new Int32Array(bytes.buffer, this.exports.header.value).set(header);
    this.exports.configure(plan.extent);
    this.exports.forgetValues();
  }

  private reserve(bytes: number): void {
    const { memory, box } = this.exports;
    const missing = bytes - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE) + 16);
    const size = this.plan.columns * this.plan.rows;
    this.floats = new Float32Array(memory.buffer);
    this.values = new Float32Array(memory.buffer, this.valuesAt, size);
    this.nearest = new Int32Array(memory.buffer, this.nearestAt, size);
    this.box = new Int32Array(memory.buffer, box.value, 4);
  }
}

let machine: Machine | undefined;

/** The kernel is compiled at first use, so that importing the package costs nothing. */
export function getMachine(): Machine {
  return (machine ??= new Machine());
}
