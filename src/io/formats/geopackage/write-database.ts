import fs from 'node:fs/promises';
import path from 'node:path';
import sqlite from 'node-sqlite3-wasm';
import { DiskFile, writing } from '../../fs/file.js';
import type { Sink } from '../../output/format.js';

export type Statement = InstanceType<typeof sqlite.Statement>;
export type SqlValue = string | number | bigint | boolean | Uint8Array | null;

/** A name as SQL, whatever it holds. */
export function identifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** A database that is being filled, in one transaction. */
export interface NewDatabase {
  run(sql: string, values?: SqlValue[]): void;
  /** The statement lasts as long as the database. */
  prepare(sql: string): Statement;
}

/** SQLite writes out of order, so the database is made in a scratch file and then sent to the sink. */
export async function writeDatabase(
  sink: Sink,
  fill: (database: NewDatabase) => Promise<void>,
): Promise<void> {
  const name = `a temporary file in ${sink.scratchFolder}`;
  await writing(name, async () => {
    const folder = await fs.mkdtemp(path.join(sink.scratchFolder, '.geo-encodings.'));
    const remove = (): Promise<void> => fs.rm(folder, { recursive: true, force: true });
    let handle: fs.FileHandle | undefined;
    try {
      const file = path.join(folder, 'data');
      handle = await fs.open(file, 'wx+');
      const database = new sqlite.Database(file);
      const statements: Statement[] = [];
      try {
        database.exec('PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = OFF');
        database.exec('PRAGMA synchronous = OFF; BEGIN EXCLUSIVE');
        // Without a name, not even a kill leaves it behind. Windows alone cannot remove open files.
        if (process.platform !== 'win32') await remove();
        await fill({
          run: (sql, values) => void database.run(sql, values),
          prepare: (sql) => statements[statements.push(database.prepare(sql)) - 1],
        });
        database.exec('COMMIT');
      } catch (error) {
        // The library reports every failed write alike.
        if (!/disk I\/O error/.test(Object(error).message)) throw error;
        throw new Error('SQLite could not write. Is the disk full?', { cause: error });
      } finally {
        for (const statement of statements) finalize(statement);
        database.close();
      }
      const made = new DiskFile(handle, name, (await handle.stat()).size);
      for await (const chunk of made.stream()) await sink.write(chunk);
    } finally {
      await handle?.close();
      await remove();
    }
  });
}

function finalize(statement: Statement): void {
  try {
    statement.finalize();
  } catch {
    // It throws the last step's error again, which is on its way already.
  }
}
