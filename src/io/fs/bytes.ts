/** A stream of bytes that can be looked into and taken in pieces of exact size. */
export class ByteReader {
  private buffer: Buffer = Buffer.alloc(0);
  private readonly chunks: AsyncIterator<Buffer>;

  constructor(source: AsyncIterable<Buffer>) {
    this.chunks = source[Symbol.asyncIterator]();
  }

  /** The next `size` bytes, or all that are left. Memory follows the data, not a size it claims. */
  async peek(size: number): Promise<Buffer> {
    if (this.buffer.length < size) {
      const pieces = this.buffer.length > 0 ? [this.buffer] : [];
      for (let length = this.buffer.length; length < size;) {
        const next = await this.chunks.next();
        if (next.done) break;
        pieces.push(next.value);
        length += next.value.length;
      }
      this.buffer = pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
    }
    return this.buffer.subarray(0, size);
  }

  async take(size: number): Promise<Buffer> {
    const bytes = await this.peek(size);
    this.buffer = this.buffer.subarray(bytes.length);
    return bytes;
  }

  async skip(size: number): Promise<void> {
    for (let left = size; left > 0;) {
      const { length } = await this.take(Math.min(left, 2 ** 20));
      if (length === 0) return;
      left -= length;
    }
  }

  async *rest(): AsyncGenerator<Buffer> {
    if (this.buffer.length > 0) yield await this.take(this.buffer.length);
    for (let next = await this.chunks.next(); !next.done; next = await this.chunks.next()) {
      yield next.value;
    }
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }
}
