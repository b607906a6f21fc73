import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { root, run } from '../suites/app.js';
import { wordsOf } from './picture.js';

describe('the pictures in the docs', () => {
  let folder;
  before(() => void (folder = fs.mkdtempSync(path.join(os.tmpdir(), 'geo-pictures-'))));
  after(() => fs.rmSync(folder, { recursive: true }));

  it('are what `npm run generate -- pictures` draws', () => {
    run(process.execPath, ['examples/pictures.js', folder], root);
    const both = (name) =>
      [folder, `${root}/docs/images`].map((from) => fs.readFileSync(`${from}/${name}`, 'utf8'));
    for (const name of ['encodings.svg', 'types.svg']) {
      const [drawn, stored] = both(name);
      assert(drawn === stored, `${name} is out of date`);
    }
    // Where learned points end up depends on the backend's rounding.
    assert.deepEqual(...both('options.svg').map(wordsOf));
  });
});
