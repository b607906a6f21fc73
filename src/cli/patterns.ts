// Windows' shells, and a container's command line, hand patterns to the program as they were typed.
import fs from 'node:fs';
import path from 'node:path';
import { FileError } from '../errors.js';
import { readFailure } from '../io/fs/file.js';

const WILD = /[*?]|\[.+\]/s;
const TOKEN = /\*+|\[([!^]?)(\]?[^\]]*)\]|./gsu;
const IS_WINDOWS = process.platform === 'win32';

/** Puts the matches of each pattern in its place, sorted. A name that exists is no pattern. */
export function expandPatterns(operands: readonly string[]): string[] {
  return operands.flatMap((operand) => {
    if (!WILD.test(operand) || exists(operand)) return operand;
    const { root } = path.parse(operand);
    const names = operand.slice(root.length).split(IS_WINDOWS ? /[\\/]/ : '/');
    const found = [...new Set(matches(root, names))].sort();
    if (found.length === 0)
      throw new FileError('READ_FAILED', operand, 'no such file, and none matches it as a pattern');
    return found.map((file) => (file === '-' ? `.${path.sep}-` : file));
  });
}

/** `folder` is empty, or ends in a separator. */
function matches(folder: string, [name, ...rest]: string[]): string[] {
  const enter = (entry: string): string[] =>
    rest.length === 0 ? [folder + entry] : matches(folder + entry + path.sep, rest);
  if (exists(folder + name)) return enter(name);
  if (!WILD.test(name)) return [];
  const entries = entriesOf(folder).filter((entry) => entry.name[0] !== '.' || name[0] === '.');
  if (name !== '**') {
    const pattern = regExpOf(name);
    return entries
      .filter((entry) => pattern?.test(entry.name))
      .flatMap((entry) => enter(entry.name));
  }
  // Links are not followed here, since they may lead in a circle.
  const folders = entries.filter((entry) => entry.isDirectory());
  return [
    ...(rest.length > 0
      ? matches(folder, rest)
      : entries.filter((entry) => !entry.isDirectory()).flatMap((entry) => enter(entry.name))),
    ...folders.flatMap((entry) => matches(folder + entry.name + path.sep, [name, ...rest])),
  ];
}

/** Null for a range that runs backwards, which nothing matches. */
function regExpOf(name: string): RegExp | null {
  const literal = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  const source = name.replace(TOKEN, (token, not: string, set?: string) => {
    if (set) return `[${not && '^'}${literal(set)}]`;
    return token[0] === '*' ? '.*' : token === '?' ? '.' : literal(token);
  });
  try {
    return new RegExp(`^${source}$`, IS_WINDOWS ? 'isu' : 'su');
  } catch {
    return null;
  }
}

/** A folder that cannot be listed is an error, or its files would be left out unnoticed. */
function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder || '.', { withFileTypes: true });
  } catch (cause) {
    if (/^(ENOENT|ENOTDIR)$/.test((cause as NodeJS.ErrnoException).code ?? '')) return [];
    throw readFailure(folder || '.', cause);
  }
}

function exists(file: string): boolean {
  try {
    return Boolean(fs.lstatSync(file));
  } catch {
    return false;
  }
}
