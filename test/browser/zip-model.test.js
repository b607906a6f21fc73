import assert from 'node:assert/strict';
import { buffer } from 'node:stream/consumers';
import { readFeatures, zipModel } from 'tfjs-geo-encodings/browser';
import { loadModel } from 'tfjs-geo-encodings/node';
import { cardOf, predict, scoreboardOf, train } from 'tfjs-geo-encodings/train';
import yauzl from 'yauzl';
import { scratchFolder, zipOf } from '../files.js';

/** Metres that look like degrees. The second row has no label, and the third no geometry. */
const ROWS = Array.from({ length: 60 }, (_, i) => ({
  wkt: i === 2 ? '' : `SRID=32635;POINT(${20 + i / 10} ${50 + (i % 7) / 10})`,
  side: i === 1 ? '' : i < 30 ? 'west' : 'east',
}));
const CSV = ['wkt,side', ...ROWS.map(({ wkt, side }) => `${wkt},${side}`)].join('\n');

describe('from a File to a zipped model', () => {
  const at = scratchFolder();
  const features = readFeatures(new File([CSV], 'sides.csv'));
  const warnings = [];
  let result, zip;

  async function predictionsOf(model) {
    const found = [];
    for await (const row of predict(model, features, { onWarning() {} }))
      found.push([row.prediction, row.probability]);
    return found;
  }

  before(async () => {
    const onWarning = (message) => warnings.push(message);
    const options = { label: 'side', test: 0.3, folds: 2, effort: 0.01, threads: 1, onWarning };
    result = await train(features, options);
    zip = Buffer.from(
      await (await zipModel(result.model, { report: result.report })).arrayBuffer(),
    );
  });
  after(() => result.model.dispose());

  it("names the file's lines, and takes its coordinate system", () => {
    assert(
      warnings.some((text) => text.endsWith('The first is: sides.csv, line 3.')),
      warnings,
    );
    assert.deepEqual([cardOf(result.model).crs, result.choice.lonLat], ['EPSG:32635', false]);
  });

  it('lists the held-out rows that give the score', () => {
    const { heldOut, scores } = result;
    assert.equal(heldOut.length, scores.rows);
    for (const { source, index, label } of heldOut)
      assert.deepEqual([source, label], ['features', ROWS[index].side]);
    const right = heldOut.filter(({ label, prediction }) => label === prediction).length;
    assert.equal(right / heldOut.length, scores.model.accuracy);
    assert.equal(scoreboardOf(result).rows[0].figures[0], (right / heldOut.length).toFixed(3));
  });

  it('loads as it is, and when it is unpacked or zipped anew in a folder', async () => {
    const again = {};
    const archive = await yauzl.fromBufferPromise(zip);
    const names = [];
    for await (const entry of archive.eachEntry()) {
      const bytes = await buffer(await archive.openReadStreamPromise(entry));
      names.push(entry.fileName);
      at(entry.fileName, bytes);
      again[`my model/${entry.fileName}`] = bytes;
    }
    assert.deepEqual(names, ['model.json', 'weights.bin', 'report.html']);
    const expected = await predictionsOf(result.model);
    const zips = [at('a.zip', zip), at('b.zip', await zipOf(again))];
    for (const place of [...zips, at('model.json')]) {
      const model = await loadModel(place);
      assert.deepEqual(await predictionsOf(model), expected);
      model.dispose();
    }
  });

  it('is refused when it is damaged, or holds no model', async () => {
    const damaged = Buffer.from(zip);
    damaged[damaged.indexOf('report.html') - 40] ^= 1;
    await assert.rejects(loadModel(at('c.zip', damaged)), /c.zip: weights.bin fails its checksum/);
    await assert.rejects(loadModel(at('d.zip', zip.subarray(0, 999))), { code: 'LOAD_FAILED' });
    const file = at('e.zip', await zipOf({ 'sides.csv': CSV }));
    await assert.rejects(loadModel(file), /expected one model.json in the zip file, found 0/);
  });
});
