// Our SQLite is built without UTF-16, so such a database is copied, row by row, into one of UTF-8.
// The layout of pages and records is that of sqlite.org/fileformat2.html.
import { MAX_RECORD, TOO_LONG } from '../../rows/batch.js';
import { quoted } from './sql.js';
import type { Database } from './sql.js';

type Value = null | number | bigint | string | Uint8Array;
interface Bytes {
  size: number;
  read(start: number, end: number): Promise<Uint8Array>;
}

const [INNER_PAGE, LEAF_PAGE] = [5, 13];
const HEADER_SIZE = 100;
/** The bytes in a value of each serial type below 12. Larger types are blobs and texts. */
const WIDTHS = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0];
/** SQLite's own limit on the levels of a tree. */
const MAX_DEPTH = 20;

/** By a database's first 100 bytes. Undefined for UTF-8. */
export function wideEncodingOf(header: Uint8Array): string | undefined {
  return { 2: 'utf-16le', 3: 'utf-16be' }[header[59]];
}

/** Indexes and triggers are left out, and so is a table that SQLite cannot make here. */
export async function copyWideDatabase(file: Bytes, copy: Database): Promise<void> {
  const pages = new Pages(file, await file.read(0, HEADER_SIZE));
  copy.exec('PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF');
  copy.exec('PRAGMA ignore_check_constraints = ON; BEGIN');
  for await (const [, [type, name, , root, sql]] of pages.rows(1)) {
    const isWanted =
      /^CREATE (TABLE|VIEW) /i.test(String(sql)) && !/^(sqlite|rtree)_/.test(String(name));
    if (!isWanted || /\)[\w\s,]*WITHOUT\s+ROWID[\w\s,]*$/i.test(String(sql))) continue;
    try {
      copy.run(String(sql));
    } catch {
      // A layer that needs it is refused by name.
      continue;
    }
    if (type === 'table') await copyRows(pages.rows(Number(root)), String(name), copy);
  }
  copy.exec('COMMIT');
}

async function copyRows(
  rows: AsyncIterable<[bigint, Value[]]>,
  table: string,
  copy: Database,
): Promise<void> {
  // Of generated columns, those marked 3 are stored, and those marked 2 are not.
  const stored = copy.all('SELECT * FROM pragma_table_xinfo(?) WHERE hidden != 2', table);
  const keys = stored.filter(({ pk }) => pk);
  const idColumn =
    keys.length === 1 && /^INTEGER$/i.test(String(keys[0].type)) ? stored.indexOf(keys[0]) : -1;
  // A row that is older than a column ends before it, and has its default.
  const inserts = new Map<number, ReturnType<Database['prepare']>>();
  try {
    for await (const [id, values] of rows) {
      if (idColumn >= 0) values[idColumn] ??= id;
      const given = [...values.keys()].filter((i) => stored[i].hidden === 0);
      const insert =
        inserts.get(values.length) ??
        copy.prepare(
          `INSERT INTO ${quoted(table)} (${given.map((i) => quoted(String(stored[i].name)))}) VALUES (${given.map(() => '?')})`,
        );
      inserts.set(values.length, insert);
      insert.run(given.map((i) => values[i]));
    }
  } finally {
    for (const insert of inserts.values()) insert.finalize();
  }
}

class Pages {
  private readonly size: number;
  /** A page's bytes, less those that are reserved at its end. */
  private readonly usable: number;
  private readonly decoder: InstanceType<typeof TextDecoder>;
  /** No page is read twice, unless pages point at each other. */
  private left: number;

  constructor(
    private readonly file: Bytes,
    header: Uint8Array,
  ) {
    this.size = 256 * header[16] + 65536 * header[17];
    this.usable = this.size - header[20];
    this.decoder = new TextDecoder(wideEncodingOf(header), { ignoreBOM: true });
    this.left = file.size / this.size;
    if (this.size < 512 || !Number.isInteger(this.left)) throw new Error('it ends inside a page');
  }

  /** The ids and values of the table whose tree starts at a page. */
  async *rows(number: number, depth: number = 0): AsyncGenerator<[bigint, Value[]]> {
    const page = await this.read(number);
    const start = number === 1 ? HEADER_SIZE : 0;
    const kind = page.getUint8(start);
    if ((kind !== INNER_PAGE && kind !== LEAF_PAGE) || depth > MAX_DEPTH)
      throw new Error(`page ${number} is not of a table`);
    for (let i = 0; i < page.getUint16(start + 3); i++) {
      const cell = page.getUint16(start + (kind === LEAF_PAGE ? 8 : 12) + 2 * i);
      if (kind === LEAF_PAGE) yield await this.row(page, cell);
      else yield* this.rows(page.getUint32(cell), depth + 1);
    }
    if (kind === INNER_PAGE) yield* this.rows(page.getUint32(start + 8), depth + 1);
  }

  /** What does not fit in its page goes on in a chain of others. */
  private async row(page: DataView, cell: number): Promise<[bigint, Value[]]> {
    const [total, idAt] = varint(page, cell);
    const [id, start] = varint(page, idAt);
    if (total > Math.min(MAX_RECORD, this.file.size))
      throw new Error(`a row claims ${total} bytes: ${TOO_LONG}`);
    const record = new Uint8Array(Number(total));
    const [most, least] = [this.usable - 35, Math.floor(((this.usable - 12) * 32) / 255) - 23];
    const spill = least + ((record.length - least) % (this.usable - 4));
    let at = record.length <= most ? record.length : spill <= most ? spill : least;
    record.set(bytesOf(page, start, at));
    for (
      let next = at < record.length ? page.getUint32(start + at) : 0;
      at < record.length;
      at += this.usable - 4
    ) {
      const more = await this.read(next);
      record.set(bytesOf(more, 4, Math.min(this.usable - 4, record.length - at)), at);
      next = more.getUint32(0);
    }
    return [BigInt.asIntN(64, id), this.valuesOf(new DataView(record.buffer))];
  }

  private valuesOf(record: DataView): Value[] {
    const values: Value[] = [];
    const [end, first] = varint(record, 0);
    for (let [typeAt, at] = [first, Number(end)]; typeAt < end;) {
      const [serial, next] = varint(record, typeAt);
      const type = Number(serial);
      const bytes = bytesOf(record, at, WIDTHS[type] ?? Math.floor((type - 12) / 2));
      if (type >= 12) values.push(type % 2 ? this.decoder.decode(bytes) : bytes);
      else if (type >= 7) values.push(type === 7 ? record.getFloat64(at) : type - 8);
      else
        values.push(
          type === 0
            ? null
            : BigInt.asIntN(
                8 * bytes.length,
                bytes.reduce((sum, byte) => 256n * sum + BigInt(byte), 0n),
              ),
        );
      [typeAt, at] = [next, at + bytes.length];
    }
    return values;
  }

  private async read(number: number): Promise<DataView> {
    if (number < 1 || number * this.size > this.file.size || this.left-- === 0)
      throw new Error(`a pointer to page ${number} is wrong`);
    const bytes = await this.file.read((number - 1) * this.size, number * this.size);
    return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }
}

function bytesOf(view: DataView, start: number, length: number): Uint8Array {
  if (start + length > view.byteLength) throw new Error('a value runs past its row');
  return new Uint8Array(view.buffer, view.byteOffset + start, length);
}

/** Seven bits a byte, the highest first, and all eight of a ninth. Gives the value and its end. */
function varint(view: DataView, start: number): [bigint, number] {
  let value = 0n;
  for (let at = start; at < start + 8; at++) {
    const byte = view.getUint8(at);
    value = 128n * value + BigInt(byte & 127);
    if (byte < 128) return [value, at + 1];
  }
  return [256n * value + BigInt(view.getUint8(start + 8)), start + 9];
}
