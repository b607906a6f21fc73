// Cuts delimited text into records.
import { Parser } from 'csv-parse';
import type { CsvError } from 'csv-parse';
import { parse } from 'csv-parse/sync';
import { FileError } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import { MAX_RECORD, TOO_LONG } from '../../rows/batch.js';
import { DIALECT } from './layout.js';
import type { Separation } from './layout.js';
import { countLines } from '../text/lines.js';

export interface CsvRecord {
  record: string[];
  raw: string;
  line: number;
}

const UNCLOSED = 'a quote opens in this row and is not closed';
/** A record that waits for more text than this is left to the library, which does not start it again. */
const LONG = 2 ** 22;

/**
 * Gives the records of each chunk. Regular ones are split here, which is fast enough for one thread
 * to feed all the others. The library takes over from the first that is not.
 */
export async function* parseRecords(
  file: string,
  text: AsyncIterable<string>,
  separation: Separation,
): AsyncGenerator<CsvRecord[]> {
  const chunks = text[Symbol.asyncIterator]();
  let [rest, line, isRegular] = ['', 1, !separation.ltrim];
  for (let next; isRegular && !(next = await chunks.next()).done;) {
    rest += next.value;
    if (rest.length > MAX_RECORD)
      throw new FileError('INVALID_FILE', file, TOO_LONG, `line ${line}`);
    // A long line is gathered whole, and split once.
    if (!/[\r\n]/.test(next.value)) continue;
    const records: CsvRecord[] = [];
    [rest, line, isRegular] = splitRegular(rest, separation.delimiter, line, records);
    isRegular &&= rest.length < LONG;
    yield records;
  }
  async function* remaining(): AsyncGenerator<string> {
    // In pieces, so that limits are checked on the way. A pair of surrogates stays in one.
    for (let at = 0, end; at < rest.length; at = end) {
      end = at + LONG + Number(/[\uDC00-\uDFFF]/.test(rest[at + LONG] ?? ''));
      yield rest.slice(at, end);
    }
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  yield* parseLeniently(file, remaining(), separation, line);
}

/** Adds the whole records of RFC 4180 that start the text. Returns the rest, and the line it is on. */
function splitRegular(
  text: string,
  delimiter: string,
  firstLine: number,
  records: CsvRecord[],
): [rest: string, line: number, isRegular: boolean] {
  const find = (mark: string, from: number): number =>
    (text.indexOf(mark, from) + 1 || text.length + 1) - 1;
  let [start, line] = [0, firstLine];
  // Where each of these next occurs.
  let [feed, carriage, mark] = [-1, -1, -1];
  let [record, breaks]: [string[], number] = [[], 0];
  for (let at = 0; ;) {
    if (feed < at) feed = find('\n', at);
    if (carriage < at) carriage = find('\r', at);
    let end = Math.min(feed, carriage);
    if (text[at] === '"') {
      let close = find('"', at + 1);
      const first = close;
      while (text[close + 1] === '"') close = find('"', close + 2);
      const cell = text.slice(at + 1, close);
      if (end < close) breaks += countLines(cell);
      // The library's reading of these depends on more than the quotes.
      if (text[first - 1] === '\\' || (first === at + 1 && close > first))
        return [text.slice(start), line, false];
      record.push(close > first ? cell.replaceAll('""', '"') : cell);
      end = close + 1;
    } else {
      if (mark < at) mark = find(delimiter, at);
      record.push(text.slice(at, (end = Math.min(end, mark))));
    }
    const stop = text[end];
    if (stop === undefined || (stop === '\r' && end + 1 === text.length))
      return [text.slice(start), line, true];
    at = end + (stop === '\r' && text[end + 1] === '\n' ? 2 : 1);
    if (record.length > LIMITS.membersPerObject) return [text.slice(start), line, false];
    if (stop === delimiter) continue;
    if (stop !== '\n' && stop !== '\r') return [text.slice(start), line, false];
    records.push({ record, raw: text.slice(start, at), line });
    [start, line, record, breaks] = [at, line + 1 + breaks, [], 0];
  }
}

/** Lines are counted here: the parser counts a quoted CRLF twice. */
async function* parseLeniently(
  file: string,
  text: AsyncIterable<string>,
  { delimiter, ltrim }: Separation,
  firstLine: number,
): AsyncGenerator<CsvRecord[]> {
  let records: CsvRecord[] = [];
  let line = firstLine;
  const collect = (parsed: CsvRecord | null): boolean => {
    if (parsed === null) return false;
    const { raw } = parsed;
    const breaks = parsed.record.reduce((sum, cell) => sum + countLines(cell), 0);
    let { record } = parsed;
    // A quote that a cell still starts with was not closed as it should be, or was doubled.
    if ((breaks > 0 || raw.includes('\\"')) && record.some((cell) => cell[0] === '"')) {
      const strict = parseStrictly(raw, { delimiter, ltrim });
      // With relaxed quotes, an open one swallows rows up to the next.
      if (!strict && breaks > 0)
        throw new FileError('INVALID_FILE', file, UNCLOSED, `line ${line}`);
      record = strict ?? record;
    }
    records.push({ record, raw, line });
    line += 1 + breaks;
    return true;
  };
  const options = { ...DIALECT, delimiter, ltrim, raw: true, max_record_size: MAX_RECORD };
  const parser = new Parser(options);
  // Records are taken as they come, so that an error finds `line` right. `on_record` is slower.
  parser.push = collect;
  // Errors come through the callbacks below.
  parser.on('error', () => {});
  const feed = (chunk: string | null): Promise<void> =>
    new Promise((resolve, reject) => {
      const done = (error?: unknown): void => (error ? reject(error) : resolve());
      // The streams that browsers get do not give `end`'s callback the error of the last record.
      if (chunk === null) parser.on('error', done).end(done);
      else parser.write(chunk, done);
    });
  try {
    for await (const chunk of text) {
      await feed(chunk);
      const { state } = parser as unknown as { state: { record: string[] } };
      if (state.record.length > LIMITS.membersPerObject)
        throw new FileError(
          'INVALID_FILE',
          file,
          `it has more than ${LIMITS.membersPerObject} cells`,
          `line ${line}`,
        );
      yield records;
      records = [];
    }
    await feed(null);
    yield records;
  } catch (error) {
    if (!(error instanceof Error) || !/^CSV_/.test((error as CsvError).code)) throw error;
    const reason =
      (error as CsvError).code === 'CSV_MAX_RECORD_SIZE' ? `${TOO_LONG}, or ${UNCLOSED}` : UNCLOSED;
    throw new FileError('INVALID_FILE', file, reason, `line ${line}`);
  }
}

/** One record, with its quotes doubled or, as Spark writes them, after a backslash. */
function parseStrictly(raw: string, separation: Separation): string[] | null {
  for (const escape of ['"', '\\']) {
    try {
      const records = parse(raw, { ...DIALECT, ...separation, escape, relax_quotes: false });
      if (records.length === 1) return records[0];
    } catch {
      continue;
    }
  }
  return null;
}
