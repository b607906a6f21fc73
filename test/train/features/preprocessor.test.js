import assert from 'node:assert/strict';
import { GeoMap } from '../../../dist/context/map.js';
import { Table } from '../../../dist/train/features/block.js';
import { Preprocessor } from '../../../dist/train/features/preprocessor.js';
import { NumberHead } from '../../../dist/train/heads/numbers.js';
import { Pacer } from '../../../dist/train/pacer.js';
import { close } from '../../conformance/assertions.js';
import { shapesOf, upTo } from '../pieces.js';

describe("a network's linear start", () => {
  const rows = upTo(200);
  const shapes = shapesOf(
    Array.from(rows, (row) => `LINESTRING(${row} 0, ${row} ${1 + (row % 7)})`),
  );
  const labelOf = (row) => (row % 7) + 5 * (row % 2);
  const head = NumberHead.fit(Float64Array.from(rows, labelOf), false);

  async function startWith(map, width) {
    const columns = new Table(rows.length, width);
    columns.values.forEach((_, row) => (columns.values[row] = row % 2));
    const material = { shapes, columns, lonLat: false, mapKnowing: () => map, pacer: new Pacer() };
    const preprocessor = new Preprocessor(material, rows, labelOf);
    const choice = { measures: true, place: false, neighbours: false };
    const extras = await preprocessor.transform(choice, head, { known: rows, asked: [rows] });
    return preprocessor.startOf(extras, head, rows);
  }

  it('takes the measures and the columns', async () => {
    const { weights } = await startWith(null, 1);
    assert(weights.subarray(0, -1).some((weight) => Math.abs(weight) > 0.01));
    close(weights.at(-1) * head.scale.deviation, 5, 0.1);
  });

  it('takes only the columns beside surroundings', async () => {
    const map = new GeoMap(['POINT(50 9)', 'POINT(150 9)']);
    const { weights } = await startWith(map, 1);
    assert(weights.length > 1 && weights.subarray(0, -1).every((weight) => weight === 0));
    close(weights.at(-1) * head.scale.deviation, 5, 0.3);
    assert.equal(await startWith(map, 0), null);
  });
});
