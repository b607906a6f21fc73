import { bytesOf, denseValues } from '../../output/format.js';
import type { Format } from '../../output/format.js';

/** Room for any shape, and a multiple of 64 as the format asks. */
export const HEADER_SIZE = 128;
/** The most that a list of fields has around it in a header, with a 14-digit count of rows. */
const AROUND_TYPE = 79;

/**
 * The start of a `.npy` file. `type` is NumPy's name, such as `<f4`, or a list of fields. The length
 * depends on the type alone, and is `HEADER_SIZE` unless the list is long.
 */
export function npyHeader(type: string, shape: number[]): Buffer {
  const tuple = `(${shape.join(', ')}${shape.length === 1 ? ',' : ''})`;
  const descr = type.startsWith('[') ? type : `'${type}'`;
  const text = `{'descr': ${descr}, 'fortran_order': False, 'shape': ${tuple}, }`;
  const size = Math.max(HEADER_SIZE, 64 * Math.ceil((descr.length + AROUND_TYPE) / 64));
  // Version 1.0 has two bytes for the length, and version 2.0 has four.
  const [start, bytes] = size <= 2 ** 16 ? ['\x01\x00..', 2] : ['\x02\x00....', 4];
  const header = Buffer.from(`${`\x93NUMPY${start}${text}`.padEnd(size - 1)}\n`, 'latin1');
  header.writeUIntLE(size - 8 - bytes, 8, bytes);
  return header;
}

/** A float32 matrix. Its header holds the number of rows, which is known only at the end. */
export const npy: Format = {
  pack: (block, { size }) => [bytesOf(denseValues(block, size))],
  async open(sink, { size }) {
    const file = sink.file ?? (await sink.scratch());
    await file.write(new Uint8Array(HEADER_SIZE));
    return {
      write: ([bytes]) => file.write(bytes),
      async finish(rows) {
        await file.write(npyHeader('<f4', [rows, size]), 0);
        if (!sink.file) for await (const chunk of file.stream()) await sink.write(chunk);
      },
    };
  },
};
