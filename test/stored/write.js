// Stores configs, a model, samples and outputs in the current format: `node test/stored/write.js`.
// It refuses to overwrite a version, since those files stand for what users already have.
import fs from 'node:fs';
import path from 'node:path';
import * as tf from '@tensorflow/tfjs';
import { FORMAT_VERSION, GeoMap, divLayer, mppLayer } from 'tfjs-geo-encodings';
import { attentionSetPooling, maxSetPooling, meanSetPooling } from 'tfjs-geo-encodings';
import { encodeFiles, saveModel } from 'tfjs-geo-encodings/node';

const folder = path.join(import.meta.dirname, `v${FORMAT_VERSION}`);
if (fs.existsSync(path.join(folder, 'stored.json'))) throw new Error(`${folder} is already stored`);
fs.mkdirSync(folder, { recursive: true });

const region = [24.9, 60.15, 25, 60.2];
const geometries = [
  'POLYGON((24.91 60.16, 24.99 60.16, 24.95 60.19), (24.94 60.165, 24.96 60.165, 24.95 60.17))',
  'GEOMETRYCOLLECTION(POINT(24.92 60.19), LINESTRING(24.96 60.17, 24.97 60.18))',
];
const map = [
  { geometry: 'LINESTRING(24.9 60.17, 24.95 60.175, 25 60.17)', Land_Use: 'Main_Road' },
  { geometry: 'POLYGON((24 60, 24.94 60, 24.94 61, 24 61))', Land_Use: 'park lawn' },
  { geometry: 'POINT(24.96 60.18)', Land_Use: 'oakTree' },
];
const around = new GeoMap(map, { by: 'Land_Use', lonLat: true });
const augment = { turn: 'quarter', mirror: true, shift: 0.5, scale: 0.2, seed: 7 };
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
  mppLayer({ frame: 'local', lonLat: true, extent: 5000, resolution: 2500 }),
  mppLayer({ frame: 'shape', align: true, extent: 4, resolution: 2, augment }),
  divLayer({ frame: 'local', align: true, region: [0, 0, 0.09, 0.07], resolution: 0.023 }),
  mppLayer({ around, extent: 4000, resolution: 2000, scale: [300, 2000], signed: true, ...learn }),
  divLayer({ around, extent: 4000, resolution: 1500, align: true, output: 'grid' }),
  mppLayer({ sphere: true, resolution: 5e6, scale: [2e6, 8e6], floor: 0.03, learnScale: true }),
  mppLayer({ sphere: true, region: [20, 58, 30, 63], resolution: 2e5, spacing: 2000 }),
  mppLayer({
    sphere: true,
    referencePoints: [
      [24.95, 60.18],
      [-155, -60],
    ],
    scale: 1e4,
    scaleFactors: [1, 2e3],
    output: 'grid',
  }),
];
const inputs = layers.map(() => tf.input({ shape: [null, 3] }));
const model = tf.model({ inputs, outputs: layers.map((layer, i) => layer.apply(inputs[i])) });
await saveWithWeights(model, folder);

const entries = layers.map((layer) => {
  const samples = layer.densify(geometries);
  const values = [...layer.apply(samples).dataSync()];
  const training = [...layer.apply(samples, { training: true }).dataSync()];
  const config = layer.toEncoder();
  return { layer: layer.name, config, samples: samples.arraySync(), values, training };
});

const framed = mppLayer({
  name: 'framed',
  frame: 'shape',
  align: true,
  shareFrame: true,
  extent: 4,
  resolution: 2,
});
const shapes = tf.input({ shape: [null, null, 3] });
const encoded = framed.apply(shapes);
const pools = [maxSetPooling(), meanSetPooling(), attentionSetPooling({ units: 3, seed: 1 })];
const outputs = tf.layers.concatenate().apply(pools.map((pool) => pool.apply([encoded, shapes])));
const pooled = tf.model({ inputs: shapes, outputs });
await saveWithWeights(pooled, path.join(folder, 'sets'));
const members = [geometries, geometries.slice(1), []];
// Null leaves it to the layer.
const sets = [false, null].map((shareFrame) => {
  const samples = framed.densifySets(members, { shareFrame });
  const values = [...pooled.predict(samples).dataSync()];
  return { members, shareFrame, samples: samples.arraySync(), values };
});
fs.writeFileSync(
  path.join(folder, 'stored.json'),
  JSON.stringify({ geometries, map, entries, sets }),
);

const file = path.join(folder, 'input.wkt');
fs.writeFileSync(file, geometries.join('\n'));
const grid = { sphere: true, resolution: 5e6 };
for (const name of ['output.npy', 'output.parquet']) {
  await encodeFiles(file, path.join(folder, name), grid);
}
// The Parquet file stands for one that was moved without its config.
fs.rmSync(path.join(folder, 'output.parquet.encoder.json'));

function saveWithWeights(target, place) {
  const random = ({ shape }) => tf.randomUniform(shape, -0.3, 0.3, 'float32', 1);
  target.setWeights(target.getWeights().map(random));
  return saveModel(target, place);
}
