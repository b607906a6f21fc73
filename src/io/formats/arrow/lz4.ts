// LZ4's frame format, which Feather files use. Parquet's decoder reads only blocks that stand alone.

const MAGIC = 0x184d2204;
const [HAS_BLOCK_SUMS, HAS_SIZE, HAS_DICTIONARY] = [0x10, 0x08, 0x01];

/** Throws unless the frame holds exactly `size` bytes. */
export function decodeLz4Frame(frame: Uint8Array, size: number): Uint8Array {
  const view = new DataView(frame.buffer, frame.byteOffset, frame.length);
  const flags = frame[4];
  // No byte stands for more than 255.
  if (view.getUint32(0, true) !== MAGIC || flags & HAS_DICTIONARY || size > 255 * frame.length)
    throw new Error('a buffer is not an LZ4 frame');
  const output = new Uint8Array(size);
  let filled = 0;
  for (let at = flags & HAS_SIZE ? 15 : 7, word; (word = view.getUint32(at, true)) !== 0;) {
    const block = frame.subarray(at + 4, (at += 4 + (word & 0x7fffffff)));
    if (word >>> 31) output.set(block, filled);
    filled = word >>> 31 ? filled + block.length : decodeBlock(block, output, filled);
    if (flags & HAS_BLOCK_SUMS) at += 4;
  }
  if (filled !== size) throw new Error(`a buffer has ${filled} bytes rather than ${size}`);
  return output;
}

/** Runs of literal bytes take turns with copies of earlier output. Returns where the output ends. */
function decodeBlock(block: Uint8Array, output: Uint8Array, start: number): number {
  let [at, to] = [0, start];
  const lengthOf = (short: number): number => {
    let length = short;
    if (short === 15)
      do length += block[at];
      while (block[at++] === 255);
    return length;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = lengthOf(token >> 4);
    if (!(at + literals <= block.length && to + literals <= output.length)) break;
    for (const end = to + literals; to < end;) output[to++] = block[at++];
    if (at === block.length) return to;
    const back = block[at++] | (block[at++] << 8);
    const end = to + 4 + lengthOf(token & 15);
    if (!(back > 0 && back <= to && end <= output.length)) break;
    for (; to < end; to++) output[to] = output[to - back];
  }
  throw new Error('an LZ4 block points outside its buffer');
}
