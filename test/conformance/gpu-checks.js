// What WebGL and WebGPU must do beyond `checks.js`. Chromium runs these.
import * as tf from '@tensorflow/tfjs';
import {
  GeoMap,
  MPPEncoder,
  divLayer,
  geometryDataset,
  meanSetPooling,
  mppLayer,
} from 'tfjs-geo-encodings';
import { applyLayer, close, ok, read, withKernels } from './assertions.js';
import { countCompiles, pooledBytes } from './gpu-meters.js';
import { sweep } from './sweep.js';

const SQUARE = { region: [0, 0, 100, 100], resolution: 25 };

function spiral(vertices, turn = 0) {
  const coordinates = Array.from({ length: vertices }, (_, i) => {
    const [angle, radius] = [turn + (9 * i) / vertices, 5 + (40 * i) / vertices];
    return [50 + radius * Math.cos(angle), 50 + radius * Math.sin(angle)];
  });
  return { type: 'LineString', coordinates };
}

async function refuses(task, code, pattern) {
  const error = await task().then(
    () => new Error('Nothing was thrown'),
    (thrown) => thrown,
  );
  ok(error.code === code && pattern.test(error.message), `Got ${error.code}: ${error.message}`);
}

/** With the limits of the device as they are. */
export const gpuChecks = {
  async 'a large batch is right after a small one, when a dimension is 1'() {
    const points = (count) =>
      Array.from({ length: count }, (_, i) => `POINT(${(i % 97) + 0.5} ${(i % 89) + 0.5})`);
    for (const layer of [mppLayer(SQUARE), divLayer(SQUARE)]) {
      const model = tf.sequential({ layers: [layer] });
      const check = async (batch, batchSize) => {
        const values = await read(() => model.predict(layer.densify(batch), { batchSize }));
        close(values, await read(() => layer.toEncoder().encodeBatch(batch)), 2e-5);
      };
      for (const batch of [points(10), points(9000), [spiral(5)], [spiral(9000)]]) {
        await check(batch, 9000);
      }
      await check([spiral(3000), ...points(2)], 1);
    }
  },

  // A channel's samples lie between runs of padding, where the other channels' were.
  async 'surroundings are encoded as on the CPU'() {
    const ring = (vertices) => [...spiral(vertices).coordinates, spiral(vertices).coordinates[0]];
    const around = new GeoMap([
      spiral(300),
      'POINT(44 57)',
      { type: 'Polygon', coordinates: [ring(40)] },
      'POLYGON((20 20, 70 20, 70 45, 20 45, 20 20), (30 25, 60 25, 60 40, 30 25))',
    ]);
    const options = { around, extent: 48, resolution: 8 };
    const shapes = ['POINT(50.3 41.1)', spiral(30, 2), null];
    for (const layer of [mppLayer({ ...options, signed: true }), divLayer(options)]) {
      const expected = await read(() => layer.toEncoder().encodeBatch(shapes));
      close(await applyLayer(layer, shapes), expected, 2e-5);
    }
  },

  async 'augmented sets with surroundings have the values and gradients of the cpu backend'() {
    const around = new GeoMap([spiral(40), 'POINT(44 57)']);
    const augment = { turn: true, mirror: true, shift: 3, scale: 0.2, seed: 5 };
    const sets = [['POINT(50.3 41.1)', null, spiral(7, 2)], [], [spiral(21, 1)]];
    const evaluate = async () => {
      const layer = mppLayer({ around, extent: 48, resolution: 12, augment });
      const pooling = meanSetPooling();
      const pool = (x) => pooling.apply([layer.apply(x, { training: true }).add(1), x]);
      const slope = tf.grad((x) => pool(x).square().sum());
      const curve = tf.grad((x) => slope(x).square().sum());
      const results = [];
      for (const task of [pool, slope, curve]) {
        results.push(await read(() => task(layer.densifySets(sets))));
      }
      return results;
    };
    const backend = tf.getBackend();
    await tf.setBackend('cpu');
    const expected = await evaluate().finally(() => tf.setBackend(backend));
    (await evaluate()).forEach((values, order) => {
      const largest = Math.max(...expected[order].map(Math.abs));
      ok(largest > 0.01, `Order ${order} is all but zero`);
      close(values, expected[order], order ? 1e-3 * largest : 2e-5, `Order ${order}`);
    });
  },

  async 'samples that were cast from integers are read as numbers'() {
    const layer = mppLayer(SQUARE);
    const integers = () => tf.tensor3d([30, 40, 1], [1, 1, 3], 'int32');
    const expected = layer.toEncoder().encode('POINT(30 40)').values();
    for (const samples of [integers, () => tf.neg(tf.neg(integers()))]) {
      close(await read(() => layer.apply(samples().toFloat())), expected, 2e-5);
    }
  },

  async 'nothing is read back, forward or backward'() {
    const backend = tf.backend();
    let reads = 0;
    for (const method of ['read', 'readSync']) {
      const original = backend[method];
      backend[method] = (...args) => (reads++, original.apply(backend, args));
    }
    for (const layer of [mppLayer(SQUARE), divLayer(SQUARE)]) {
      const samples = layer.densify([spiral(20), spiral(50)]).relu();
      const gradient = tf.grad((x) => layer.apply(x).square())(samples);
      ok(reads === 0, `${reads} tensors were read`);
      await gradient.data();
      ok(reads > 0, 'Reads are not seen');
      reads = 0;
    }
    for (const method of ['read', 'readSync']) delete backend[method];
  },

  async 'training on batches of varying n compiles nothing, and does not fill the pool'() {
    const learning = mppLayer({ ...SQUARE, learnScale: true, learnReferencePoints: true });
    const augment = { turn: true, shift: 3 };
    // It adds so few samples that no work array passes a power of two between 700 and 900 vertices.
    const around = new GeoMap(['LINESTRING(50 50, 52 53)', 'POINT(44 57)']);
    const surrounded = mppLayer({ around, extent: 48, resolution: 12, augment, learnScale: true });
    const ofSets = mppLayer({ ...SQUARE, augment });
    for (const layer of [learning, divLayer(SQUARE), surrounded, ofSets]) {
      const inputs = tf.input({ shape: layer === ofSets ? [null, null, 3] : [null, 3] });
      const encoded = layer.apply(inputs);
      const values = layer === ofSets ? meanSetPooling().apply([encoded, inputs]) : encoded;
      const model = tf.model({ inputs, outputs: tf.layers.dense({ units: 3 }).apply(values) });
      model.compile({ optimizer: 'sgd', loss: 'meanSquaredError' });
      const fit = (lengths) => {
        const examples = lengths.flatMap((n) =>
          [0, 1, 2].map((turn) => ({
            geometry: layer === ofSets ? [spiral(n, turn), null] : spiral(n, turn),
            label: [turn, 0, 1],
          })),
        );
        const batches = geometryDataset(layer, examples, { batchSize: 3 });
        return model.fitDataset(batches, { epochs: 1, verbose: 0 });
      };
      const first = await countCompiles(() => fit([700, 701]));
      ok(first > 0 || layer !== learning, 'Compiles are not seen');
      const before = pooledBytes();
      await fit([702, 710, 750, 800, 850, 900]);
      ok(pooledBytes() - before < 20_000, `The pool grew by ${pooledBytes() - before} bytes`);
      const later = await countCompiles(() => fit([2, 25, 256, 5000]));
      ok(later === 0, `${later} shaders were compiled`);
      model.dispose();
    }
  },
};

/** With the device's limits lowered. */
export const lowLimitChecks = {
  'fused: batches of any shape are right in any order': () => sweep('fused', 20_260),
  'composed: batches of any shape are right in any order': () => sweep('composed', 20_261),
  async 'a batch that the device cannot hold is refused'() {
    const layer = mppLayer(SQUARE);
    const before = tf.memory().numTensors;
    const tooLarge = () => applyLayer(layer, [spiral(5)], { maxSamples: 400_000 });
    await refuses(tooLarge, 'BATCH_TOO_LARGE', /on the GPU, whose limit is \d+\. Use smaller/);
    ok(tf.memory().numTensors === before, 'Tensors leaked');
  },
};

const WIDE = { region: [0, 0, 200_000, 200_000], resolution: 50_000, scale: 2000 };
const FAR_SHAPES = ['POINT(150123 99001)', 'LINESTRING(70000 148500, 199000 151000)'];

/** With WebGL's textures in float16. */
export const float16Checks = {
  async 'layers refuse, and name float16 and the remedy'() {
    const learning = mppLayer({ ...WIDE, learnScale: true, learnReferencePoints: true });
    const tiles = divLayer({ region: WIDE.region, resolution: WIDE.resolution });
    for (const layer of [mppLayer(WIDE), learning, tiles]) {
      for (const kind of ['fused', 'composed']) {
        const task = () => withKernels(kind, () => applyLayer(layer, FAR_SHAPES));
        await refuses(task, 'UNSUPPORTED_BACKEND', /float16.*setBackend\('wasm'\)/);
      }
    }
  },

  async 'training is refused before it changes a weight'() {
    const layer = mppLayer({ ...WIDE, learnScale: true, learnReferencePoints: true });
    const model = tf.sequential({ layers: [layer, tf.layers.dense({ units: 1 })] });
    model.compile({ optimizer: 'adam', loss: 'meanSquaredError' });
    const fit = () => model.fit(layer.densify(FAR_SHAPES), tf.ones([2, 1]), { verbose: 0 });
    await refuses(fit, 'UNSUPPORTED_BACKEND', /float16/);
    for (const weight of layer.getWeights()) {
      close(await weight.data(), new Float32Array(weight.size), 0);
    }
  },

  async 'encodeBatch is right, and loses only float16 rounding in the next op'() {
    const encoder = new MPPEncoder(WIDE);
    const expected = FAR_SHAPES.map((shape) => encoder.encode(shape).values());
    ok(Math.max(...expected[0]) > 0.5, 'The shape is near no point');
    close(await read(() => encoder.encodeBatch(FAR_SHAPES)), expected, 0);
    close(await read(() => encoder.encodeBatch(FAR_SHAPES).relu()), expected, 5e-4);
  },

  async 'the remedy gives right values'() {
    const layer = mppLayer(WIDE);
    await tf.setBackend('wasm');
    const expected = FAR_SHAPES.map((shape) => layer.toEncoder().encode(shape).values());
    close(await applyLayer(layer, FAR_SHAPES), expected, 2e-5);
    await tf.setBackend('webgl');
  },
};
