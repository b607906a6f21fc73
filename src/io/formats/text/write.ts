import { toCsvCell, toCsvLine, toJson } from '../../columns/cells.js';
import { FLOAT_WIDTH, writeFloat } from '../../text/floats.js';
import type { Block, Format, Sink, Writer } from '../../output/format.js';

const COMMA = 0x2c;

/** The kept columns, then `e0`, `e1` and so on. */
export const csv: Format = {
  pack: (block, { size }) =>
    packLines(block, size, (kept) => kept.map((value) => `${toCsvCell(value)},`).join(''), '\n'),
  async open(sink, { keep, size }) {
    const names = [...keep, ...Array.from({ length: size }, (_, i) => `e${i}`)];
    await sink.write(Buffer.from(toCsvLine(names)));
    return appendTo(sink);
  },
};

/** An object a line: the kept columns, then `encoding`. */
export const ndjson: Format = {
  pack(block, { size, keep }) {
    const keys = keep.map(toJson);
    const members = (kept: unknown[]): string =>
      kept.map((value, i) => `${keys[i]}:${toJson(value)},`).join('');
    return packLines(block, size, (kept) => `{${members(kept)}"encoding":[`, ']}\n');
  },
  open: async (sink) => appendTo(sink),
};

function packLines(
  block: Block,
  size: number,
  start: (kept: unknown[]) => string,
  end: string,
): Uint8Array[] {
  const rowWidth = size * (FLOAT_WIDTH + 1) + end.length;
  let bytes = Buffer.allocUnsafeSlow(block.rows * (rowWidth + 64));
  let at = 0;
  for (let row = 0; row < block.rows; row++) {
    const { values } = block.encode(row);
    const text = start(block.kept[row]);
    const needed = at + 3 * text.length + rowWidth;
    if (needed > bytes.length) bytes = Buffer.concat([bytes.subarray(0, at)], 2 * needed);
    at += bytes.write(text, at);
    for (let i = 0; i < size; i++) {
      if (i > 0) bytes[at++] = COMMA;
      at = writeFloat(values[i], bytes, at);
    }
    at += bytes.write(end, at);
  }
  return [bytes.subarray(0, at)];
}

function appendTo(sink: Sink): Writer {
  return { write: ([bytes]) => sink.write(bytes), finish: async () => {} };
}
