import assert from 'node:assert/strict';
import { readFeatures } from 'tfjs-geo-encodings/node';
import { train } from 'tfjs-geo-encodings/train';
import { scratchFolder } from '../../files.js';
import { QUICK } from '../../train/pieces.js';

describe("train on readFeatures's rows", () => {
  const at = scratchFolder();
  const rowsIn = (prefix) =>
    Array.from({ length: 60 }, (_, i) => `${prefix}POINT(${20 + (i % 8)} ${50 + i / 8}),${i % 8}`);
  const trainOn = (rows) =>
    train(readFeatures(at('rows.csv', ['wkt,label', ...rows].join('\n'))), {
      ...{ ...QUICK, lonLat: undefined, task: 'numbers', test: 0.2 },
    });

  it('takes small numbers for metres if the file says so', async () => {
    for (const [prefix, lonLat] of [
      ['', true],
      ['SRID=32635;', false],
    ]) {
      const { model } = await trainOn(rowsIn(prefix));
      assert.equal(JSON.stringify(model.getUserDefinedMetadata()).includes('EPSG:32635'), !lonLat);
      assert.equal(Object.values(model.getUserDefinedMetadata())[0].facts.lonLat, lonLat);
      model.dispose();
    }
  });

  it('names the file and the line', async () => {
    await assert.rejects(trainOn([...rowsIn(''), 'POINT(1 1),many']), /rows\.csv, line 62/);
  });
});
