// The interface of `addon/addon.cc`. A call that it refuses throws a RangeError.

/** All that the addon needs but the shapes. It keeps a copy. */
export interface NativeTask {
  /** One of `Addon.widths`. */
  lanes: number;
  /** x, y, … or on the sphere unit vectors. */
  points: Float32Array;
  /** The points in a row if they are a grid of at least four columns, or else 0. */
  columns: number;
  /** The sphere's, or 0 on the plane. */
  radius: number;
  chords: boolean;
  signed: boolean;
  /** As in `Decay`. With no scales, the values are distances. */
  layers: number;
  scales: number;
  rates: Float64Array;
  floor: number;
  /** See `reachOf`. */
  reach: number;
}

export interface Addon {
  /** The lanes of each kind of vector that this processor has, widest first. */
  widths: Record<string, number>;
  /** How many tasks it holds at once. */
  slots: number;
  load(slot: number, task: NativeTask): void;
  unload(slot: number): void;
  /**
   * Encodes the numbers of `samples` from `start` up to `end`. A `box` is that of a `Row`: it says
   * where the old values are, so that no others are cleared, and is set to where the new ones are.
   */
  encodeSamples(
    slot: number,
    samples: Float32Array,
    start: number,
    end: number,
    out: Float32Array,
    offset: number,
    box?: Int32Array,
  ): void;
  /**
   * Encodes the rows of a `PackedShapes` from `first` up to `end`, with the origin at `x0`, `y0`.
   * It stops at a row that may have a chord longer than `longChord`, and returns where it stopped.
   */
  encodePacked(
    slot: number,
    rowEnds: Int32Array,
    pathEnds: Int32Array,
    kinds: Uint8Array,
    xy: Float64Array,
    first: number,
    end: number,
    x0: number,
    y0: number,
    longChord: number,
    out: Float32Array,
    offset: number,
  ): number;
}

/** This is no `require`, so no bundler or test runner takes an interest in the file. */
export function openAddon(file: string): Addon {
  const module = { exports: {} };
  globalThis.process.dlopen(module, file);
  return module.exports as Addon;
}
