// Most builds of SQLite take "text" for a string if no column has that name. Ours does not.
import { messageOf } from '../../../errors.js';
import { quoted } from './sql.js';
import type { Database } from './sql.js';

const UNKNOWN_NAME = /^no such column: "(.*)" - should this be a string literal/s;
/** Comments, and all four kinds of quotes. */
const TOKEN = /(--[^\n]*|\/\*.*?\*\/|(?:'[^']*')+|(?:"[^"]*")+|`[^`]*`|\[[^\]]*\])/s;

/** If a layer needs it, hides each view behind a temporary one with its strings in single quotes. */
export function mendViews(database: Database, layer: string): void {
  if (unknownName(database, layer) === undefined) return;
  const views = database
    .all("SELECT name, sql FROM sqlite_master WHERE type = 'view'")
    .map(({ name, sql }) => new View(database, String(name), String(sql)));
  // A view that rests on another can be mended only after that one.
  while (
    unknownName(database, layer) !== undefined &&
    views.filter((view) => view.mend()).length > 0
  );
}

class View {
  private readonly tokens: string[];
  /** The tokens that are taken for strings, by their indices. */
  private readonly strings = new Set<number>();

  constructor(
    private readonly database: Database,
    private readonly name: string,
    sql: string,
  ) {
    this.tokens = sql.replace(/^CREATE\s+VIEW/i, 'CREATE TEMP VIEW').split(TOKEN);
    if (this.tokens[0].startsWith('CREATE TEMP VIEW')) this.create();
  }

  /** Requotes the next unknown name. Returns whether that changed anything. */
  mend(): boolean {
    const { database, name, tokens, strings } = this;
    const unknown = unknownName(database, name);
    const found = [...tokens.keys()].filter(
      (i) => unknown !== undefined && tokens[i] === quoted(unknown) && !strings.has(i),
    );
    if (found.length === 0) return false;
    for (const i of found) strings.add(i);
    this.create();
    // The same word may be a real column in another clause, and there it gets its quotes back.
    const next = problemOf(database, name);
    for (const i of found) {
      strings.delete(i);
      this.create();
      if (problemOf(database, name) !== next) strings.add(i);
    }
    this.create();
    return found.some((i) => strings.has(i));
  }

  private create(): void {
    const sql = this.tokens.map((token, i) =>
      this.strings.has(i)
        ? `'${token.slice(1, -1).replaceAll('""', '"').replaceAll("'", "''")}'`
        : token,
    );
    this.database.run(`DROP VIEW IF EXISTS temp.${quoted(this.name)}`);
    this.database.run(sql.join(''));
  }
}

/** Why SQLite cannot read a table or a view, if it cannot. */
export function problemOf(database: Database, name: string): string | undefined {
  try {
    database.prepare(`SELECT * FROM ${quoted(name)}`).finalize();
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

function unknownName(database: Database, name: string): string | undefined {
  return UNKNOWN_NAME.exec(problemOf(database, name) ?? '')?.[1];
}
