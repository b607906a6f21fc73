import { FileError } from '../../../errors.js';
import { Batcher } from '../../rows/batch.js';
import type { RowBatch, Origin } from '../../rows/batch.js';
import { LONGITUDE_NAME, keptColumns, plainName, pointOf } from '../../columns/columns.js';
import { findLayout, isBlank } from './layout.js';
import type { CsvLayout } from './layout.js';
import { parseRecords } from './records.js';
import { wholeHeader } from '../../rows/all-columns.js';
import { Gaps } from '../../rows/gaps.js';
import { cellGeometry } from '../../columns/geometry-cell.js';
import { describeChoice } from '../../rows/geometry-column.js';
import { AmbiguousNumber, CoordinateReader } from '../../columns/numbers.js';
import type { Reading } from '../../rows/options.js';
import type { Source } from '../../rows/source.js';
import type { Text } from '../../text/text.js';

/** Reads a table with any common delimiter. */
export async function* readCsv(
  source: Source,
  text: Text,
  reading: Reading,
): AsyncGenerator<RowBatch> {
  if (text.isWhole && text.head.trim() === '') return;
  const file = source.name;
  const layout = await findLayout(source, text, reading);
  const { names } = layout;
  const { kept, columns } = reading.keepsAll
    ? wholeHeader(file, names, reading.warn)
    : keptColumns(file, names, reading.keep, layout.geometry);
  const { isEncodingAssumed } = text;
  const origin: Origin = {
    file,
    format: layout.delimiter === '\t' ? 'tsv' : 'csv',
    unit: 'line',
    holds: 'geometry',
    columns,
    isEncodingAssumed,
    isCommaDelimited: layout.delimiter === ',',
    ...describeChoice(names, layout.geometry),
  };
  const batcher = new Batcher(origin, reading.batchRows);
  const geometryOf = geometryReader(file, layout, reading);

  let skip = layout.skip;
  // A row of empty cells is a spreadsheet's gap, or a row of nulls. Nothing tells which.
  const gaps = new Gaps();
  let last = { record: [''], line: 0 };
  for await (const records of parseRecords(file, text, layout)) {
    for (const { record, raw, line } of records) {
      if (skip-- > 0) continue;
      if (isBlank(record) && !(names.length === 1 && raw.includes('""'))) {
        if (record.length >= names.length) gaps.add(line);
        continue;
      }
      gaps.close();
      last = { record, line };
      const cells = kept.map((i) => record[i] ?? null);
      if (batcher.add(line, geometryOf(record, line), raw.length, cells)) yield batcher.take();
    }
    if (reading.isLive) yield batcher.take();
  }
  // At the end of a table of nothing but coordinates, they are more likely rows than gaps.
  if (names.length === 2 && layout.geometry.length === 2) gaps.close();
  if (gaps.count > 0) {
    const advice = 'To keep such rows as zeros, give the table a column of ids';
    reading.warn(
      `${file}, ${gaps}: rows of empty cells are left out, and later rows move up. ${advice}.`,
    );
  }
  if (last.record.some((cell) => /^\s*(grand )?(total|sum)s?:?\s*$/i.test(cell))) {
    reading.warn(`${file}, line ${last.line}: this looks like a row of totals, but it is encoded.`);
  }
  yield batcher.take();
}

function geometryReader(
  file: string,
  { names, geometry: [x, y], sample, delimiter }: CsvLayout,
  reading: Reading,
): (record: string[], line: number) => unknown {
  const isDegrees = LONGITUDE_NAME.test(plainName(names[x]));
  const cells = y === undefined ? [] : sample.flatMap((row) => [row[x] ?? '', row[y] ?? '']);
  const numbers = new CoordinateReader(reading.decimal, isDegrees, delimiter === ',', cells);
  return (record, line) => {
    if (record.length < names.length || !isBlank(record.slice(names.length))) {
      const advice =
        record.length > names.length ? '. Is a cell with a delimiter in it not quoted?' : '';
      return new Error(`expected ${names.length} cells, got ${record.length}${advice}`);
    }
    if (y === undefined) return cellGeometry(record[x]);
    try {
      return pointOf(numbers.read(record[x]), numbers.read(record[y]));
    } catch (error) {
      if (!(error instanceof AmbiguousNumber)) throw error;
      throw new FileError('AMBIGUOUS_FILE', file, error.message, `line ${line}`);
    }
  };
}
