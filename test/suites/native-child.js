// Runs inside the native app, and prints the backend chosen and each check's error or null.
import * as tf from '@tensorflow/tfjs';
import { mppLayer } from 'tfjs-geo-encodings';
import { loadModel, saveModel, useFastestBackend } from 'tfjs-geo-encodings/node';
import { checks } from '../conformance/checks.js';

const choice = await useFastestBackend();
const errors = {};
for (const [name, check] of Object.entries(checks)) {
  errors[name] = await check().then(
    () => null,
    (error) => error.stack,
  );
}

// Our files and those of tfjs-node's `file://` are one format.
const layer = mppLayer({ region: [0, 0, 100, 100], resolution: 20 });
const model = tf.sequential({ layers: [layer, tf.layers.dense({ units: 1 })] });
await saveModel(model, 'ours');
await model.save('file://theirs');
const models = [
  model,
  await tf.loadLayersModel('file://ours/model.json'),
  await loadModel('theirs'),
];
const predictions = models.map(
  (m) => m.predict(m.layers[0].densify(['POINT(23 37)'])).dataSync()[0],
);
console.log(JSON.stringify({ choice, backend: tf.getBackend(), errors, predictions }));
