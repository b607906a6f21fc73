import * as tf from '@tensorflow/tfjs';
// This import also registers the layers that a stored model names.
import { predict, train } from 'tfjs-geo-encodings/train';
import { useWasm } from '../wasm/backend.js';

// Change the name when the data changes. `tf.io.removeModel(PLACE)` frees the space.
const PLACE = 'indexeddb://sides-1';

async function trainAndKeep(): Promise<tf.LayersModel> {
  const rows = Array.from({ length: 100 }, (_, x) => ({
    geometry: `POINT(${x} ${(7 * x) % 100})`,
    label: x < 50 ? 'west' : 'east',
  }));
  const { model } = await train(rows, { lonLat: false, test: 0.2, effort: 0.02 });
  await model.save(PLACE);
  return model;
}

await useWasm();
// A browser may clear its storage, so be ready to make the model again.
const isKept = PLACE in (await tf.io.listModels());
const model = isKept ? await tf.loadLayersModel(PLACE) : await trainAndKeep();

const [output] = document.getElementsByTagName('output');
for await (const { prediction, probability } of predict(model, ['POINT(20 50)'])) {
  output.value = `${isKept ? 'Loaded' : 'Trained'}: ${prediction}, ${probability}`;
}
