/** A table's values as the numbers of their quantile bins. */
export interface Binned {
  rows: number;
  /** By input, ascending. A value is in the bin that counts the edges below it. */
  edges: Float32Array[];
  /** Input after input. */
  bins: Uint8Array;
}

const SAMPLE = 20_000;
/** A bin holds about this many rows at least, and a byte holds its number. */
const [LEAST_ROWS, MOST_BINS] = [4, 256];

/** `values` is row after row, in random order. */
export function binValues(values: Float32Array, rows: number): Binned {
  const width = values.length / rows;
  const bins = new Uint8Array(values.length);
  const edges = Array.from({ length: width }, (_, input) => {
    const length = Math.min(rows, SAMPLE);
    const own = edgesOf(Float32Array.from({ length }, (_, i) => values[i * width + input]).sort());
    for (let i = 0; i < rows; i++) {
      const value = values[i * width + input];
      let [low, high] = [0, own.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (own[middle] < value) low = middle + 1;
        else high = middle;
      }
      bins[input * rows + i] = low;
    }
    return own;
  });
  return { rows, edges, bins };
}

/** Halfway between values, so that rounding moves no row across one. */
function edgesOf(sorted: Float32Array): Float32Array {
  const step = Math.max(LEAST_ROWS, Math.ceil(sorted.length / MOST_BINS));
  const edges: number[] = [];
  for (let i = step; i < sorted.length; i++) {
    if (sorted[i] - sorted[i - 1] < 1e-5) continue;
    edges.push((sorted[i - 1] + sorted[i]) / 2);
    i += step - 1;
  }
  return Float32Array.from(edges);
}
