import { bytesOf, denseValues } from './format.js';
import type { Format } from './format.js';

/** Room for any shape, and a multiple of 64 as the format asks. */
export const HEADER_SIZE = 128;

/** The start of a version 1.0 `.npy` file. `type` is NumPy's name, such as `<f4`, or a list of fields. */
export function npyHeader(type: string, shape: number[]): Buffer {
  const tuple = `(${shape.join(', ')}${shape.length === 1 ? ',' : ''})`;
  const descr = type.startsWith('[') ? type : `'${type}'`;
  const text = `{'descr': ${descr}, 'fortran_order': False, 'shape': ${tuple}, }`;
  const header = Buffer.from(`${`\x93NUMPY\x01\x00..${text}`.padEnd(HEADER_SIZE - 1)}\n`, 'latin1');
  header.writeUInt16LE(HEADER_SIZE - 10, 8);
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
