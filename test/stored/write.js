// Stores configs, a model, samples and outputs in the current format: `node test/stored/write.js`.
// It refuses to overwrite a version, since those files stand for what users already have.
import fs from 'node:fs';
import path from 'node:path';
import * as tf from '@tensorflow/tfjs';
import { FORMAT_VERSION, divLayer, mppLayer } from 'tfjs-geo-encodings';
import { encodeFiles, saveModel } from 'tfjs-geo-encodings/node';

const folder = path.join(import.meta.dirname, `v${FORMAT_VERSION}`);
fs.mkdirSync(folder);

const region = [24.9, 60.15, 25, 60.2];
const geometries = [
  'POLYGON((24.91 60.16, 24.99 60.16, 24.95 60.19), (24.94 60.165, 24.96 60.165, 24.95 60.17))',
  'GEOMETRYCOLLECTION(POINT(24.92 60.19), LINESTRING(24.96 60.17, 24.97 60.18))',
];
const learn = { learnScale: true, learnReferencePoints: true };
const layers = [
  mppLayer({ region, resolution: 0.04 }),
  mppLayer({
    region,
    resolution: 0.04,
    center: true,
    floor: 0.6,
    distance: 'samples',
    spacing: 0.02,
  }),
  mppLayer({ region, lonLat: true, resolution: 4000, scale: [900, 4000], signed: true, ...learn }),
  mppLayer({
    region,
    frame: 'shape',
    referencePoints: [
      [24.9, 60.2],
      [25, 60.16],
    ],
    scale: 0.05,
  }),
  divLayer({ region, resolution: 0.025, output: 'grid' }),
];
const inputs = layers.map(() => tf.input({ shape: [null, 3] }));
const model = tf.model({ inputs, outputs: layers.map((layer, i) => layer.apply(inputs[i])) });
model.setWeights(
  model.getWeights().map(({ shape }) => tf.randomUniform(shape, -0.3, 0.3, 'float32', 1)),
);
await saveModel(model, folder);

const entries = layers.map((layer) => {
  const samples = layer.densify(geometries);
  const values = [...layer.apply(samples).dataSync()];
  return { layer: layer.name, config: layer.toEncoder(), samples: samples.arraySync(), values };
});
fs.writeFileSync(path.join(folder, 'stored.json'), JSON.stringify({ geometries, entries }));

const shapes = path.join(import.meta.dirname, '../readers/samples/mixed.wkt');
for (const name of ['output.npy', 'output.parquet']) {
  await encodeFiles(shapes, path.join(folder, name), {
    resolution: 40,
    center: true,
    scale: [10, 30],
  });
}
// The Parquet file stands for one that was moved without its config.
fs.rmSync(path.join(folder, 'output.parquet.encoder.json'));
