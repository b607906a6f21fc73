import * as tf from '@tensorflow/tfjs';
import { setWasmPaths } from '@tensorflow/tfjs-backend-wasm';
import '@tensorflow/tfjs-backend-webgpu';
import { divLayer, mppLayer } from 'tfjs-geo-encodings';
import { checks } from '../conformance/checks.js';

setWasmPaths('/');

window.start = async (backend, flags) => {
  tf.env().setFlags({ ...tf.env().getFlags(), ...flags });
  return (await tf.setBackend(backend)) && tf.getBackend();
};

window.check = (name) => checks[name]();

/** Predicts from samples that are only on the GPU, for batches of several shapes. */
window.watchGpu = async () => {
  const options = { region: [0, 0, 100, 100], resolution: 5 };
  const backend = tf.backend();
  let reads = 0;
  for (const method of ['read', 'readSync']) {
    const original = backend[method];
    backend[method] = (...args) => (reads++, original.apply(backend, args));
  }
  const layers = [mppLayer(options), divLayer(options)];
  const onGpu = (layer, rows, maxSamples) =>
    layer.densify(new Array(rows).fill('LINESTRING(3 7, 48 91)'), { maxSamples }).relu();
  for (const layer of layers) {
    tf.sequential({ layers: [layer, tf.layers.dense({ units: 2 })] }).predict(onGpu(layer, 8, 50));
  }

  const countShaders = () =>
    Object.keys(backend.binaryCache ?? backend.pipelineCache).filter((key) => /targets/i.test(key))
      .length;
  const inputs = [60, 70, 80].flatMap((n, i) =>
    layers.map((layer) => [layer, onGpu(layer, 9 + i, n)]),
  );
  for (const [layer, samples] of inputs.splice(0, 2)) layer.apply(samples);
  const before = countShaders();
  const outputs = inputs.map(([layer, samples]) => layer.apply(samples));
  const result = { reads, newShaders: countShaders() - before };
  await outputs[0].data();
  return { ...result, seesBoth: reads > result.reads && before > 0 };
};
