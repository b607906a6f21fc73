import { EARTH_RADIUS } from '../../geometry/sphere.js';
import { compileModule, setHeader } from '../cpu/instance.js';
import type { KernelExports } from '../cpu/instance.js';
import type { Row } from '../cpu/row.js';
import type { Decay } from '../decay.js';
import type { Kernel } from '../kernel.js';
import { KERNEL_BASE64 } from './binary.generated.js';
import type { Header } from './binary.generated.js';
import { layOut } from './layout.js';
import type { SphereLayout } from './layout.js';

const PAGE = 65536;
/** For a sample, its arc, its share of the tree, and a ring that it may start. */
const BYTES_PER_SAMPLE = 12 + 48 + 8 + 24;
const SPARE_BYTES = 64;
/** No more numbers than this are copied more quickly by a loop than by a call. */
const SHORT_ROW = 48;

/** This thread's one instance, which is compiled at first use, and the layout in its memory. */
let instance: KernelExports | undefined;
let loaded: SphereLayout | undefined;

/** Runs the WebAssembly kernel on a row of samples, to give MPP values or, with no decay, metres. */
export class SphereKernel implements Kernel {
  private readonly layout: SphereLayout;
  private readonly row: Row;
  private samples = new Float32Array(0);
  /** The most numbers in a row that there is room for. */
  private room = 0;

  /** `points` are unit vectors: x, y, z, … */
  constructor(
    points: Float32Array,
    private readonly decay: Decay | null,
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

  private load(exports: KernelExports, length: number): void {
    const { layout, decay, row } = this;
    const { groupCount } = layout;
    const { memory } = exports;
    let end = exports.heapBase();
    const place = (bytes: number): number => {
      const start = end;
      end += 16 * Math.ceil(bytes / 16);
      return start;
    };
    const header: Header = {
      groupCount,
      scales: decay?.scales ?? 0,
      floor: decay?.floor ?? 0,
      radius: EARTH_RADIUS,
      quads: place(layout.quads.byteLength),
      groups: place(layout.groups.byteLength),
      rates: place(layout.rates.byteLength),
      held: place(256 * groupCount),
      found: place(64 * groupCount),
      measures: place(256 * groupCount),
      result: place(4 * row.columns),
      resultBytes: 4 * row.columns,
      samples: end,
    };
    const { result, samples } = header;

    loaded = undefined;
    const needed = samples + (length / 3) * BYTES_PER_SAMPLE + SPARE_BYTES;
    const missing = needed - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE) + 16);
    const { buffer } = memory;
    for (const name of ['quads', 'groups', 'rates'] as const) {
      new Float32Array(buffer, header[name]).set(layout[name]);
    }
    setHeader(exports, header);
    this.room = 3 * Math.floor((buffer.byteLength - samples - SPARE_BYTES) / BYTES_PER_SAMPLE);
    this.samples = new Float32Array(buffer, samples);
    row.values = new Float32Array(buffer, result, row.columns);
    loaded = layout;
  }
}

function instantiate(): KernelExports {
  return new WebAssembly.Instance(compileModule(KERNEL_BASE64)).exports as unknown as KernelExports;
}
