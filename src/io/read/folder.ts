// A folder of Parquet files, as Spark, DuckDB and PyArrow write one.
import fs from 'node:fs/promises';
import path from 'node:path';
import { FileError } from '../../errors.js';
import { DiskFile } from '../fs/file.js';
import { narrow } from '../text/json.js';
import { gdalAdvice } from '../rows/source.js';
import type { Source } from '../rows/source.js';

export interface Part {
  file: string;
  partition: NonNullable<Source['partition']>;
}

const MAX_FILES = 2 ** 20;
const MAX_DEPTH = 32;
const HIVE_NULL = '__HIVE_DEFAULT_PARTITION__';
/** DuckDB before 1.5 names the folder of missing values `NULL`. To other writers, that is text. */
const WRITES_NULL = /^DuckDB($| version v(0|1\.[0-4])\.)/;

/** The files in the order of their paths, as pandas reads them, and the names of those left out. */
export async function listFolder(folder: string): Promise<{ parts: Part[]; others: string[] }> {
  const refusal = (reason: string): FileError =>
    new FileError('UNSUPPORTED_FORMAT', folder, reason);
  if (/\.gdb\W?$/i.test(folder)) throw refusal(`it is a File Geodatabase. ${gdalAdvice(folder)}`);
  const files: string[] = [];
  const others: string[] = [];
  const visit = async (inner: string, depth: number): Promise<void> => {
    if (depth > MAX_DEPTH) throw refusal(`its folders are nested more than ${MAX_DEPTH} deep`);
    for (const name of await fs.readdir(path.join(folder, inner))) {
      const file = inner ? `${inner}/${name}` : name;
      if (/^(_delta_log|\.hoodie)$|\.metadata\.json$/.test(name))
        throw refusal(
          'it is a Delta, Hudi or Iceberg table, whose files may hold deleted rows. Export it to plain Parquet',
        );
      if (/^[._][^=]*$/.test(name)) continue;
      const full = path.join(folder, file);
      if ((await fs.stat(full)).isDirectory()) await visit(file, depth + 1);
      else ((await isParquet(full)) ? files : others).push(file);
      if (files.length + others.length > MAX_FILES)
        throw refusal(`it has more than ${MAX_FILES} files`);
    }
  };
  await visit('', 0);
  if (files.length === 0) {
    const ending = path.extname(others.find((name) => /\.shp$/i.test(name)) ?? others[0] ?? '');
    const example = ending && `, as in ${path.join(folder, path.dirname(others[0]), `*${ending}`)}`;
    throw refusal(`it is a folder with no Parquet in it. Name the files to read${example}`);
  }
  return { parts: await partitioned(folder, files.sort()), others };
}

/** Hive gives its files no extension. */
async function isParquet(file: string): Promise<boolean> {
  if (path.extname(file) !== '') return /\.((geo)?parquet|parq|pq)$/i.test(file);
  if (!(await fs.stat(file)).isFile()) return false;
  const handle = await fs.open(file);
  const { buffer } = await handle.read(Buffer.alloc(4)).finally(() => handle.close());
  return buffer.toString('latin1') === 'PAR1';
}

/** A folder called `zone=3` gives its rows that column. It is of integers only if no text is lost. */
async function partitioned(folder: string, files: string[]): Promise<Part[]> {
  const pairs = files.map(
    (file) =>
      new Map(
        file
          .split('/')
          .slice(0, -1)
          .flatMap((name): [string, string | null][] => {
            const [, key, value] = /^([^=]+)=(.*)$/s.exec(name) ?? [];
            return key ? [[unescaped(key), value === HIVE_NULL ? null : unescaped(value)]] : [];
          }),
      ),
  );
  const columns: { name: string; isWhole: boolean }[] = [];
  for (const name of new Set(pairs.flatMap((each) => [...each.keys()]))) {
    const texts = pairs.map((each) => each.get(name) ?? null);
    const others = texts.filter((text) => text !== null && text !== 'NULL');
    const isWhole = others.every((text) => /^(0|-?[1-9]\d{0,17})$/.test(text as string));
    // Among integers it can only be a missing one, unless that has its own folder.
    const isMissing = isWhole && others.length > 0 && !texts.includes(null);
    for (const [i, text] of texts.entries()) {
      if (
        text === 'NULL' &&
        (isMissing || WRITES_NULL.test(await writerOf(path.join(folder, files[i]))))
      )
        pairs[i].set(name, null);
    }
    columns.push({ name, isWhole: isWhole && pairs.every((each) => each.get(name) !== 'NULL') });
  }
  return files.map((file, i) => ({
    file: path.join(folder, file),
    partition: columns.map(({ name, isWhole }) => {
      const text = pairs[i].get(name) ?? null;
      return {
        name,
        value: isWhole && text !== null ? narrow(BigInt(text)) : text,
        type: isWhole ? 'int64' : 'string',
      };
    }),
  }));
}

/** Empty for a damaged file, which is refused when its turn comes. */
async function writerOf(file: string): Promise<string> {
  const { readParquetWriter } = await import('../formats/parquet/read.js');
  const handle = await fs.open(file);
  return readParquetWriter(new DiskFile(handle, file, (await handle.stat()).size))
    .catch(() => '')
    .finally(() => handle.close());
}

function unescaped(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (run) =>
    Buffer.from(run.replaceAll('%', ''), 'hex').toString(),
  );
}
