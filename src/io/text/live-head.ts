import { setTimeout } from 'node:timers/promises';
import { ByteReader } from '../fs/bytes.js';

/** Milliseconds without more text, after which a pipe's writer is taken to wait for an answer. */
const PATIENCE = 250;

interface Head {
  bytes: Buffer;
  isWhole: boolean;
  rest: ByteReader;
}

/** The first `size` bytes or so, or fewer if the pipe pauses where its format can be told. */
export async function liveHead(source: ByteReader, size: number): Promise<Head> {
  const chunks = source.rest();
  let bytes = Buffer.alloc(0);
  let next = chunks.next();
  for (;;) {
    const pause = hasRow(bytes) ? [setTimeout(PATIENCE, null, { ref: false })] : [];
    const result = await Promise.race([next, ...pause]);
    if (!result) break;
    if (!result.done) bytes = Buffer.concat([bytes, result.value]);
    if (result.done || bytes.length >= size)
      return { bytes, isWhole: Boolean(result.done), rest: new ByteReader(chunks) };
    next = chunks.next();
  }
  async function* rest(): AsyncGenerator<Buffer> {
    for (let result = await next; !result.done; result = await chunks.next()) yield result.value;
  }
  // A failure is for whoever reads on.
  next.catch(() => {});
  return { bytes, isWhole: false, rest: new ByteReader(rest()) };
}

/** Whether the text ends with a whole line, and is JSON or WKT, or else has a line below its header. */
function hasRow(bytes: Buffer): boolean {
  if (bytes.at(-1) !== 0x0a) return false;
  const text = bytes.toString('latin1').trim();
  if (/^(\{.*\}|(SRID=\d+;)?[A-Z ]+\([\d (-].*\))$/i.test(text)) return true;
  return text[0] !== '<' && text.includes('\n');
}
