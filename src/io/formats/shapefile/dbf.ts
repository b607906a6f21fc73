import { FileError } from '../../../errors.js';
import type { ByteReader } from '../../fs/bytes.js';
import type { ColumnType } from '../../columns/column-types.js';
import { narrow } from '../../text/json.js';
import { decoderOf, unknownEncoding } from '../../text/text.js';
import type { Decoder } from '../../text/text.js';

interface Field {
  name: string;
  type: string;
  keptType: ColumnType;
  start: number;
  end: number;
}

/** The code page that each common language driver id in a table's header stands for. */
const DRIVERS: Record<number, number> = {
  ...{ 0x01: 437, 0x02: 850, 0x03: 1252, 0x13: 932, 0x26: 866, 0x4d: 936, 0x4e: 949, 0x4f: 950 },
  ...{ 0x50: 874, 0x57: 1252, 0x58: 1252, 0x59: 1252, 0x64: 852, 0x65: 866, 0x7d: 1255 },
  ...{ 0x7e: 1256, 0xc8: 1250, 0xc9: 1251, 0xca: 1254, 0xcb: 1253, 0xcc: 1257 },
};
const DELETED = 0x2a;

/**
 * A Shapefile's attribute table. The readers on npm bring deleted records back, round long ids, and
 * take every table for Windows-1252.
 */
export class Dbf {
  private constructor(
    private readonly file: string,
    private readonly bytes: ByteReader,
    private readonly decoder: Decoder,
    private readonly recordSize: number,
    readonly fields: Field[],
    readonly count: number,
    readonly isEncodingAssumed: boolean,
  ) {}

  /** `codePage` is the text of the `.cpg` file. */
  static async open(
    file: string,
    bytes: ByteReader,
    given: string | null,
    codePage: string,
  ): Promise<Dbf> {
    const start = await bytes.peek(32);
    const header = await bytes.take(start.length === 32 ? start.readUInt16LE(8) : 0);
    if (header.length < 33)
      throw new FileError('INVALID_FILE', file, 'the header of its .dbf is damaged');
    const page =
      /^(?:ANSI|OEM|CP|windows)?[ -]?(\d+)$/i.exec(codePage)?.[1] ??
      (codePage || DRIVERS[header[29]]);
    const declared =
      page &&
      String(page)
        .replace(/^65001$/, 'utf-8')
        .replace(/^8859-?/, 'iso-8859-');
    const named = given ?? declared;
    const known = named ? await decoderOf(named) : null;
    if (given && !known) throw unknownEncoding(given);
    const decoder = known ?? ((await decoderOf('utf-8')) as Decoder);

    const fields: Field[] = [];
    for (let at = 32, offset = 1; at + 32 <= header.length && header[at] !== 0x0d; at += 32) {
      const name = decode(decoder, header.subarray(at, at + 11));
      const type = String.fromCharCode(header[at + 11]);
      fields.push({
        name,
        type,
        keptType: keptType(type, header[at + 17]),
        start: offset,
        end: (offset += header[at + 16]),
      });
    }
    const recordSize = header.readUInt16LE(10);
    if ((fields.at(-1)?.end ?? 1) > recordSize) {
      throw new FileError('INVALID_FILE', file, 'the fields of its .dbf do not fit their records');
    }
    return new Dbf(file, bytes, decoder, recordSize, fields, header.readUInt32LE(4), !known);
  }

  /** Some fields of record `number`, which must be the next. Null if it is marked as deleted. */
  async read(number: number, columns: readonly number[]): Promise<unknown[] | null> {
    const record = await this.bytes.take(this.recordSize);
    if (number > this.count || record.length < this.recordSize) {
      const reason = 'its .dbf ends before this feature';
      throw new FileError('INVALID_FILE', this.file, reason, `feature ${number}`);
    }
    if (record[0] === DELETED) return null;
    return columns.map((column) => {
      const { type, start, end } = this.fields[column];
      return parseField(type, decode(this.decoder, record.subarray(start, end)));
    });
  }
}

function keptType(type: string, decimals: number): ColumnType {
  if (type === 'N' || type === 'F') return type === 'N' && decimals === 0 ? 'int64' : 'double';
  if (type === 'D') return 'date';
  return type === 'L' ? 'boolean' : 'string';
}

/** Text is padded with spaces or zero bytes. */
function decode(decoder: Decoder, bytes: Buffer): string {
  const end = bytes.indexOf(0);
  return (
    decoder.write(end < 0 ? bytes : bytes.subarray(0, end)) + (decoder.end() ?? '')
  ).trimEnd();
}

function parseField(type: string, text: string): unknown {
  const word = text.trim();
  if (word === '') return null;
  if (type === 'L') return /^[TY]/i.test(word) ? true : /^[FN]/i.test(word) ? false : null;
  if (type === 'D')
    return /^0+$/.test(word) ? null : word.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  if (type !== 'N' && type !== 'F') return text;
  if (/^\*+$/.test(word)) return null;
  if (/^[+-]?\d+$/.test(word)) return narrow(BigInt(word));
  const number = Number(word.replace(',', '.'));
  return Number.isNaN(number) ? word : number;
}
