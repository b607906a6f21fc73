// `npm run generate -- pictures`: redraws docs/images.
import fs from 'node:fs';
import path from 'node:path';
import * as tf from '@tensorflow/tfjs';
import { DIVEncoder, MPPEncoder, mppLayer } from 'tfjs-geo-encodings';
import { useFastestBackend } from 'tfjs-geo-encodings/node';
import { plotPanels } from 'tfjs-geo-encodings/plot';

const region = [0, 0, 100, 100];
const ROAD = 'LINESTRING(9 16, 36 79, 62 33, 92 68)';
const RING =
  'POLYGON((14 22, 52 9, 88 27, 84 71, 57 92, 18 77, 14 22), (33 36, 36 66, 67 63, 66 33, 33 36))';

function encodings() {
  const options = { region: [0, 0, 160, 100], resolution: 10 };
  const geometry = `GEOMETRYCOLLECTION(
    POLYGON((13 44, 37 27, 68 36, 77 66, 56 88, 22 82, 13 44), (28 48, 32 72, 57 73, 62 47, 28 48)),
    LINESTRING(63 8, 94 18, 107 46, 133 37, 153 54), POINT(126 78))`;
  const title = 'MPP: how near is the shape to each point?';
  const panels = [
    { encoder: new MPPEncoder(options), geometry, title },
    { encoder: new DIVEncoder(options), geometry, title: 'DIV: which tiles does it touch?' },
  ];
  return plotPanels(panels, { size: 400 });
}

function types() {
  const shapes = Object.entries({
    Points: 'MULTIPOINT(23 67, 69 31)',
    Line: ROAD,
    'Polygon with a hole': RING,
    Collection: 'GEOMETRYCOLLECTION(POLYGON((8 56, 46 54, 29 93, 8 56)), LINESTRING(29 9, 120 60))',
  });
  const panels = Object.entries({ MPP: MPPEncoder, DIV: DIVEncoder }).flatMap(([kind, Encoder]) => {
    const encoder = new Encoder({ region, resolution: 12.5 });
    return shapes.map(([name, geometry]) => ({ encoder, geometry, title: `${name}, ${kind}` }));
  });
  return plotPanels(panels, { size: 190, columns: 4, labels: false });
}

/** Trains a model to give, for any point, its proximity to the road. */
async function learnedLayer() {
  const learning = { learnReferencePoints: true, learnScale: true };
  const layer = mppLayer({ region, resolution: 25, center: true, ...learning });
  const dense = tf.layers.dense({ units: 1, kernelInitializer: 'zeros' });
  const model = tf.sequential({ layers: [layer, dense] });
  model.compile({ optimizer: tf.train.adam(0.02), loss: 'meanSquaredError' });
  const target = new MPPEncoder({ region, resolution: 5, scale: 10 });
  const points = target.referencePoints.map((coordinates) => ({ type: 'Point', coordinates }));
  const labels = target.encodeBatch([ROAD]).transpose();
  const schedule = { epochs: 150, batchSize: points.length, shuffle: false, verbose: 0 };
  await model.fit(layer.densify(points), labels, schedule);
  return layer;
}

async function options() {
  const sampled = mppLayer({ region, resolution: 20, distance: 'samples' });
  const signed = new MPPEncoder({ region, resolution: 2, scale: 8, signed: true });
  const panels = [
    { encoder: sampled, geometry: RING, samples: true, title: 'Samples' },
    { encoder: signed, geometry: RING, title: 'Signed, on a fine grid' },
    { encoder: await learnedLayer(), geometry: ROAD, title: 'Learned' },
  ];
  return plotPanels(panels, { size: 250 });
}

await useFastestBackend();
const folder = process.argv[2] ?? path.join(import.meta.dirname, '../docs/images');
fs.mkdirSync(folder, { recursive: true });
for (const draw of [encodings, types, options]) {
  const file = path.join(folder, `${draw.name}.svg`);
  fs.writeFileSync(file, await draw());
  console.log(path.relative('.', file));
}
