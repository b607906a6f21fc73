/** One encoding in a kernel's own buffer. It holds until that kernel next runs. */
export interface Row {
  /** In runs of `columns`. */
  values: Float32Array;
  columns: number;
  /** First column, first run, end column, end run: outside this box every value is 0. */
  box: Int32Array;
}
