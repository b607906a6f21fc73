// `npm run bench -- training`: what the layer adds to an epoch on the county task.
// With `-- --native` it runs on tfjs-node, in an app built as for `npm run test:native`.
import * as tf from '@tensorflow/tfjs';
import { divLayer, enableWasmTraining, geometryDataset, mppLayer } from 'tfjs-geo-encodings';
import { useFastestBackend } from 'tfjs-geo-encodings/node';
import { REGION, buildModel, counties, labelOf } from './county-task.js';
import { printTable, useOneWasmThread } from './measure.js';
import { timeEach } from './timing.js';

async function measure() {
  const ys = tf.tensor(counties.map(labelOf));
  const fit = { epochs: 1, batchSize: 32, verbose: 0 };
  const epoch = (first, xs) => {
    const model = buildModel(first, 1);
    return () => model.fit(xs, ys, fit);
  };
  const rows = [];
  for (const resolution of [25, 50]) {
    for (const [name, makeLayer] of Object.entries({ MPP: mppLayer, DIV: divLayer })) {
      const layer = makeLayer({ region: REGION, resolution });
      const features = layer.toEncoder().encodeBatch(counties);
      const streamed = buildModel(makeLayer({ region: REGION, resolution }), 1);
      const dataset = geometryDataset(layer, counties, {
        label: labelOf,
        shuffle: counties.length,
      });
      const tasks = [
        epoch(tf.layers.inputLayer({ inputShape: [features.shape[1]] }), features),
        epoch(layer, layer.densify(counties)),
        () => streamed.fitDataset(dataset, { epochs: 1, verbose: 0 }),
      ];
      const [precomputed, withLayer, withDataset] = await timeEach(tasks, 15, 1);
      rows.push({
        layer: name,
        resolution,
        'precomputed ms': precomputed,
        'fit, times': withLayer / precomputed,
        'fitDataset, times': withDataset / precomputed,
      });
    }
  }
  printTable(`An epoch on ${tf.getBackend()}, against one on precomputed features`, rows);

  const layer = mppLayer({ region: REGION, resolution: 25 });
  const samples = layer.densify(counties.slice(0, 32));
  const apply = (fused) => () => {
    tf.env().set('GEO_FUSED_KERNELS', fused);
    tf.tidy(() => void layer.apply(samples).dataSync());
  };
  const [fused, composed] = await timeEach([apply(true), apply(false)], 7, 2);
  printTable('The MPP layer alone, on 32 counties', [
    { 'fused ms': fused, 'composed ms': composed },
  ]);
}

if (process.argv.includes('--native')) {
  const { copyInto, removeApp, run } = await import('../test/suites/app.js');
  const { makeNativeApp } = await import('../test/suites/native-app.js');
  const app = makeNativeApp(['us-atlas', 'topojson-client']);
  copyInto(app, 'bench', 'examples');
  console.log(run(process.execPath, ['bench/training.bench.js', '--fastest'], app));
  removeApp(app);
} else {
  if (process.argv.includes('--fastest')) await useFastestBackend();
  else await useOneWasmThread().then(enableWasmTraining);
  await measure();
}
