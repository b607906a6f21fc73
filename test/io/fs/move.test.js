import assert from 'node:assert/strict';
import fs from 'node:fs';
import { mock } from 'node:test';
import { writeTiles } from 'tfjs-geo-encodings/node';
import { encodeTo, featuresOf, scratchFolder } from '../../files.js';

const TILES = { region: [0, 0, 20, 10], size: 10 };
const ONE = { referencePoints: [[0.5, 0.5]], scale: 1 };
const failure = (code) => Object.assign(new Error(code), { code });
const failWith = (code) => () => {
  throw failure(code);
};

describe('an output that is a mounted file', () => {
  const at = scratchFolder();
  afterEach(() => mock.restoreAll());

  for (const [code, earlier] of [
    ['EBUSY', 'x'],
    ['EXDEV', 'x'.repeat(3e6)],
  ]) {
    it(`is written in place when rename gives ${code}`, async () => {
      const { ino } = fs.statSync(at('out.gpkg', earlier));
      mock.method(fs, 'renameSync', failWith(code));
      await writeTiles([], at('out.gpkg'), TILES);
      assert.equal((await featuresOf(at('out.gpkg'))).length, 2);
      const stats = fs.statSync(at('out.gpkg'));
      assert.deepEqual(
        [stats.ino, stats.size < 1e6, fs.readdirSync(at())],
        [ino, true, ['out.gpkg']],
      );
    });
  }

  it('keeps its old contents when the disk is full', async () => {
    const { writeSync } = fs;
    mock.method(fs, 'renameSync', failWith('EBUSY'));
    mock.method(fs, 'writeSync', (file, bytes, start, length, position) => {
      if (position >= 20) throw failure('ENOSPC');
      return writeSync(file, bytes, start, Math.min(length, 20 - position), position);
    });
    await assert.rejects(writeTiles([], at('out.geojson', 'earlier'), TILES), {
      code: 'WRITE_FAILED',
      message: /out.geojson: could not be written/,
    });
    assert.equal(fs.readFileSync(at('out.geojson'), 'utf8'), 'earlier');
    assert.deepEqual(fs.readdirSync(at()), ['out.geojson']);
  });

  it('may lie in a folder that cannot be written', async () => {
    const input = at('in.wkt', 'POINT(0.5 0.5)');
    const { open } = fs.promises;
    mock.method(fs.promises, 'open', async (file, flags, mode) => {
      if (flags === 'wx+' && file.startsWith(at())) throw failure('EROFS');
      return open(file, flags, mode);
    });
    const { matrix, warnings } = await encodeTo(at('out.npy', ''), input, {}, ONE);
    assert.deepEqual(matrix, [[1]]);
    assert.match(warnings.join(), /out.npy.encoder.json is left out.*--save-encoder/);
  });
});
