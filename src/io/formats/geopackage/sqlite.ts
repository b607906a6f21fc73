import { createWriteStream, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import sqlite from 'node-sqlite3-wasm';
import { writing } from '../../fs/file.js';
import { FileError } from '../../../errors.js';
import type { Source } from '../../rows/source.js';
import { addFunctions } from './functions.js';
import type { Database } from './sql.js';
import { copyWideDatabase, wideEncodingOf } from './utf16.js';

/** How a journal starts while its transaction is under way. */
const HOT_JOURNAL = 'd9d505f920a163d7';
const IN_USE =
  'a program is writing to it, or was stopped while it did. Open it in that program, and close it';

/**
 * Opens a database through a link in a scratch folder. The library locks a file by making a folder
 * beside it, which would fail on a read-only disk, keep out other readers, and outlast a kill.
 */
export async function openDatabase(source: Source): Promise<{ database: Database; close(): void }> {
  const original = source.path === undefined ? null : await fs.realpath(source.path);
  if (original && (await startOf(`${original}-journal`)) === HOT_JOURNAL)
    throw new FileError('INVALID_FILE', source.name, IN_USE);
  const scratch = `a temporary file in ${os.tmpdir()}`;
  const folder = await writing(scratch, async () =>
    mkdtempSync(path.join(os.tmpdir(), 'geo-encodings-')),
  );
  const file = path.join(folder, 'data');
  let database: Database | undefined;
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  const close = (): void => {
    try {
      database?.close();
    } finally {
      process.off('exit', remove);
      remove();
    }
  };
  process.on('exit', remove);
  try {
    // QGIS keeps saved edits in this log until it closes the file.
    const hasLog = original !== null && (await startOf(`${original}-wal`)) !== '';
    const isWide = wideEncodingOf(await source.bytes.peek(100)) !== undefined;
    if (hasLog && isWide) throw new FileError('INVALID_FILE', source.name, IN_USE);
    if (hasLog)
      await writing(scratch, () =>
        fs.copyFile(`${original}-wal`, `${file}-wal`).then(() => fs.chmod(`${file}-wal`, 0o600)),
      );
    if (!isWide && !(original && link(original, file)))
      await pipeline(source.bytes.rest(), createWriteStream(file));
    database = new sqlite.Database(file, { readOnly: !isWide });
    addFunctions(database);
    // Only in this mode can the log be read without shared memory.
    database.exec('PRAGMA locking_mode = EXCLUSIVE; PRAGMA cell_size_check = ON');
    // Or no view could call our functions. They only compute, and no extension can be loaded.
    database.exec('PRAGMA trusted_schema = ON');
    if (isWide) await copyWideDatabase(await source.onDisk(), database);
    // SQLite fills a page that is cut short with zeros.
    const page = Number(database.get('PRAGMA page_size')?.page_size);
    if ((await fs.stat(file)).size % page !== 0) throw new Error('it ends inside a page');
    database.get('SELECT count(*) FROM sqlite_master');
    // All is open now. Windows alone cannot remove open files.
    if (process.platform !== 'win32') remove();
    return { database, close };
  } catch (error) {
    close();
    throw error;
  }
}

/** Windows lets few users make links. */
function link(target: string, file: string): boolean {
  try {
    symlinkSync(target, file);
    return true;
  } catch {
    return false;
  }
}

/** A file's first bytes in hex, or `''` if there is no such file. */
async function startOf(file: string): Promise<string> {
  const handle = await fs.open(file).catch((error) => {
    if (error.code !== 'ENOENT' && error.code !== 'ENAMETOOLONG') throw error;
  });
  if (!handle) return '';
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(8)).finally(() => handle.close());
  return buffer.toString('hex', 0, bytesRead);
}
