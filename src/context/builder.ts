import Flatbush from 'flatbush';
import { GeometryError, LimitError, OptionError, nameRow, show } from '../errors.js';
import { POINTS } from '../geometry/flat.js';
import type { FlatGeometry } from '../geometry/flat.js';
import { boundsOf } from '../geometry/region.js';
import { RowReader } from '../geometry/rows.js';
import { checkLonLat } from '../projection/projection.js';
import { LIMITS } from '../limits.js';
import { resolveMap } from '../options/around.js';
import type { MapOptions } from '../options/around.js';
import { boxAround, widen } from './boxes.js';
import { hashShape } from './equal.js';
import { FAN_BITS, Memory, RUN_BITS } from './store.js';
import type { SharedMap, Store } from './store.js';

const TYPE_GROUPS = ['line', 'point', 'polygon'];
/** By `PathKind`. */
const GROUP_OF_KIND = [1, 0, 2, 2];
/** The numbers that are noted for a path: its first vertex, kind, member, hash and group. */
const FIELDS = 5;

/** Takes a map's features one at a time, and keeps only their numbers. */
export class MapBuilder {
  private readonly options: Required<MapOptions>;
  private readonly reader: RowReader;
  /** Each group's number, in order of appearance. */
  private readonly numbers = new Map<string, number>();
  /** Those of the first feature, for the message if none has `by`. */
  private columns: string[] = [];
  private xy = new Float64Array(1024);
  private paths = new Int32Array(1024);
  private vertexCount = 0;
  private pathCount = 0;
  private rows = 0;
  private size = 0;
  private ungrouped = 0;

  constructor(options: MapOptions) {
    this.options = resolveMap(options);
    this.reader = new RowReader(this.options.lonLat ? [checkLonLat] : [], 'raise');
    if (this.options.by === null) TYPE_GROUPS.forEach((name, i) => this.numbers.set(name, i));
  }

  add(feature: unknown): void {
    const row = this.rows++;
    const name = this.groupOf(feature, row);
    if (name === '') return void this.ungrouped++;
    const flat = this.read(feature, row);
    if (!flat?.vertexCount) return;
    const group = name === null ? null : this.numberOf(name);
    const [first, member, hash] = [this.vertexCount, this.pathCount, hashShape(flat)];
    this.vertexCount += flat.vertexCount;
    if (this.vertexCount > LIMITS.verticesPerMap) {
      const message = `A map can have ${LIMITS.verticesPerMap} vertices. Divide it by area`;
      throw new LimitError('MAP_TOO_LARGE', message);
    }
    this.xy = withRoom(this.xy, 2 * this.vertexCount);
    this.xy.set(flat.xy.subarray(0, 2 * flat.vertexCount), 2 * first);
    for (let path = 0; path < flat.pathCount; path++) {
      const [kind, start] = [flat.kinds[path], flat.start(path)];
      // Each point has a box of its own.
      for (let i = start; i < (kind === POINTS ? flat.ends[path] : start + 1); i++) {
        this.paths = withRoom(this.paths, FIELDS * (this.pathCount + 1));
        const fields = [first + i, kind, member, hash, group ?? GROUP_OF_KIND[kind]];
        this.paths.set(fields, FIELDS * this.pathCount++);
      }
    }
    this.size++;
  }

  /** Whether there are features, and none has a value for `by`. */
  get lacksColumn(): boolean {
    return this.rows > 0 && this.ungrouped === this.rows;
  }

  finish(): SharedMap {
    const { by, lonLat } = this.options;
    const { pathCount, vertexCount, size, ungrouped } = this;
    if (this.lacksColumn) {
      const known = this.columns.map((name) => show(name)).join(', ') || 'none';
      const message = `No feature of the map has a value for ${show(by)}. The first has ${known}`;
      throw new OptionError('INVALID_OPTION', message);
    }
    const column = <T extends Uint8Array | Uint32Array | Int32Array>(
      array: T,
      field: number,
    ): T => {
      for (let i = 0; i < pathCount; i++) array[i] = this.paths[FIELDS * i + field];
      return array;
    };
    const xy = new Float64Array(new Memory(16 * vertexCount));
    xy.set(this.xy.subarray(0, xy.length));
    const store: Store = {
      xy,
      starts: column(new Uint32Array(new Memory(4 * pathCount + 4)), 0),
      kinds: column(new Uint8Array(new Memory(pathCount)), 1),
      members: column(new Uint32Array(new Memory(4 * pathCount)), 2),
      hashes: column(new Int32Array(new Memory(4 * pathCount)), 3),
      origin: lonLat ? [0, 0] : [this.xy[0], this.xy[1]],
      runs: [],
      indexes: [],
      bounds: vertexCount ? boxAround(xy, 0, vertexCount, false) : boundsOf([]),
    };
    store.starts[pathCount] = vertexCount;
    store.runs = boxRuns(store, lonLat);
    const groups = [...this.numbers.keys()].sort();
    const lists = groups.map((): number[] => []);
    for (let i = 0; i < pathCount; i++) lists[this.paths[FIELDS * i + 4]].push(i);
    store.indexes = groups.map((name) => index(store, lists[this.numberOf(name)], lonLat));
    return { by, lonLat, groups, size, ungrouped, store };
  }

  private read(feature: unknown, row: number): FlatGeometry | null {
    try {
      return this.reader.read(feature, row);
    } catch (error) {
      const { onInvalid } = this.options;
      if (!(error instanceof GeometryError)) throw error;
      error.message = `In the map: ${error.message}`;
      if (onInvalid === 'raise') throw error;
      if (onInvalid === 'warn') console.warn(`${error.message}. It is left out.`);
      return null;
    }
  }

  /** Null without `by`, and empty for a feature that has no value. */
  private groupOf(feature: unknown, row: number): string | null {
    const { by } = this.options;
    if (by === null) return null;
    const record = typeof feature === 'object' && !ArrayBuffer.isView(feature) ? feature : null;
    const { properties } = Object(record);
    const values = Object(properties === undefined ? record : properties);
    if (row === 0) this.columns = Object.keys(values).slice(0, 20);
    const value = (Object.hasOwn(values, by) ? values[by] : null) ?? '';
    if (typeof value !== 'object') return String(value);
    const message = `In the map: ${nameRow(row)}: ${show(by)} must be text, a number or a boolean`;
    throw new OptionError('INVALID_ARGUMENT', `${message}, got ${show(value)}`);
  }

  private numberOf(name: string): number {
    const { numbers } = this;
    if (!numbers.has(name) && numbers.size === LIMITS.groups) {
      const message =
        `A map can have ${LIMITS.groups} groups, and ${show(this.options.by)} has more values, ` +
        `such as ${show([...numbers.keys()])}. Group by a column with fewer`;
      throw new LimitError('TOO_MANY_GROUPS', message);
    }
    if (!numbers.has(name)) numbers.set(name, numbers.size);
    return numbers.get(name) as number;
  }
}

function withRoom<T extends Float64Array | Int32Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.ceil(1.5 * length));
  larger.set(array);
  return larger;
}

function boxRuns({ xy, starts, origin }: Store, lonLat: boolean): Float32Array[] {
  const levels: Float32Array[] = [];
  for (let path = 0; path + 1 < starts.length; path++) {
    const [first, last] = [starts[path], starts[path + 1] - 1];
    for (let level = 0, n = 1 << RUN_BITS; n <= last - first; level++, n <<= FAN_BITS) {
      const boxes = (levels[level] ??= new Float32Array(
        new Memory(16 * Math.ceil(xy.length / 2 / n)),
      ));
      for (let run = Math.ceil(first / n); (run + 1) * n <= last; run++) {
        boxes.set(widen(boxAround(xy, run * n, (run + 1) * n + 1, lonLat), origin), 4 * run);
      }
    }
  }
  return levels;
}

function index(store: Store, list: number[], lonLat: boolean): Store['indexes'][number] {
  if (list.length === 0) return null;
  const { xy, starts } = store;
  const paths = new Uint32Array(new Memory(4 * list.length));
  paths.set(list);
  const tree = new Flatbush(list.length, 16, Float32Array, Memory);
  for (const path of list) {
    tree.add(...widen(boxAround(xy, starts[path], starts[path + 1], lonLat), store.origin));
  }
  tree.finish();
  return { paths, tree: tree.data };
}
