// Writes a zip file whose members are stored as they are. The libraries cannot take a member whose
// first bytes are known last, and would need all of it in a scratch file.
import zlib from 'node:zlib';
import type { Sink } from '../../output/format.js';

/** What must be known of a member before its bytes. */
export interface Member {
  name: string;
  size: number;
  crc: number;
}

/** Every member is ZIP64, so a header's length does not depend on the size. */
const VERSION = 45;
const UTF8_NAMES = 0x800;
/** 1 January 1980, so that the same input gives the same bytes. */
const DATE = 0x21;
const ELSEWHERE = 0xffffffff;
const POLYNOMIAL = 0xedb88320;

export function localHeader(member: Member): Buffer {
  const extra = pack([2, 1], [2, 16], [8, member.size], [8, member.size]);
  return Buffer.concat([
    pack([4, 0x04034b50]),
    fieldsOf(member, extra),
    Buffer.from(member.name),
    extra,
  ]);
}

/** Ends a file that holds these members, one after another from its start. */
export function directoryOf(members: Member[]): Buffer {
  let offset = 0;
  const entries = members.flatMap((member) => {
    const extra = pack([2, 1], [2, 24], [8, member.size], [8, member.size], [8, offset]);
    offset += localHeader(member).length + member.size;
    const place = pack([2, 0], [2, 0], [2, 0], [4, 0], [4, ELSEWHERE]);
    return [
      pack([4, 0x02014b50], [2, VERSION]),
      fieldsOf(member, extra),
      place,
      Buffer.from(member.name),
      extra,
    ];
  });
  const directory = Buffer.concat(entries);
  const [count, size] = [members.length, directory.length];
  return Buffer.concat([
    directory,
    pack(
      [4, 0x06064b50],
      [8, 44],
      [2, VERSION],
      [2, VERSION],
      [8, 0],
      [8, count],
      [8, count],
      [8, size],
      [8, offset],
    ),
    pack([4, 0x07064b50], [4, 0], [8, offset + size], [4, 1]),
    pack(
      [4, 0x06054b50],
      [4, 0],
      [2, count],
      [2, count],
      [4, size],
      [4, Math.min(offset, ELSEWHERE)],
      [2, 0],
    ),
  ]);
}

/** The size and checksum of bytes as they pass. */
export class Checksum {
  size = 0;
  crc = 0;

  add(bytes: Uint8Array): void {
    // Node restarts the sum at an empty view.
    if (bytes.length > 0) this.crc = zlib.crc32(bytes, this.crc);
    this.size += bytes.length;
  }

  /** The member that has `head` before these bytes. This is zlib's crc32_combine. */
  after(name: string, head: Uint8Array): Member {
    let crc = zlib.crc32(head);
    // The top bit stands for x^0, so this starts as x^8: a shift by one byte.
    for (let left = this.size, shift = 0x00800000; left > 0; left = Math.floor(left / 2)) {
      if (left % 2) crc = multiply(crc, shift);
      shift = multiply(shift, shift);
    }
    return { name, size: head.length + this.size, crc: (crc ^ this.crc) >>> 0 };
  }
}

/** Writes a member whose bytes can be gone through twice. */
export async function writeMember(
  sink: Sink,
  name: string,
  chunks: () => AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<Member> {
  const sum = new Checksum();
  for await (const chunk of chunks()) sum.add(chunk);
  const member = { name, size: sum.size, crc: sum.crc };
  await sink.write(localHeader(member));
  for await (const chunk of chunks()) await sink.write(chunk);
  return member;
}

/** The pieces of a whole zip file, whose members are in memory. */
export function zipOf(contents: ReadonlyMap<string, Uint8Array>): Uint8Array[] {
  const members: Member[] = [];
  const pieces = [...contents].flatMap(([name, bytes]) => {
    const member = { name, size: bytes.length, crc: zlib.crc32(bytes) };
    members.push(member);
    return [localHeader(member), bytes];
  });
  return [...pieces, directoryOf(members)];
}

/** Of two polynomials over GF(2), modulo that of CRC-32. */
function multiply(a: number, b: number): number {
  let product = 0;
  for (let bit = 31, term = b; bit >= 0; bit--) {
    if ((a >>> bit) & 1) product ^= term;
    term = term & 1 ? (term >>> 1) ^ POLYNOMIAL : term >>> 1;
  }
  return product;
}

/** What both of a member's headers have. */
function fieldsOf({ name, crc }: Member, extra: Buffer): Buffer {
  return pack(
    [2, VERSION],
    [2, UTF8_NAMES],
    [2, 0],
    [2, 0],
    [2, DATE],
    [4, crc],
    [4, ELSEWHERE],
    [4, ELSEWHERE],
    [2, Buffer.byteLength(name)],
    [2, extra.length],
  );
}

function pack(...fields: [bytes: number, value: number][]): Buffer {
  return Buffer.concat(
    fields.map(([size, value]) => {
      const bytes = Buffer.alloc(8);
      bytes.writeBigUInt64LE(BigInt(value));
      return bytes.subarray(0, size);
    }),
  );
}
