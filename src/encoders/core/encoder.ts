import { FlatGeometry } from '../../geometry/flat.js';
import { listGeometries, packedOf } from '../../geometry/read.js';
import type { Geometries, Geometry } from '../../geometry/read.js';
import type { Region } from '../../geometry/region.js';
import { RowReader } from '../../geometry/rows.js';
import type { OnInvalid, Transform } from '../../geometry/rows.js';
import { unpack } from '../../geometry/unpack.js';
import type { RowFiller } from '../../kernels/kernel.js';
import { RowWriter } from '../../kernels/cpu/row.js';
import type { Row } from '../../kernels/cpu/row.js';
import { checkFit, noMap } from '../../options/around.js';
import type { AroundConfig } from '../../options/around.js';
import { checkOut, resolveThreads } from '../../options/into.js';
import type { EncodeAsyncOptions } from '../../options/into.js';
import { resolveBatch } from '../../options/batch.js';
import type { EncodeOptions } from '../../options/batch.js';
import type { PlaneConfig } from '../../options/plane.js';
import type { Sampling } from '../../samples/sampling.js';
import { samplerFor } from '../../samples/arc-sampler.js';
import type { Sampler } from '../../samples/sampler.js';
import { fieldOf } from '../../context/field.js';
import type { Leeway } from '../../context/field.js';
import type { GeoMap } from '../../context/map.js';
import { Surroundings } from '../../context/surround.js';
import { encodeOnThreads, fillRows } from '../../kernels/threads/batch.js';
import type { EncodingBatch } from '../../kernels/threads/batch.js';
import { countCores } from '../../kernels/threads/platform.js';
import { Encoding } from '../encoding.js';
import { gatherRows } from '../sparse.js';
import type { SparseBatch } from '../sparse.js';

/** Encodes the geometry of one row. */
export type RowEncoder = (flat: FlatGeometry, row: number) => Row;

/** Where an encoder reads values, from the window's origin, and how far from there it sees. */
export interface Reading {
  box: Region;
  reach: number;
  signed: boolean;
}

/** Copies each row from the kernel's own buffer. */
class CopyingFiller extends RowWriter implements RowFiller {
  constructor(
    private readonly encode: RowEncoder,
    private readonly size: number,
    out: Float32Array,
  ) {
    super(out);
  }

  add(flat: FlatGeometry, row: number): void {
    this.write(this.encode(flat, row), row * this.size);
  }

  finish(): void {}
}

/**
 * All of an encoder that needs no tfjs, which takes longer to load than a small file to encode. Rows
 * go through the CPU kernel one at a time, so nothing is padded and working memory follows the
 * largest shape, not the batch.
 */
export abstract class CoreEncoder<Config extends object = object> {
  /** The number of values in an encoding. */
  abstract readonly size: number;
  /** The grid's columns and rows. */
  abstract readonly nx: number;
  abstract readonly ny: number;
  /** Values for each reference point or tile, so that an encoding is `[ny, nx, channels]`. */
  abstract readonly channels: number;
  /** @internal */
  abstract readonly sampling: Sampling;
  /** @internal */
  map: GeoMap | null = null;

  protected constructor(
    protected readonly config: Config,
    map: unknown,
  ) {
    if (map) this.useMap(map as GeoMap);
  }

  /** The groups of the surroundings, which follow the geometry itself in that order. */
  get groups(): string[] {
    return [...(this.setting.groups ?? [])];
  }

  private get setting(): PlaneConfig & AroundConfig {
    return this.config as PlaneConfig;
  }

  /** Gives a map to an encoder with surroundings, or another map. A group that it lacks is zeros. */
  useMap(map: GeoMap): this {
    checkFit(map, this.setting);
    this.map = map;
    return this;
  }

  encode(geometry: Geometry, options: EncodeOptions = {}): Encoding {
    const { indices, values } = this.encodeBatchSparse([geometry], options);
    return new Encoding({ indices, values, size: this.size });
  }

  /** Gives the same values as `encodeBatch` without ever building the dense matrix. */
  encodeBatchSparse(geometries: Geometries, options: EncodeOptions = {}): SparseBatch {
    const list = listGeometries(geometries);
    return gatherRows(list.length, this.size, this.start(list, options));
  }

  /** Fills the start of `out` with the rows, one after another, and returns that part of it. */
  encodeInto(geometries: Geometries, out: Float32Array, options: EncodeOptions = {}): Float32Array {
    const list = listGeometries(geometries);
    const filled = checkOut(out, list.length, this.size);
    const { onInvalid } = resolveBatch(options, ['onInvalid']);
    fillRows(this.batchOf(list, onInvalid, false), filled, 0, Infinity);
    return filled;
  }

  /** The same in slices that let other tasks run, and for MPP on several threads. */
  async encodeIntoAsync(
    geometries: Geometries,
    out: Float32Array,
    options: EncodeAsyncOptions = {},
  ): Promise<Float32Array> {
    const list = listGeometries(geometries);
    const filled = checkOut(out, list.length, this.size);
    const { onInvalid } = resolveBatch(options, ['onInvalid', 'threads']);
    const batch = { ...this.batchOf(list, onInvalid, true), parts: this.threadParts() };
    await encodeOnThreads(batch, filled, resolveThreads(options.threads, countCores()));
    return filled;
  }

  /** The options with their defaults filled in, and a format version. `fromJSON` takes it back. */
  toJSON(): Config {
    return JSON.parse(JSON.stringify(this.config));
  }

  /** @internal Called once for each batch. */
  abstract rowEncoder(): RowEncoder;

  /** @internal Gives the function that encodes a row of samples, as a layer would. */
  abstract sampleEncoder(): (samples: Float32Array) => Row;

  /** @internal How to make samples that are kept, and may be changed as far as `leeway` says. */
  samplingFor(leeway: Leeway): Sampling {
    if (!this.setting.groups) return this.sampling;
    const transforms = [...this.sampling.transforms.slice(0, -1), this.surround(leeway)];
    return { ...this.sampling, transforms };
  }

  /** @internal Gives the function that takes a geometry as read to new samples of all its channels. */
  rowSampler(leeway: Leeway = {}): (flat: FlatGeometry, row: number) => Float32Array {
    const { transforms } = this.samplingFor(leeway);
    const sampler = this.makeSampler();
    const copy = new FlatGeometry();
    return (flat, row) => {
      const placed = transforms.reduce((each, transform) => transform(each), copy.copy(flat));
      sampler.length = 0;
      sampler.append(placed, row);
      return sampler.data.slice(0, sampler.length);
    };
  }

  /** @internal For samples that only this encoder's own kernel reads. */
  makeSampler(): Sampler {
    return samplerFor(this.sampling, this.sampling.spacing);
  }

  /** @internal Gives the function that encodes each row of a list. */
  start(list: readonly unknown[], options: EncodeOptions): (row: number) => Row {
    const { onInvalid } = resolveBatch(options, ['onInvalid']);
    const reader = new RowReader(this.sampling.transforms, onInvalid);
    const encode = this.rowEncoder();
    return (row) => encode(reader.read(list[row], row), row);
  }

  /** @internal Called once for each batch. Gives the function that starts to fill a matrix. */
  protected rowFiller(): (out: Float32Array) => RowFiller {
    const encode = this.rowEncoder();
    return (out) => new CopyingFiller(encode, this.size, out);
  }

  /** @internal */
  protected threadParts(): EncodingBatch['parts'] {
    return undefined;
  }

  /** @internal */
  protected abstract reading(): Reading;

  /** @internal The transform that takes a geometry to its window, along with its surroundings. */
  protected surround(leeway: Leeway | null): Transform {
    let made: Surroundings | undefined;
    return (flat, whole) => {
      const { map, setting } = this;
      if (!map) throw noMap(setting);
      if (made?.map !== map) {
        const { box, reach, signed } = this.reading();
        const window = this.sampling.bounds;
        const framing = { window, fits: false, align: setting.align ?? false };
        const field = fieldOf(window, box, reach, leeway ?? {});
        made = new Surroundings(map, this.groups, { framing, field, signed }, leeway !== null);
      }
      return made.place(flat, whole);
    };
  }

  /** With `copies`, the caller may change a list while the batch is under way. */
  private batchOf(list: readonly unknown[], onInvalid: OnInvalid, copies: boolean): EncodingBatch {
    const { transforms } = this.sampling;
    const packed = transforms.length === 0 ? packedOf(list) : null;
    const batch = { rows: list.length, size: this.size, packed, filler: this.rowFiller() };
    if (packed) {
      const flat = new FlatGeometry();
      return { ...batch, read: (row) => unpack(packed, row, flat) };
    }
    const reader = new RowReader(transforms, onInvalid);
    const rows = copies ? list.slice() : list;
    return { ...batch, read: (row) => reader.read(rows[row], row) };
  }
}
