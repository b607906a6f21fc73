/** The numbers in one chunk. A longer run gets a chunk to itself. */
const CHUNK = 2 ** 16;

/** Runs of numbers of any length, by row, packed into chunks so that growing copies nothing. */
export class Runs<Numbers extends Float32Array | Float64Array | Int32Array> {
  /** The numbers held. */
  total = 0;
  private used = 0;

  constructor(
    private readonly Chunk: { new (buffer: ArrayBuffer): Numbers; BYTES_PER_ELEMENT: number },
    /** The kind of memory that it takes. */
    private readonly Memory: new (bytes: number) => ArrayBufferLike = ArrayBuffer,
    readonly chunks: Numbers[] = [],
    /** For each row: its chunk counted from 1, or 0 if it has no run; its start; its length. */
    public places: Int32Array = new Int32Array(0),
  ) {}

  /** Gives a row its run, for the caller to fill. */
  add(row: number, length: number): Numbers {
    if (this.used + length > (this.chunks.at(-1)?.length ?? -1)) {
      const bytes = Math.max(CHUNK, length) * this.Chunk.BYTES_PER_ELEMENT;
      this.chunks.push(new this.Chunk(new this.Memory(bytes) as ArrayBuffer));
      this.used = 0;
    }
    if (3 * row >= this.places.length) {
      const places = new Int32Array(new this.Memory(24 * Math.max(row, 128)));
      places.set(this.places);
      this.places = places;
    }
    this.places.set([this.chunks.length, this.used, length], 3 * row);
    this.used += length;
    this.total += length;
    return this.get(row) as Numbers;
  }

  get(row: number): Numbers | undefined {
    const start = this.places[3 * row + 1];
    const chunk = this.chunks[this.places[3 * row] - 1] as Numbers | undefined;
    return chunk?.subarray(start, start + this.places[3 * row + 2]) as Numbers | undefined;
  }
}
