import { FileError, show } from '../../errors.js';
import type { Reading } from './options.js';

/** The layers that go by a name. A member of a zip file goes by its stem too. */
export function findLayers(names: string[], asked: string): string[] {
  const forms = (name: string): string[] => {
    const base = name.slice(name.lastIndexOf('/') + 1);
    return [base, base.replace(/\.\w+$/, '')];
  };
  return names.includes(asked) ? [asked] : names.filter((name) => forms(name).includes(asked));
}

/** The only layer of a file, or the one asked for. */
export function chooseLayer(
  file: string,
  names: string[],
  { layer: asked, isLayerUsed }: Pick<Reading, 'layer' | 'isLayerUsed'>,
): string {
  let found = asked === null ? names : findLayers(names, asked);
  if (found.length === 0 && isLayerUsed) found = names;
  if (found.length === 1) return found[0];
  if (names.length === 0) throw new FileError('INVALID_FILE', file, 'it has no layers');
  if (asked !== null && found.length === 0) throw noSuchLayer(file, names, asked);
  throw new FileError('AMBIGUOUS_FILE', file, `it has several layers. ${offer(names)}`);
}

export function noSuchLayer(file: string, names: string[], asked: string): FileError {
  return new FileError('AMBIGUOUS_FILE', file, `it has no layer ${show(asked)}. ${offer(names)}`);
}

export function offer(names: string[]): string {
  if (names.length === 0) return 'Leave out --layer';
  const list = names
    .slice(0, 100)
    .map((name) => JSON.stringify(name))
    .join(', ');
  return `Choose with --layer from ${list}${names.length > 100 ? ', …' : ''}`;
}
