// JSON has no header. This looks at a file's first values, and settles what a header would.
import { FileError } from '../../errors.js';
import type { RowBatch, Origin } from './batch.js';
import type { ColumnType } from '../columns/column-types.js';
import { findColumns } from '../columns/columns.js';
import { describeChoice, findGeometry } from './geometry-column.js';
import { tryParseJson } from '../text/json.js';
import type { Reading } from './options.js';
import { columnsOf, hasPlace, isFields, isRecord, rowOf } from './records.js';
import type { Fields } from './records.js';
import type { Source } from './source.js';

/** The sample ends at this many values or characters. */
const [SAMPLE_ROWS, SAMPLE_TEXT] = [200, 2 ** 18];
/** More keys than this are data, not names of columns. */
const MAX_NAMES = 10_000;

export async function* surveyed(
  batches: AsyncIterable<RowBatch>,
  source: Source,
  reading: Reading,
): AsyncGenerator<RowBatch> {
  const held: RowBatch[] = [];
  const sample: Fields[] = [];
  let [rows, text] = [0, 0];
  let settled: Partial<Origin> | undefined;
  const isFull = (): boolean => rows >= SAMPLE_ROWS || text >= SAMPLE_TEXT;
  async function* release(isWhole: boolean): AsyncGenerator<RowBatch> {
    if (isWhole && rows === 1 && sample.length === 1) refuseDataFrame(source.name, sample[0]);
    settled = await settleGeometry(sample, isWhole, held.at(-1), source, reading);
    settled.keys = await settleKeys(sample, isWhole, settled, source, reading);
    const all = reading.keepsAll && namesIn(sample.map(columnsOf));
    const keys = all ? new Map(all.map((name) => [name, name])) : settled.keys;
    if (held.some(({ holds }) => holds === 'json')) settled.types = fractionsIn(held, keys);
    for (const batch of held.splice(0)) yield { ...batch, ...settled };
  }

  try {
    for await (const batch of batches) {
      if (settled) {
        yield { ...batch, ...settled };
        continue;
      }
      held.push(batch);
      for (const item of batch.items) {
        // A second row shows that the first is not all, however long it is.
        if (isFull() && rows > 1) break;
        rows++;
        if (batch.holds === 'json') text += (item as string).length;
        const value = batch.holds === 'json' ? tryParseJson(item as string) : item;
        if (isFields(value)) sample.push(value);
      }
      if ((isFull() && rows > 1) || (reading.isLive && rows > 0)) yield* release(false);
    }
  } catch (error) {
    // The rows before the damage may have an error of their own, which comes first.
    if (!settled) yield* held.splice(0);
    throw error;
  }
  if (!settled) yield* release(true);
}

async function settleGeometry(
  sample: Fields[],
  isWhole: boolean,
  origin: Origin | undefined,
  source: Source,
  reading: Reading,
): Promise<Partial<Origin>> {
  const records = sample.filter(isRecord).map(columnsOf);
  const features = sample.filter((value) => value.type === 'Feature');
  const asked = reading.geometryColumn;
  const settled: Partial<Origin> = {
    geometryColumn: asked ?? undefined,
    degrees: records.length === 0 ? 'prescribed' : undefined,
  };

  const placed = features.filter(hasPlace);
  if (placed.length > 0 || (origin?.coordRefSys && features.every(({ geometry }) => !geometry))) {
    const hasBoth = placed.length > 0 && placed.every(({ geometry }) => geometry);
    settled.member = hasBoth ? 'geometry' : 'place';
    settled.geometryColumn ??= settled.member;
    if (hasBoth && asked === null) {
      reading.warn(
        `${source.name}: the geometry is read from "geometry", but could be in "place". Choose with --geometry-column.`,
      );
    }
  }
  if (records.length === 0) return settled;

  const all = namesIn(records);
  // Rows may spell one column in different cases.
  const spellings = new Map<string, string>();
  const names = all.filter((name) => {
    const first = spellings.get(name.toLowerCase());
    if (first === undefined) return spellings.set(name.toLowerCase(), name);
    return records.some((each) => Object.hasOwn(each, first) && Object.hasOwn(each, name));
  });
  const primary = names.includes('geometry') ? names.indexOf('geometry') : undefined;
  const table = {
    names,
    primary,
    isWhole,
    sample: (i: number) => records.map((each) => each[names[i]]),
  };
  try {
    const chosen = await findGeometry(source, table, reading);
    const record = {
      keys: chosen.map((i) => names[i]),
      others: asked === null ? new Set(all) : undefined,
    };
    return { ...settled, ...describeChoice(names, chosen), record };
  } catch (error) {
    // Then each row is invalid, and says so.
    if ((error as FileError).code === 'MISSING_COLUMN') return settled;
    throw error;
  }
}

/** An exact name wins for the whole file, so a file without one in its sample is searched. */
async function settleKeys(
  sample: Fields[],
  isWhole: boolean,
  settled: Partial<Origin>,
  source: Source,
  { keep }: Reading,
): Promise<Map<string, string>> {
  const origin: Origin = { file: source.name, unit: 'row', holds: 'value' };
  const propertiesOf = (value: unknown): Fields => rowOf(value, origin, null, true).properties;
  const names = keep?.length ? namesIn(sample.map(propertiesOf)) : [];
  const keys = new Map<string, string>();
  for (const name of keep ?? []) {
    let key: string | undefined = names[findColumns(names, name)[0]];
    const isOwnId = name === 'id' && key === undefined && sample.some(({ id }) => id !== undefined);
    const isOpen = key !== name && !isWhole && !isOwnId;
    const batches =
      isOpen && source.again({ keep: [], geometryColumn: settled.geometryColumn ?? null });
    // Other characters may be escaped in the text.
    const mark = /^[\w -]+$/.test(name) ? `"${name}"` : '';
    for await (const { items, holds } of batches || []) {
      const hasName = (item: unknown): boolean =>
        holds === 'json'
          ? (item as string).includes(mark) &&
            Object.hasOwn(propertiesOf(tryParseJson(item as string)), name)
          : Object.hasOwn(propertiesOf(item), name);
      if (items.some(hasName)) key = name;
      if (key === name) break;
    }
    if (key !== undefined) keys.set(name, key);
  }
  return keys;
}

/** JSON's one sign of a type: writers give the whole numbers in a column of floats as `2.0`. */
function fractionsIn(
  batches: RowBatch[],
  keys: ReadonlyMap<string, string>,
): Map<string, ColumnType> {
  const texts = batches
    .flatMap(({ items, holds }) => (holds === 'json' ? (items as string[]) : []))
    .slice(0, SAMPLE_ROWS);
  const isFraction = (key: string): boolean =>
    texts.some((text) => {
      const [, after, again] = text.split(JSON.stringify(key), 3);
      return again === undefined && /^\s*:\s*-?\d+\./.test(after ?? '');
    });
  return new Map([...keys].filter(([, key]) => isFraction(key)).map(([name]) => [name, 'double']));
}

function namesIn(records: Fields[]): string[] {
  return [...new Set(records.flatMap(Object.keys))].slice(0, MAX_NAMES);
}

/** Most of the ways in which pandas writes JSON make one object of the whole table. */
function refuseDataFrame(file: string, value: Fields): void {
  const members = Object.values(value);
  const isMapping = (member: unknown): boolean => {
    if (!isFields(member)) return false;
    const { type, coordinates, geometries } = member;
    return typeof type !== 'string' || !(Array.isArray(coordinates) || Array.isArray(geometries));
  };
  const isTable = Array.isArray(value.data) && ('columns' in value || 'schema' in value);
  if (!isTable && !(members.length > 0 && members.every(isMapping) && !('properties' in value)))
    return;
  const reason = `it is a whole table in one object, as pandas writes by default. Write it with to_json(orient="records")`;
  throw new FileError('UNSUPPORTED_FORMAT', file, reason);
}
