import { EARTH_RADIUS } from '../../geometry/sphere.js';
import type { Row } from '../cpu/row.js';
import { KERNEL_BASE64 } from './binary.generated.js';
import { layOut } from './layout.js';
import type { SphereLayout, SphereDecay } from './layout.js';

/** The exports of `assembly/index.ts`. */
interface Exports {
  memory: WebAssembly.Memory;
  heapBase(): number;
  configure(...header: number[]): void;
  encodeRow(count: number): void;
}

const PAGE = 65536;
/** For a sample, its arc, its share of the tree, and a ring that it may start. */
const BYTES_PER_SAMPLE = 12 + 48 + 8 + 24;
const SPARE_BYTES = 64;
/** No more numbers than this are copied more quickly by a loop than by a call. */
const SHORT_ROW = 48;

/** This thread's one instance, which is compiled at first use, and the layout in its memory. */
let instance: Exports | undefined;
let loaded: SphereLayout | undefined;

/** Runs the WebAssembly kernel on a row of samples, to give MPP values or, with no decay, metres. */
export class SphereKernel {
  private readonly layout: SphereLayout;
  private readonly row: Row;
  private samples = new Float32Array(0);
  /** The most numbers in a row that there is room for. */
  private room = 0;

  /** `points` are unit vectors: x, y, z, … */
  constructor(
    points: Float32Array,
    private readonly decay: SphereDecay | null,
  ) {
    this.layout = layOut(points, decay);
    const size = (points.length / 3) * (decay?.scales ?? 1);
    this.row = { values: this.samples, columns: size, box: Int32Array.of(0, 0, size, 1) };
  }

  /** Takes the first `length` numbers of `row`. The result holds until any sphere's kernel runs. */
  run(row: Float32Array, length: number = row.length): Row {
    const exports = (instance ??= instantiate());
    if (loaded !== this.layout || length > this.room) this.load(exports, length);
    const { samples } = this;
    if (length > SHORT_ROW) samples.set(row.subarray(0, length));
    else for (let i = 0; i < length; i++) samples[i] = row[i];
    exports.encodeRow(length / 3);
    return this.row;
  }

  private load({ memory, heapBase, configure }: Exports, length: number): void {
    const { layout, decay, row } = this;
    const { groupCount } = layout;
    const inputs = [layout.quads, layout.groups, layout.rates];
    const [held, found, measures] = [256, 64, 256].map((bytes) => bytes * groupCount);
    const sizes = [
      ...inputs.map((each) => each.byteLength),
      held,
      found,
      measures,
      4 * row.columns,
    ];
    const starts = [heapBase()];
    sizes.forEach((bytes, i) => starts.push(starts[i] + 16 * Math.ceil(bytes / 16)));
    const [result, samples] = starts.slice(-2);

    loaded = undefined;
    const needed = samples + (length / 3) * BYTES_PER_SAMPLE + SPARE_BYTES;
    const missing = needed - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE) + 16);
    const { buffer } = memory;
    inputs.forEach((array, i) => new Float32Array(buffer, starts[i]).set(array));
    const [scales, floor] = [decay?.scales ?? 0, decay?.floor ?? 0];
    configure(groupCount, scales, floor, EARTH_RADIUS, 4 * row.columns, ...starts);
    this.room = 3 * Math.floor((buffer.byteLength - samples - SPARE_BYTES) / BYTES_PER_SAMPLE);
    this.samples = new Float32Array(buffer, samples);
    row.values = new Float32Array(buffer, result, row.columns);
    loaded = layout;
  }
}

function instantiate(): Exports {
  const bytes = Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0));
  return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as Exports;
}
