// A map that is grouped by the label tells each row its neighbours' labels. That is fair for the
// labels of training rows. Those of rows that are being scored must stay out of sight.
import { mean, mode } from 'd3-array';
import type { ShapeList } from '../../geometry/shape-list.js';
import { MapCopies } from '../../context/copies.js';
import type { GeoMap } from '../../context/map.js';
import { groupBy } from './groups.js';

const SAMPLE = 2000;
/** A map gives labels away if its groups account for this share of them. */
const TELLING = 0.7;

/** Whether the group in which the map holds a row tells that row's label, under whatever name. */
export function givesLabelsAway(
  map: GeoMap,
  shapes: ShapeList,
  rows: Int32Array,
  labels: ArrayLike<number>,
  isClasses: boolean,
): boolean {
  if (map.by === null) return false;
  const copies = new MapCopies(map);
  const groupOf = new Int16Array(map.store.members.length);
  map.store.indexes.forEach((index, group) =>
    index?.paths.forEach((path) => (groupOf[path] = group)),
  );
  const step = Math.ceil(rows.length / SAMPLE);
  const found = Array.from(rows.filter((_, i) => i % step === 0)).flatMap((row) => {
    const [member] = copies.of(shapes.get(row));
    return member === undefined ? [] : { group: groupOf[member], label: labels[row] };
  });
  const errorOf = (part: typeof found): number => {
    const values = part.map(({ label }) => label);
    const guess = (isClasses ? mode(values) : mean(values)) as number;
    const miss = (label: number): number => (isClasses ? +(label !== guess) : (label - guess) ** 2);
    return values.reduce((sum, label) => sum + miss(label), 0);
  };
  const left = groupBy(found, ({ group }) => group).reduce((sum, part) => sum + errorOf(part), 0);
  return found.length > 0 && left < (1 - TELLING) * errorOf(found);
}

/** Gives for any rows whose labels are known the map without the other rows. */
export function mapsKnowing(map: GeoMap, shapes: ShapeList): (known: Int32Array) => GeoMap {
  const copies = new MapCopies(map);
  const members = Array.from({ length: shapes.count }, (_, row) => copies.of(shapes.get(row)));
  const made = new WeakMap<Int32Array, GeoMap>();
  return (known) => {
    if (!made.has(known)) {
      const isKnown = new Set(known);
      made.set(known, map.without(members.flatMap((own, row) => (isKnown.has(row) ? [] : own))));
    }
    return made.get(known) as GeoMap;
  };
}
