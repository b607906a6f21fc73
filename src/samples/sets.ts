import { LimitError, OptionError, messageOf, nameRow } from '../errors.js';
import { FlatGeometry } from '../geometry/flat.js';
import { listGeometries } from '../geometry/read.js';
import { RowReader } from '../geometry/rows.js';
import type { Transform } from '../geometry/rows.js';
import type { DensifySetsOptions } from '../options/batch.js';
import type { Sampling } from './sampling.js';

/** A set of geometries, and its place in the user's input. */
export interface ShapeSet {
  members: readonly unknown[];
  row: number;
}

export function listSets(sets: unknown, maxShapes: number | null): ShapeSet[] {
  return Array.from(listGeometries(sets), (set, row) => listSet(set, row, maxShapes));
}

export function listSet(set: unknown, row: number, maxShapes: number | null): ShapeSet {
  let members: readonly unknown[];
  try {
    members = set === null ? [] : listGeometries(set);
  } catch (cause) {
    throw new OptionError('INVALID_ARGUMENT', `${nameRow(row)}: ${messageOf(cause)}`, { cause });
  }
  if (maxShapes !== null && members.length > maxShapes) {
    const message = `${nameRow(row)} has ${members.length} shapes, but maxShapes is ${maxShapes}`;
    throw new LimitError('TOO_MANY_SHAPES', message);
  }
  return { members, row };
}

/** The number of shapes to which each set is padded. */
export function widthOf(sets: readonly ShapeSet[], maxShapes: number | null): number {
  return maxShapes ?? sets.reduce((most, { members }) => Math.max(most, members.length), 1);
}

/** Gives the function that reads a member of a set into its window. Past a set's end, it is empty. */
export function setReader(
  sampling: Sampling,
  options: Required<DensifySetsOptions>,
): (set: ShapeSet, member: number) => FlatGeometry {
  const { transforms, checks } = sampling;
  const shareFrame = options.shareFrame ?? sampling.shareFrame;
  let whole = new FlatGeometry();
  const anchored = transforms.map(
    (transform): Transform =>
      (flat) =>
        transform(flat, whole),
  );
  const reader = new RowReader(shareFrame ? anchored : transforms, options.onInvalid);
  // An invalid member is reported when its own turn comes.
  const gatherer = new RowReader(checks, 'ignore');
  let gathered: ShapeSet | undefined;
  return (set, member) => {
    const { members, row } = set;
    if (shareFrame && set !== gathered) {
      whole = new FlatGeometry(Infinity);
      for (const geometry of members) whole.append(gatherer.read(geometry, row));
      gathered = set;
    }
    return reader.read(member < members.length ? members[member] : null, row, member);
  };
}
