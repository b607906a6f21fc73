import { OptionError, show } from '../../errors.js';
import type { ColumnType } from '../columns/column-types.js';
import { freeName } from '../columns/names.js';

/** More keys than this are data, not names of columns. */
const MAX_COLUMNS = 10_000;

/** Gives each kept column a name in the output. The output's own columns never give way. */
export class KeptNames {
  /** By the input's name, in the order in which they came. */
  readonly names = new Map<string, string>();
  private readonly used = new Set<string>();

  constructor(
    private readonly isOwn: (name: string) => boolean,
    private readonly warn: (message: string) => void,
  ) {}

  /** Takes the names of one row together, so that a new name is not that of a column further on. */
  add(row: ReadonlyMap<string, unknown>): void {
    for (const name of row.keys()) {
      if (this.names.has(name)) continue;
      if (this.names.size === MAX_COLUMNS) {
        const message = `The input has over ${MAX_COLUMNS} columns, such as ${show(name)}. Name those to keep`;
        throw new OptionError('INVALID_OPTION', message);
      }
      const isTaken = (each: string): boolean =>
        this.isOwn(each) || this.used.has(each) || (each !== name && row.has(each));
      const free = freeName(name, isTaken);
      if (free !== name) this.warn(renamed(name, free));
      this.names.set(name, free);
      this.used.add(free);
    }
  }
}

/** An input's types, by the names that its columns have in the output. */
export function renameTypes(
  types: ReadonlyMap<string, ColumnType>,
  names: ReadonlyMap<string, string> | undefined,
): ReadonlyMap<string, ColumnType> {
  return names ? new Map([...types].map(([name, type]) => [names.get(name) ?? name, type])) : types;
}

export function renamed(name: string, free: string): string {
  return `Column ${show(name)} is kept as ${show(free)}, since the output cannot have it under that name.`;
}
