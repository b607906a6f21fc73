/** The non-zero values of one encoding, in ascending order of index. */
export interface SparseEncoding {
  indices: Int32Array;
  values: Float32Array;
  size: number;
}

/** One geometry's encoding. Each method returns new arrays, which the caller may change. */
export class Encoding {
  constructor(private readonly stored: SparseEncoding) {}

  get size(): number {
    return this.stored.size;
  }

  values(): Float32Array {
    const { indices, values, size } = this.stored;
    const dense = new Float32Array(size);
    for (let i = 0; i < indices.length; i++) dense[indices[i]] = values[i];
    return dense;
  }

  sparse(): SparseEncoding {
    const { indices, values, size } = this.stored;
    return { indices: indices.slice(), values: values.slice(), size };
  }
}
