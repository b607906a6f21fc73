// Reads a little-endian, uncompressed TIFF of floats, after the TIFF 6.0 specification.
import assert from 'node:assert/strict';
import fs from 'node:fs';

const TYPES = {
  2: [1, 'readUInt8'],
  3: [2, 'readUInt16LE'],
  4: [4, 'readUInt32LE'],
  12: [8, 'readDoubleLE'],
};

/** `tags` are lists by number, and `cells[row][column]` is a value for each band. */
export function readTiff(file) {
  const bytes = fs.readFileSync(file);
  assert.equal(bytes.toString('hex', 0, 4), '49492a00');
  const directory = bytes.readUInt32LE(4);
  const tags = {};
  for (let i = 0; i < bytes.readUInt16LE(directory); i++) {
    const entry = directory + 2 + 12 * i;
    const [size, read] = TYPES[bytes.readUInt16LE(entry + 2)];
    const length = bytes.readUInt32LE(entry + 4);
    const at = size * length > 4 ? bytes.readUInt32LE(entry + 8) : entry + 8;
    tags[bytes.readUInt16LE(entry)] = Array.from({ length }, (_, k) => bytes[read](at + size * k));
  }
  const strips = tags[273].map((start, i) => bytes.subarray(start, start + tags[279][i]));
  const Floats = tags[258][0] === 32 ? Float32Array : Float64Array;
  const values = new Floats(new Uint8Array(Buffer.concat(strips)).buffer);
  const [[columns], [rows], [bands]] = [tags[256], tags[257], tags[277]];
  assert.equal(values.length, columns * rows * bands);
  const cells = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => {
      const start = (row * columns + column) * bands;
      return [...values.subarray(start, start + bands)];
    }),
  );
  return { tags, cells };
}
