/** One encoding in a kernel's own buffer. It holds until that kernel next runs. */
export interface Row {
  /** In runs of `columns`. */
  values: Float32Array;
  columns: number;
  /** First column, first run, end column, end run: outside this box every value is 0. */
  box: Int32Array;
}

/** Values are cleared this many at a time: many for one call, and few enough to stay in the cache. */
const CLEARED_AT_ONCE = 16384;

/** Copies rows to a matrix, in ascending order. Of a row that is mostly zeros, only the box is read. */
export class RowWriter {
  /** `out` is zero from the end of the latest row up to `cleared`. */
  constructor(
    private readonly out: Float32Array,
    private cleared: number = 0,
  ) {}

  write({ values, columns, box }: Row, offset: number): void {
    const { out } = this;
    const width = box[2] - box[0];
    const top = box[3];
    if (16 * width * (top - box[1]) > values.length && width > 0) return out.set(values, offset);
    if (offset + values.length > this.cleared) {
      this.cleared = offset + Math.max(values.length, CLEARED_AT_ONCE);
      out.fill(0, offset, this.cleared);
    }
    for (let run = box[1]; run < top; run++) {
      for (let i = run * columns + box[0], end = i + width; i < end; i++)
        out[offset + i] = values[i];
    }
  }
}
