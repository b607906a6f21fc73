import assert from 'node:assert/strict';
import { GeoMap } from 'tfjs-geo-encodings';
import { contactsIn } from '../../../dist/context/contacts.js';
import { MapCopies } from '../../../dist/context/copies.js';
import { resolveTraining } from '../../../dist/train/options.js';
import { readProblem } from '../../../dist/train/problem.js';
import { givesLabelsAway, mapsKnowing } from '../../../dist/train/split/map-leak.js';
import { many, point } from '../data.js';
import { shapesOf, upTo } from '../pieces.js';

/** Scattered rows, and a map of their rounded copies. */
function copied(count, groupOf) {
  const places = many(count, (random) => [1e5 * random(), 1e5 * random()]);
  const copies = places.map(([x, y], i) =>
    point(Math.round(x), Math.round(y), { kind: `${groupOf(i)}` }),
  );
  return [new GeoMap(copies, { by: 'kind' }), shapesOf(places.map(([x, y]) => point(x, y)))];
}

function tells(count, groupOf, labelOf, isClasses = true) {
  const rows = upTo(count);
  return givesLabelsAway(...copied(count, groupOf), rows, Array.from(rows, labelOf), isClasses);
}

describe('a map that holds the rows', () => {
  const parity = (i) => i % 2;
  const third = (i) => i % 3;

  it('gives classes away if its groups are those classes, or finer, or nearly so', () => {
    assert(tells(120, (i) => ['odd', 'even'][i % 2], parity));
    assert(tells(120, (i) => i % 4, parity));
    assert(tells(120, (i) => (i < 4 ? 0 : i % 2), parity));
    assert(!tells(120, third, parity));
  });

  it('does not give a class away just because that class is common', () => {
    assert(!tells(120, third, (i) => Number(i % 20 === 0)));
  });

  it('gives classes away in a long file that is sorted by class', () => {
    const half = (i) => Number(i >= 2500);
    assert(tells(5000, half, half));
  });

  it('gives numbers away if its groups are bands of them', () => {
    const band = (i) => Math.floor(i / 30);
    assert(tells(120, band, Number, false));
    assert(!tells(120, third, Number, false));
  });

  it('never shows a training row its own rounded copy', async () => {
    const [around, shapes] = copied(40, parity);
    const rows = many(40, (_, i) => point(...shapes.get(i).xy.slice(0, 2), { label: i % 2 }));
    const { mapKnowing } = await readProblem(rows, resolveTraining({ around, onWarning() {} }));
    const gapsIn = (map) =>
      many(40, (_, row) => Math.min(...contactsIn(map)(shapes.get(row)).distances));
    assert(gapsIn(around).every((gap) => gap < 1));
    assert(gapsIn(mapKnowing(upTo(40))).every((gap) => gap > 1 && gap < Infinity));
  });

  it('shows the copies of the known rows, and no others', () => {
    const [map, shapes] = copied(40, parity);
    const knowing = mapsKnowing(map, shapes);
    for (const known of [upTo(40).filter(third), upTo(10), upTo(40)]) {
      const copies = new MapCopies(knowing(known));
      assert.deepEqual(
        upTo(40).filter((row) => copies.of(shapes.get(row)).length > 0),
        known,
      );
    }
  });
});
