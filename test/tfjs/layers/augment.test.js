import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import { divLayer, mppLayer } from 'tfjs-geo-encodings';
import { loadModel, saveModel } from 'tfjs-geo-encodings/node';
import { close, read } from '../../conformance/assertions.js';
import { scratchFolder } from '../../files.js';

const ROWS = 200;
/** The distances to these say where a point has gone. The window's centre is 60, 70. */
const PROBES = { region: [10, 20, 110, 120], referencePoints: [[0, 0], [200, 0], [0, 200]], scale: 200 }; // prettier-ignore

/** Where the point 30, 10 from the centre goes in each row, from the centre. */
async function moves(augment, layer = mppLayer({ ...PROBES, augment })) {
  const shapes = Array(ROWS).fill('POINT(90 80)');
  const values = await read(() => layer.apply(layer.densify(shapes), { training: true }));
  return shapes.map((_, row) => {
    const [a, b, c] = values.slice(3 * row, 3 * row + 3).map((v) => (200 * Math.log(v)) ** 2);
    return [(a - b + 4e4) / 400 - 60, (a - c + 4e4) / 400 - 70];
  });
}
const kinds = (points) => [...new Set(points.map((p) => String(p.map(Math.round))))].sort();
const span = (values) => [Math.min(...values), Math.max(...values)];

describe('augment', () => {
  const at = scratchFolder();

  it('turns, mirrors, shifts and scales about the centre, within the bounds given', async () => {
    const seed = 1;
    assert.deepEqual(kinds(await moves({ turn: 'quarter', seed })), [
      '-10,30',
      '-30,-10',
      '10,-30',
      '30,10',
    ]);
    assert.deepEqual(kinds(await moves({ mirror: true, seed })), [
      '-30,-10',
      '-30,10',
      '30,-10',
      '30,10',
    ]);
    const degrees = ([x, y]) => (Math.atan2(30 * y - 10 * x, 30 * x + 10 * y) * 180) / Math.PI;
    const factor = (point) => Math.hypot(...point) / Math.hypot(30, 10);
    const turned = await moves({ turn: 20, seed });
    close(span(turned.map(degrees)), [-20, 20], 1);
    close(span(turned.map(factor)), [1, 1], 1e-4);
    close(span((await moves({ turn: true, seed })).map(degrees)), [-180, 180], 9);
    close(span((await moves({ scale: 1, seed })).map(factor)), [0.5, 2], 0.06);
    close(span((await moves({ shift: 5, seed })).map(([, y]) => y)), [5, 15], 0.3);
  });

  it('repeats with a seed, and goes on from batch to batch', async () => {
    const layer = mppLayer({ ...PROBES, augment: { turn: true, seed: 7 } });
    const first = await moves(null, layer);
    assert.deepEqual(await moves({ turn: true, seed: 7 }), first);
    assert.notDeepEqual(await moves(null, layer), first);
    assert.notDeepEqual(await moves({ turn: true, seed: 8 }), first);
  });

  it('keeps the shapes of a set together', async () => {
    const layer = mppLayer({ ...PROBES, augment: { turn: true, shift: 9 } });
    const sets = [['POINT(90 80)', 'POINT(90 80)', null]];
    const values = await read(() => layer.apply(layer.densifySets(sets), { training: true }));
    close(values.slice(3), [...values.slice(0, 3), 0, 0, 0], 0);
  });

  for (const make of [mppLayer, divLayer]) {
    it(`acts in fit alone, and is saved with a ${make.name}`, async () => {
      const grid = { frame: 'local', extent: 40, resolution: 10 };
      const layer = make({ ...grid, augment: { turn: true, mirror: true, seed: 1 } });
      const model = tf.sequential({ layers: [layer, tf.layers.dense({ units: 1 })] });
      model.compile({ optimizer: tf.train.sgd(0), loss: 'meanSquaredError' });
      const xs = layer.densify(Array(8).fill('LINESTRING(0 0, 30 3, 31 12)'));
      close(await read(() => layer.apply(xs)), await read(() => make(grid).apply(xs)), 0);
      const ys = model.predict(xs);
      assert.equal(model.evaluate(xs, ys).arraySync(), 0);
      assert((await model.fit(xs, ys, { verbose: 0 })).history.loss[0] > 1e-4);
      await saveModel(model, at('model'));
      const [loaded] = (await loadModel(at('model'))).layers;
      assert.deepEqual(loaded.getConfig().augment, layer.getConfig().augment);
      tf.dispose([xs, ys]);
    });
  }

  it('refuses what it does not know', () => {
    assert.throws(() => mppLayer({ ...PROBES, augment: true }), /augment must be an object/);
    assert.throws(() => mppLayer({ ...PROBES, augment: { flip: true } }), /In augment: .*"flip"/);
    assert.throws(() => mppLayer({ ...PROBES, augment: { turn: 200 } }), /augment.turn must be/);
  });
});
