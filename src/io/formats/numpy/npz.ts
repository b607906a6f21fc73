import type { DiskFile } from '../../fs/file.js';
import { bytesOf } from '../../output/format.js';
import type { Block, Format, Sink } from '../../output/format.js';
import { HEADER_SIZE, npyHeader } from './npy.js';
import { Checksum, directoryOf, localHeader, writeMember } from '../zip/write.js';
import type { Member } from '../zip/write.js';

/** The indices that are written at a time. */
const CHUNK = 2 ** 19;

/**
 * A CSR matrix as `scipy.sparse.save_npz` lays it out. The values go straight into the file. Their
 * columns wait in a scratch file as runs, of which a dense row has one.
 */
export const npz: Format = {
  pack: (block, { size }) => packRuns(block, size).map(bytesOf),
  async open(sink, { size }) {
    const file = sink.file ?? (await sink.scratch());
    const [runs, indptr] = [await sink.scratch(), await sink.scratch()];
    await indptr.write(new Uint8Array(HEADER_SIZE + 8));
    const data = await openArray(file, 'data.npy', '<f4');
    let count = 0;
    return {
      async write([values, pairs, ends], rows) {
        const offsets = new Int32Array(ends.buffer, ends.byteOffset, rows);
        const pointers = BigInt64Array.from(offsets, (end) => BigInt(count + end));
        count += values.length / 4;
        await Promise.all([data.write(values), runs.write(pairs), indptr.write(bytesOf(pointers))]);
      },
      async finish(rows) {
        const members = [await data.finish()];
        const indices = await openArray(file, 'indices.npy', '<i4');
        for await (const chunk of expand(runs, size)) await indices.write(bytesOf(chunk));
        members.push(await indices.finish());
        if (!sink.file) for await (const chunk of file.stream()) await sink.write(chunk);
        await indptr.write(npyHeader('<i8', [rows + 1]), 0);
        const shape = bytesOf(BigInt64Array.of(BigInt(rows), BigInt(size)));
        const arrays = {
          indptr,
          format: Buffer.concat([npyHeader('|S3', []), Buffer.from('csr')]),
          shape: Buffer.concat([npyHeader('<i8', [2]), shape]),
        };
        await zipArrays(sink, arrays, members);
      },
    };
  },
};

/** Writes whole `.npy` files as the members of an `.npz`, after any that it has. */
export async function zipArrays(
  sink: Sink,
  arrays: Record<string, Buffer | DiskFile>,
  earlier: Member[] = [],
): Promise<void> {
  const members = [...earlier];
  for (const [name, array] of Object.entries(arrays))
    members.push(
      await writeMember(sink, `${name}.npy`, () =>
        Buffer.isBuffer(array) ? [array] : array.stream(),
      ),
    );
  await sink.write(directoryOf(members));
}

/** The values that are not 0, the first and end column of each run of them, and where each row ends. */
function packRuns(block: Block, size: number): [Float32Array, Int32Array, Int32Array] {
  const values = new Float32Array(Buffer.allocUnsafeSlow(4 * block.rows * size).buffer);
  const ends = new Int32Array(block.rows);
  const runs: number[] = [];
  let count = 0;
  for (let row = 0; row < block.rows; row++) {
    const { values: dense, columns, box } = block.encode(row);
    // A box as wide as the grid is one stretch.
    const lines = box[2] - box[0] === columns ? Math.max(1, box[3] - box[1]) : 1;
    for (let line = box[1]; line < box[3]; line += lines) {
      const end = (line + lines - 1) * columns + box[2];
      for (let i = line * columns + box[0]; i < end; i++) {
        if (dense[i] === 0) continue;
        const first = i;
        for (; i < end && dense[i] !== 0; i++) values[count++] = dense[i];
        runs.push(first, i);
      }
    }
    ends[row] = count;
  }
  return [
    2 * count < values.length ? values.slice(0, count) : values.subarray(0, count),
    Int32Array.from(runs),
    ends,
  ];
}

/** Each chunk holds until the next. */
async function* expand(runs: DiskFile, size: number): AsyncGenerator<Int32Array> {
  const columns = new Int32Array(size).map((_, i) => i);
  const chunk = new Int32Array(CHUNK + size);
  let count = 0;
  for await (const { buffer } of runs.stream()) {
    const pairs = new Int32Array(buffer);
    for (let i = 0; i < pairs.length; i += 2) {
      const [first, end] = [pairs[i], pairs[i + 1]];
      if (end - first < 32) for (let k = first; k < end; k++) chunk[count + k - first] = k;
      else chunk.set(columns.subarray(first, end), count);
      if ((count += end - first) < CHUNK) continue;
      yield chunk.subarray(0, count);
      count = 0;
    }
  }
  yield chunk.subarray(0, count);
}

/** A member of 4-byte numbers. Its headers hold their count, so they are filled in last. */
async function openArray(
  file: DiskFile,
  name: string,
  type: string,
): Promise<{ write(bytes: Uint8Array): Promise<void>; finish(): Promise<Member> }> {
  const [start, sum] = [file.size, new Checksum()];
  await file.write(new Uint8Array(localHeader({ name, size: 0, crc: 0 }).length + HEADER_SIZE));
  return {
    write(bytes) {
      const written = file.write(bytes);
      sum.add(bytes);
      return written;
    },
    async finish() {
      const head = npyHeader(type, [sum.size / 4]);
      const member = sum.after(name, head);
      await file.write(Buffer.concat([localHeader(member), head]), start);
      return member;
    },
  };
}
