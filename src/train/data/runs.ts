/** The numbers in one chunk. A longer run gets a chunk to itself. */
const CHUNK = 2 ** 16;

/** Runs of numbers of any length, by row, packed into chunks so that growing copies nothing. */
export class Runs<Numbers extends Float32Array | Float64Array> {
  /** The numbers held. */
  total = 0;
  private readonly chunks: Numbers[] = [];
  private used = 0;
  /** For each row: its chunk counted from 1, or 0 if it has no run; its start; its length. */
  private places = new Int32Array(3 * 256);

  constructor(private readonly Chunk: new (length: number) => Numbers) {}

  /** Gives a row its run, for the caller to fill. */
  add(row: number, length: number): Numbers {
    if (this.used + length > (this.chunks.at(-1)?.length ?? -1)) {
      this.chunks.push(new this.Chunk(Math.max(CHUNK, length)));
      this.used = 0;
    }
    if (3 * row >= this.places.length) {
      const places = new Int32Array(6 * row);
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
