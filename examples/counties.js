// `npm start`: trains a model to name a US county's state from its outline, with MPP and with DIV.
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import * as turf from '@turf/turf';
import { divLayer, geometryDataset, mppLayer } from 'tfjs-geo-encodings';
import { loadModel, saveModel, useFastestBackend } from 'tfjs-geo-encodings/node';
import wkx from 'wkx';
import {
  REGION,
  accuracy,
  buildModel,
  labelOf,
  predictStates,
  split,
  stateOf,
  states,
} from './county-task.js';

const [SEED, EPOCHS] = [1, 20];
const { backend, reason } = await useFastestBackend();
console.log(`Backend: ${backend} (${reason})`);
const { train, test } = split(SEED);
console.log(`Training on ${train.length} counties, with ${test.length} held out\n`);

async function trainWith(name, layer) {
  const model = buildModel(layer, SEED);
  const dataset = geometryDataset(layer, train, {
    label: labelOf,
    shuffle: train.length,
    seed: SEED,
  });
  const onEpochEnd = (epoch, { loss }) => {
    if (epoch > 0 && (epoch + 1) % 5 > 0) return;
    console.log(
      `${name} epoch ${String(epoch + 1).padStart(2)}/${EPOCHS}: loss ${loss.toFixed(3)}`,
    );
  };
  await model.fitDataset(dataset, { epochs: EPOCHS, verbose: 0, callbacks: { onEpochEnd } });
  console.log(`${name} held-out accuracy: ${accuracy(model, test).toFixed(3)}\n`);
  return model;
}

const model = await trainWith('MPP', mppLayer({ region: REGION, resolution: 50 }));
await trainWith('DIV', divLayer({ region: REGION, resolution: 50 }));

const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'counties-'));
await saveModel(model, folder);
const reloaded = await loadModel(folder);
await fs.rm(folder, { recursive: true });
console.log(
  'Saved the MPP model and loaded it again. Its answers for held-out counties, from WKT:',
);

for (const county of test.slice(0, 5)) {
  const wkt = wkx.Geometry.parseGeoJSON(turf.truncate(county, { precision: 1 }).geometry).toWkt();
  const [guess] = predictStates(reloaded, [wkt]);
  const truth = `${county.properties.name}, ${states[stateOf(county)].properties.name}`;
  console.log(`  ${wkt.slice(0, 40)}…  →  ${states[guess].properties.name} (it is ${truth})`);
}
