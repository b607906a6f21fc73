// PROJ's C interface (https://proj.org/development/reference/functions.html), in WebAssembly. It sees
// no file but its database, which is in memory, and has no way to the network.
import { brotliDecompressSync } from 'node:zlib';
import type { Point } from '../../geometry/region.js';
import generated from './generated.cjs';

/** What is used of Emscripten's module. The C functions have an underscore before their names. */
interface Emscripten {
  [name: `_${string}`]: (...values: number[]) => number;
  FS: { writeFile(path: string, bytes: Uint8Array, options: { canOwn: true }): void };
  HEAPF64: Float64Array;
  stackSave(): number;
  stackRestore(top: number): void;
  getValue(address: number, type: '*' | 'double'): number;
  stringToNewUTF8(text: string): number;
  UTF8ToString(address: number): string;
}

/** A system, an operation or a list in PROJ's memory. It is freed once nothing refers to it. */
export interface Handle {
  readonly address: number;
}

/** Stand for a pointer through which a function gives a number or a string. */
export const [NUMBER, TEXT] = [Symbol('number'), Symbol('text')];

type Argument = Handle | string | number | symbol;

/** Values of PJ_WKT_TYPE. */
const WKT_TYPES = { 'OGC 2': 2, 'OGC 1': 4, Esri: 5 };
/** Where PROJ looks for its database. */
const DATABASE = '/proj.db';
/** In bytes: a PJ_COORD is four doubles. */
const [DOUBLE, COORDINATE, MAX_RESULTS] = [8, 32, 8];

class Proj {
  /** The first argument of most functions. */
  readonly context: number;
  private readonly module: Emscripten;
  private readonly coordinate: number;
  private readonly results: number;
  private readonly unused = new FinalizationRegistry<[destroy: string, address: number]>(
    ([destroy, address]) => this.call(destroy, address),
  );

  constructor() {
    const { start, binary, database } = generated.proj();
    const unpack = (text: string): Buffer<ArrayBuffer> =>
      brotliDecompressSync(Buffer.from(text, 'base64'), { chunkSize: 2 ** 24 });
    this.module = start({
      instantiateWasm: (imports: WebAssembly.Imports) =>
        new WebAssembly.Instance(new WebAssembly.Module(unpack(binary)), imports),
      printErr: () => {},
    }) as Emscripten;
    this.module.FS.writeFile(DATABASE, unpack(database), { canOwn: true });
    this.coordinate = this.module._malloc(COORDINATE);
    this.results = this.module._malloc(DOUBLE * MAX_RESULTS);
    this.context = this.call('context_create');
    this.openDatabase();
  }

  /** Calls `proj_NAME`. Gives 0 if it fails. */
  call(name: string, ...args: Argument[]): number {
    const { module } = this;
    let count = 0;
    const values = args.map((arg) => {
      if (typeof arg === 'symbol') return this.results + DOUBLE * count++;
      if (typeof arg === 'string') return module.stringToNewUTF8(arg);
      return typeof arg === 'number' ? arg : arg.address;
    });
    const top = module.stackSave();
    try {
      return module[`_proj_${name}`](...values);
    } catch (error) {
      if (!('excPtr' in Object(error))) throw error;
      // This build cannot catch its own exceptions, so the stack and the database are as it left them.
      module.stackRestore(top);
      if (process.env.DBG) console.log('THROW', name, String((error as Error).message).slice(0,70));
      this.openDatabase();
      return 0;
    } finally {
      args.forEach((arg, i) => typeof arg === 'string' && module._free(values[i]));
    }
  }

  /** Calls a function that takes the context and makes an object. */
  make(name: string, ...args: Argument[]): Handle | null {
    return this.own(this.call(name, this.context, ...args), 'destroy');
  }

  /** Calls a function that gives a string. */
  text(name: string, ...args: Argument[]): string | null {
    const address = this.call(name, ...args);
    return address ? this.module.UTF8ToString(address) : null;
  }

  /** Calls a function that takes the context, and gives what it wrote at each `NUMBER` and `TEXT`. */
  read<T extends (number | string)[]>(name: string, ...args: Argument[]): T | null {
    if (!this.call(name, this.context, ...args)) return null;
    const { getValue, UTF8ToString } = this.module;
    return args
      .filter((arg) => typeof arg === 'symbol')
      .map((kind, i) => {
        const address = this.results + DOUBLE * i;
        return kind === TEXT ? UTF8ToString(getValue(address, '*')) : getValue(address, 'double');
      }) as T;
  }

  own(address: number, destroy: string): Handle | null {
    if (!address) return null;
    const handle = { address };
    this.unused.register(handle, [destroy, address]);
    return handle;
  }

  fromRegistry(authority: string, code: string): Handle | null {
    const PJ_CATEGORY_CRS = 3;
    return this.make('create_from_database', authority, code, PJ_CATEGORY_CRS, 0, 0);
  }

  /** Whether two systems, or two datums, differ in nothing that matters to coordinates. */
  isEquivalent(a: Handle, b: Handle): boolean {
    const PJ_COMP_EQUIVALENT = 1;
    return this.call('is_equivalent_to_with_ctx', this.context, a, b, PJ_COMP_EQUIVALENT) === 1;
  }

  /** On one line. Null if the dialect cannot state it. */
  asWkt(system: Handle, dialect: keyof typeof WKT_TYPES): string | null {
    const text = this.text('as_wkt', this.context, system, WKT_TYPES[dialect], 0);
    return text && text.replace(/\n */g, '');
  }

  asProjString(object: Handle): string | null {
    return this.text('as_proj_string', this.context, object, 0, 0);
  }

  /** `direction` is 1, or -1 for the inverse. What the operation cannot take comes out infinite. */
  transform(operation: Handle, direction: 1 | -1, point: Point): Point {
    const at = this.put(point);
    this.module._proj_trans_array(operation.address, direction, 1, this.coordinate);
    const heap = this.module.HEAPF64;
    return [heap[at], heap[at + 1]];
  }

  /** The index of the operation that PROJ would use at a point, or -1. */
  suggest(operations: Handle, point: Point): number {
    const { module, context, coordinate } = this;
    this.put(point);
    return module._proj_get_suggested_operation(context, operations.address, 1, coordinate);
  }

  private openDatabase(): void {
    const { module, context } = this;
    const path = module.stringToNewUTF8(DATABASE);
    const isOpen = module._proj_context_set_database_path(context, path, 0, 0);
    module._free(path);
    if (!isOpen) throw new Error('PROJ could not open its database');
  }

  /** At height 0, and at no particular time. */
  private put([x, y]: Point): number {
    const [heap, at] = [this.module.HEAPF64, this.coordinate / DOUBLE];
    heap[at] = x;
    heap[at + 1] = y;
    heap[at + 2] = 0;
    heap[at + 3] = Infinity;
    return at;
  }
}

let started: Proj | undefined;

/** Starts PROJ at the first call in each thread. */
export function proj(): Proj {
  return (started ??= new Proj());
}
