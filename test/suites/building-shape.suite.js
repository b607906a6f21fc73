// `npm run suite -- building-shape`: the shipped model on real buildings, against its card.
import assert from 'node:assert/strict';
import path from 'node:path';
import { readFeatures } from 'tfjs-geo-encodings/node';
import { dataFolder } from '../../bench/workloads.js';
import { close } from '../conformance/assertions.js';
import { load, scoreOnCard, shareRight } from '../models/cards.js';

describe('building-shape on real buildings', () => {
  it('scores what its card says, which is at least 90%', async () => {
    const all = [];
    for await (const feature of readFeatures(path.join(dataFolder, 'buildings.ndjson.gz'))) {
      all.push(feature);
    }
    assert.equal(all.length, 5000);
    const model = await load('building-shape');
    const parts = { 'All real': all, 'The rest': all.filter((_, row) => row % 10 !== 0) };
    for (const [name, features] of Object.entries(parts)) {
      const accuracy = await shareRight(model, features);
      close(accuracy, scoreOnCard('building-shape', name), 0.001, name);
      assert(accuracy >= 0.9, `${name}: ${accuracy}`);
    }
  });
});
