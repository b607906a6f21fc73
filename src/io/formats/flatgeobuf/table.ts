// FlatGeobuf's tables are read by the numbers of their fields. Its own package brings OpenLayers.
import { ByteBuffer } from 'flatbuffers';
import { LIMITS } from '../../../limits.js';

/** A FlatBuffers table. A field is given by its place in the schema, from 0. */
export class FlatTable {
  private constructor(
    private readonly buffer: ByteBuffer,
    private readonly position: number,
  ) {}

  /** The root of bytes that start with their size. */
  static rootOf(bytes: Uint8Array): FlatTable {
    const buffer = new ByteBuffer(bytes);
    const root = 4 + buffer.readUint32(4);
    const fields = root + 4 <= bytes.length ? root - buffer.readInt32(root) : -1;
    if (fields < 8 || fields + 4 > bytes.length) throw outside();
    return new FlatTable(buffer, root);
  }

  /** The bytes in all its buffer. */
  get size(): number {
    return this.buffer.capacity();
  }

  integer(
    field: number,
    type: 'Uint8' | 'Uint16' | 'Int32' | 'Uint64',
    fallback: number = 0,
  ): number {
    const at = this.find(field);
    return at ? Number(this.buffer[`read${type}`](at)) : fallback;
  }

  text(field: number): string | null {
    return this.find(field) ? new TextDecoder('utf-8').decode(this.vector(field, 1)) : null;
  }

  table(field: number): FlatTable | null {
    const at = this.find(field);
    return at ? new FlatTable(this.buffer, this.buffer.__indirect(at)) : null;
  }

  tables(field: number): FlatTable[] {
    const { byteOffset, byteLength } = this.vector(field, 4);
    if (byteLength / 4 > LIMITS.verticesPerGeometry)
      throw new Error(`it claims ${byteLength / 4} parts`);
    const start = byteOffset - this.buffer.bytes().byteOffset;
    return Array.from(
      { length: byteLength / 4 },
      (_, i) => new FlatTable(this.buffer, this.buffer.__indirect(start + 4 * i)),
    );
  }

  /** The bytes of a vector whose items have `width` each. An absent one is empty. */
  vector(field: number, width: number): DataView {
    const at = this.find(field);
    const start = at && this.buffer.__vector(at);
    const length = at && width * this.buffer.__vector_len(at);
    if (!(start >= 0 && length >= 0 && start + length <= this.size)) throw outside();
    const { buffer, byteOffset } = this.buffer.bytes();
    return new DataView(buffer, byteOffset + start, length);
  }

  /** Where a field lies, or 0 if it is absent. */
  private find(field: number): number {
    const offset = this.buffer.__offset(this.position, 4 + 2 * field);
    return offset && this.position + offset;
  }
}

function outside(): Error {
  return new Error('an offset points outside its table');
}
