import { FileError } from '../../../errors.js';
import { Batcher, MAX_RECORD, TOO_LONG } from '../../rows/batch.js';
import type { RowBatch } from '../../rows/batch.js';
import { keptColumns } from '../../columns/columns.js';
import { Gaps } from '../../rows/gaps.js';
import { cellGeometry } from '../../columns/geometry-cell.js';
import type { Reading } from '../../rows/options.js';
import type { Text } from '../../text/text.js';

/** What starts each member of a GeoJSON text sequence (RFC 8142). Members may span lines. */
const SEPARATOR = '\x1e';

/** Reads a geometry or a JSON value from each line that is not blank. */
export async function* readLines(
  file: string,
  text: Text,
  holds: 'geometry' | 'json',
  reading: Reading,
): AsyncGenerator<RowBatch> {
  if (holds === 'geometry') keptColumns(file, [], reading.keep);
  const isSequence = text.head.trimStart().startsWith(SEPARATOR);
  const { isEncodingAssumed } = text;
  const batcher = new Batcher(
    { file, format: holds === 'json' ? 'ndjson' : 'wkt', unit: 'line', holds, isEncodingAssumed },
    reading.batchRows,
  );
  let line = 1;
  let rest = '';
  const gaps = new Gaps();
  for await (const chunk of withNewlines(text, isSequence ? SEPARATOR : '\n')) {
    const records = chunk.split(isSequence ? SEPARATOR : '\n');
    records[0] = rest + records[0];
    if (records[0].length > MAX_RECORD) {
      throw new FileError('INVALID_FILE', file, TOO_LONG, `line ${line}`);
    }
    rest = records.pop() as string;
    for (const record of records) {
      // This also takes off the byte-order marks of files that were joined.
      const item = record.trim();
      if (item !== '' && item !== '\x1a') {
        const value = holds === 'json' ? item : cellGeometry(item.replace(/^"(.*)"$/, '$1'));
        if (batcher.add(line, value, item.length)) yield batcher.take();
        gaps.close();
      } else if (holds === 'geometry') {
        gaps.add(line);
      }
      line += isSequence ? countLines(record) : 1;
    }
    if (reading.isLive) yield batcher.take();
  }
  if (gaps.count > 0)
    reading.warn(`${file}, ${gaps}: blank lines are not rows. Write NULL for a missing geometry.`);
  yield batcher.take();
}

/** The number of line breaks, of any kind. */
export function countLines(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}

/** The text with LF for every line break, and then `ending`. */
async function* withNewlines(text: Text, ending: string): AsyncGenerator<string> {
  let followsReturn = false;
  for await (const chunk of text) {
    if (chunk === '') continue;
    const own = followsReturn && chunk[0] === '\n' ? chunk.slice(1) : chunk;
    followsReturn = chunk.endsWith('\r');
    yield own.includes('\r') ? own.replace(/\r\n?/g, '\n') : own;
  }
  yield ending;
}
