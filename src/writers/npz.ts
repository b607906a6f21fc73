import { Readable } from 'node:stream';
import type { DiskFile } from '../disk/file.js';
import { gatherRows } from '../encoders/sparse.js';
import { bytesOf } from './format.js';
import type { Format, Sink } from './format.js';
import { HEADER_SIZE, npyHeader } from './npy.js';

/** A fixed date, so that the same input gives the same bytes. */
const MEMBER = { mtime: new Date(1980, 0, 1), forceDosTimestamp: true };

/** A CSR matrix as `scipy.sparse.save_npz` lays it out. Its three arrays wait in scratch files. */
export const npz: Format = {
  pack(block, { size }) {
    const { values, indices, indptr } = gatherRows(block.rows, size, block.encode);
    return [values, indices, indptr].map(bytesOf);
  },
  async open(sink, { size }) {
    const [data, indices, indptr] = [
      await sink.scratch(),
      await sink.scratch(),
      await sink.scratch(),
    ];
    await data.write(new Uint8Array(HEADER_SIZE));
    await indices.write(new Uint8Array(HEADER_SIZE));
    await indptr.write(new Uint8Array(HEADER_SIZE + 8));
    let count = 0;
    return {
      async write([values, columns, starts], rows) {
        const ends = new Int32Array(starts.buffer, starts.byteOffset + 4, rows);
        await data.write(values);
        await indices.write(columns);
        await indptr.write(bytesOf(BigInt64Array.from(ends, (end) => BigInt(count + end))));
        count += values.length / 4;
      },
      async finish(rows) {
        await data.write(npyHeader('<f4', [count]), 0);
        await indices.write(npyHeader('<i4', [count]), 0);
        await indptr.write(npyHeader('<i8', [rows + 1]), 0);
        const shape = bytesOf(BigInt64Array.of(BigInt(rows), BigInt(size)));
        await zipArrays(sink, {
          format: Buffer.concat([npyHeader('|S3', []), Buffer.from('csr')]),
          shape: Buffer.concat([npyHeader('<i8', [2]), shape]),
          ...{ data, indices, indptr },
        });
      },
    };
  },
};

/** Writes whole `.npy` files as the members of an `.npz`. */
export async function zipArrays(
  sink: Sink,
  arrays: Record<string, Buffer | DiskFile>,
): Promise<void> {
  const zip = new (await import('yazl')).default.ZipFile();
  const output = zip.outputStream as Readable;
  zip.on('error', (error: Error) => output.destroy(error));
  for (const [name, array] of Object.entries(arrays)) {
    if (Buffer.isBuffer(array)) zip.addBuffer(array, `${name}.npy`, MEMBER);
    else {
      const stream = Readable.from(array.stream(), { objectMode: false });
      stream.on('error', (error) => output.destroy(error));
      zip.addReadStream(stream, `${name}.npy`, { ...MEMBER, size: array.size, compress: false });
    }
  }
  zip.end();
  for await (const chunk of output) await sink.write(chunk);
}
