import assert from 'node:assert/strict';
import { toLocalMetres } from 'tfjs-geo-encodings';
import { affineTransform, ready, rotate } from 'tfjs-geo-encodings/geometry';
import { predict } from 'tfjs-geo-encodings/train';
import { tsImport } from 'tsx/esm/api';
import { close } from '../conformance/assertions.js';
import { load, scoreOnCard, shareRight } from './cards.js';

/** Plans that do not come from the generator. */
const PLANS = {
  E: '0 0, 50 0, 50 25, 41 25, 41 10, 30 10, 30 22, 21 22, 21 10, 9 10, 9 25, 0 25',
  F: '0 0, 50 0, 50 10, 31 10, 31 24, 21 24, 21 10, 10 10, 10 27, 0 27',
  H: '0 0, 10 0, 10 12, 25 12, 25 0, 35 0, 35 34, 25 34, 25 21, 10 21, 10 34, 0 34',
  I: '0 0, 60 0, 60 14, 0 14',
  L: '0 0, 40 0, 40 12, 12 12, 12 30, 0 30',
  O: '0 0, 30 0, 30 27, 0 27',
  T: '0 0, 40 0, 40 10, 26 10, 26 35, 15 35, 15 10, 0 10',
  U: '0 0, 40 0, 40 30, 29 30, 29 11, 11 11, 11 30, 0 30',
  Y: '-5 20, -5 3, -20 -6, -15 -14, 0 -6, 15 -14, 20 -6, 5 3, 5 20',
  Z: '0 0, 25 0, 25 20, 40 20, 40 30, 15 30, 15 10, 0 10',
};
const polygons = Object.values(PLANS).map((ring) => `POLYGON ((${ring}, ${ring.split(',')[0]}))`);

describe('building-shape', () => {
  let model, drawFootprints;
  before(async () => {
    await ready();
    ({ drawFootprints } = await tsImport('../../models/data/footprints.ts', import.meta.url));
  });
  beforeEach(async () => (model = await load('building-shape')));
  afterEach(() => model.dispose());

  async function lettersOf(shapes) {
    const letters = [];
    for await (const { prediction } of predict(model, shapes, { onWarning: assert.fail })) {
      letters.push(prediction);
    }
    return letters;
  }

  it('scores what its card says on new footprints', async () => {
    const accuracy = await shareRight(model, drawFootprints(1000, 2));
    close(accuracy, scoreOnCard('building-shape', 'Generated'), 0.0015);
    assert(accuracy > 0.95, `It scores only ${accuracy}`);
  });

  it('names plain plans, however they are turned, mirrored, scaled and moved', async () => {
    for (const [angle, xScale, yScale] of [
      [0, 1, 1],
      [37, -1, 1],
      [200, 0.01, 0.01],
      [115, 300, -300],
    ]) {
      const shapes = affineTransform(rotate(polygons, angle), [
        xScale,
        0,
        0,
        yScale,
        385000,
        6671300,
      ]);
      assert.deepEqual(await lettersOf(shapes), Object.keys(PLANS));
    }
  });

  it('calls an oblong block O if it encloses a courtyard', async () => {
    const block = 'POLYGON ((0 0, 90 0, 90 40, 0 40, 0 0), (12 12, 78 12, 78 28, 12 28, 12 12))';
    assert.deepEqual(await lettersOf([block]), ['O']);
  });

  it('names them in degrees, through toLocalMetres', async () => {
    const inDegrees = affineTransform(rotate(polygons, 30), [1.8e-5, 0, 0, 0.9e-5, 25, 60]);
    assert.deepEqual(
      await lettersOf(inDegrees.map((shape) => toLocalMetres(shape))),
      Object.keys(PLANS),
    );
  });
});
