import { FileError, show } from '../errors.js';

/** The only layer of a file, or the one asked for. A member of a zip file goes by its stem too. */
export function chooseLayer(file: string, names: string[], asked: string | null): string {
  const forms = (name: string): string[] => {
    const base = name.slice(name.lastIndexOf('/') + 1);
    return [base, base.replace(/\.\w+$/, '')];
  };
  if (asked !== null && names.includes(asked)) return asked;
  const found = names.filter((name) => asked === null || forms(name).includes(asked));
  if (found.length === 1) return found[0];
  if (names.length === 0) throw new FileError('INVALID_FILE', file, 'it has no layers');
  const list = names.map((name) => JSON.stringify(name)).join(', ');
  const problem = found.length === 0 ? `it has no layer ${show(asked)}` : 'it has several layers';
  throw new FileError('AMBIGUOUS_FILE', file, `${problem}. Choose with --layer from ${list}`);
}
