// Cuts Arrow IPC into its messages. flechette trusts every count in one, so they are checked here first.
import { tableFromIPC } from '@uwdata/flechette';
import type { Schema } from '@uwdata/flechette';
import type { ByteReader } from '../../fs/bytes.js';
import { LIMITS } from '../../../limits.js';
import { checkPlaces } from '../../columns/exact-text.js';

export const [SCHEMA, DICTIONARY, RECORDS] = [1, 2, 3];
/** The most bytes in a message, and in what it unpacks to. */
export const MAX_MESSAGE = 2 ** 31 - 1;
const MAX_HEADER = 2 ** 26;
const [DECIMAL, UNION] = [7, 14];

export interface Message {
  type: number;
  bytes: Uint8Array;
  /** For a dictionary: its id, and whether it adds to the one before. */
  id?: number;
  isDelta?: boolean;
}

/** A file is a stream between two marks, so both are read from the start. */
export async function* readMessages(bytes: ByteReader): AsyncGenerator<Message> {
  const isFile = (await bytes.peek(6)).toString('latin1') === 'ARROW1';
  if (isFile) await bytes.skip(8);
  while ((await bytes.peek(4)).toString('hex') === '00000000') await bytes.skip(4);
  for (;;) {
    const start = await bytes.peek(8);
    if (start.length < 4) throw new Error('it has no end mark');
    const prefix = prefixOf(start);
    const length = start.readUInt32LE(prefix - 4);
    if (length === 0) return;
    if (length > MAX_HEADER) throw new Error(`a header claims ${length} bytes`);
    const { bodySize, ...header } = checkHeader(
      (await bytes.peek(prefix + length)).subarray(prefix),
    );
    const size = prefix + length + bodySize;
    if (size > MAX_MESSAGE) throw new Error('a record batch claims more than 2 GB');
    const message = await bytes.take(size);
    if (message.length < size) throw new Error(`expected ${size} bytes, got ${message.length}`);
    // Columns are views of it, and must be aligned.
    yield { ...header, bytes: message.byteOffset % 8 ? new Uint8Array(message) : message };
  }
}

export function schemaOf(message: Uint8Array): Schema {
  const bytes = Buffer.from(message);
  if (checkHeader(bytes.subarray(prefixOf(bytes))).type !== SCHEMA)
    throw new Error('it has no schema');
  return tableFromIPC([message]).schema;
}

/** Since 2019, a mark comes before the length. */
function prefixOf(start: Buffer): number {
  return start.readInt32LE() === -1 ? 8 : 4;
}

/** Walks the FlatBuffer's lists. Slots are numbered as the fields in Message.fbs and Schema.fbs. */
function checkHeader(bytes: Buffer): Omit<Message, 'bytes'> & { bodySize: number } {
  let budget = bytes.length;
  const follow = (at: number): number => at && at + bytes.readInt32LE(at);
  const slot = (table: number, index: number): number => {
    const slots = table - bytes.readInt32LE(table);
    const at = 4 + 2 * index;
    const offset = table && at < bytes.readInt16LE(slots) ? bytes.readInt16LE(slots + at) : 0;
    return offset && table + offset;
  };
  const byte = (at: number): number => at && bytes[at];
  const long = (at: number): number => at && Number(bytes.readBigUInt64LE(at));
  const list = (table: number, index: number, stride: number): number[] => {
    const start = follow(slot(table, index));
    const length = start && bytes.readUInt32LE(start);
    if ((budget -= length * stride) < 0) throw new Error('a header claims more than it holds');
    return Array.from({ length }, (_, i) => start + 4 + i * stride);
  };
  const checkField = (field: number, depth: number): void => {
    if (depth > LIMITS.nesting) throw new Error('a column is nested too deep');
    if (byte(slot(field, 2)) === UNION) list(follow(slot(field, 3)), 1, 4);
    // flechette raises ten to this power exactly, which for a large one takes minutes.
    const places = byte(slot(field, 2)) === DECIMAL && slot(follow(slot(field, 3)), 1);
    if (places) checkPlaces(bytes.readInt32LE(places));
    for (const child of list(field, 5, 4)) checkField(follow(child), depth + 1);
    list(field, 6, 4);
  };

  const message = bytes.readInt32LE(0);
  const [type, header] = [byte(slot(message, 1)), follow(slot(message, 2))];
  const bodySize = long(slot(message, 3));
  if (!header || type < SCHEMA || type > RECORDS) throw new Error(`a message has the type ${type}`);
  list(message, 4, 4);
  if (type === SCHEMA) {
    if (byte(slot(header, 0)) !== 0) throw new Error('it is big-endian');
    for (const field of list(header, 1, 4)) checkField(follow(field), 0);
    list(header, 2, 4);
    return { type, bodySize };
  }
  const records = type === RECORDS ? header : follow(slot(header, 1));
  const [nodes, buffers] = [list(records, 1, 16), list(records, 2, 16)];
  const isSound =
    nodes.every((at) => long(at) < (type === RECORDS ? 2 ** 31 : 2 ** 25)) &&
    (nodes.length === 0 || long(nodes[0]) === long(slot(records, 0))) &&
    buffers.every((at) => long(at) + long(at + 8) <= bodySize) &&
    list(records, 4, 8).every((at) => long(at) <= buffers.length);
  if (!isSound) throw new Error('the sizes in a record batch do not add up');
  if (type === RECORDS) return { type, bodySize };
  return { type, bodySize, id: long(slot(header, 0)), isDelta: byte(slot(header, 2)) !== 0 };
}
