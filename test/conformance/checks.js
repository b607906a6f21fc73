// What every backend must do. Mocha runs these on cpu, wasm and tfjs-node, and so does Chromium.
import * as tf from '@tensorflow/tfjs';
import { DIVEncoder, GeoMap, MPPEncoder } from 'tfjs-geo-encodings';
import { divLayer, geometryDataset, mppLayer } from 'tfjs-geo-encodings';
import vectors from '../vectors/shapely.json' with { type: 'json' };
import { applyLayer, close, ok, read, withKernels } from './assertions.js';
import { sphereChecks } from './sphere-checks.js';

const SQUARE = { region: [0, 0, 100, 100], resolution: 20 };
const SHAPES = vectors.cases.find(({ name }) => name === 'every type');
const digits = (rows) => rows.map((row) => [...row]);

/** Check names to async functions. */
export const checks = { ...sphereChecks };

/** Adds a check once for the fused kernels and once for the composed version. */
function both(name, check) {
  for (const kind of ['fused', 'composed']) {
    checks[`${kind}: ${name}`] = () => withKernels(kind, () => check(kind));
  }
}

for (const { name, options, geometries, mpp, div, tilesInFloat32 } of vectors.cases) {
  const { region, resolution, frame } = options;
  checks[`encoders match the oracle: ${name}`] = async () => {
    close(await read(() => new MPPEncoder(options).encodeBatch(geometries)), mpp, 2e-5);
    if (!div) return;
    const encoder = new DIVEncoder({ region, resolution, frame });
    close(await read(() => encoder.encodeBatch(geometries)), digits(div), 0);
  };
  both(`layers match the oracle: ${name}`, async () => {
    close(await applyLayer(mppLayer(options), geometries), mpp, 2e-5);
    if (!tilesInFloat32) return;
    close(await applyLayer(divLayer({ region, resolution, frame }), geometries), digits(div), 0);
  });
}

checks['WKB is read from bytes and from hex'] = async () => {
  const encoder = new MPPEncoder(SQUARE);
  for (const { wkt, forms } of vectors.forms) {
    const hex = forms.filter((form) => form.startsWith('0'));
    const bytes = hex.map((text) =>
      Uint8Array.from(text.match(/../g), (pair) => parseInt(pair, 16)),
    );
    for (const form of [...hex, ...bytes]) {
      close(encoder.encode(form).values(), encoder.encode(wkt).values(), 0, wkt);
    }
  }
};

both('the chosen version of the op is the one that runs', async (kind) => {
  for (const [layer, kernel] of [
    [mppLayer(SQUARE), 'GeoDistance'],
    [divLayer(SQUARE), 'GeoTiles'],
  ]) {
    const { kernelNames } = await tf.profile(() => applyLayer(layer, SHAPES.geometries));
    ok(kernelNames.includes(kernel) === (kind === 'fused'), `The kernels were ${kernelNames}`);
  }
  const layer = mppLayer(SQUARE);
  const backward = () => tf.grad((x) => layer.apply(x))(layer.densify(SHAPES.geometries));
  const { kernelNames } = await tf.profile(() => read(backward));
  const isFused = kernelNames.includes('GeoDistanceGrad');
  ok(isFused === (kind === 'fused'), `The kernels were ${kernelNames}`);
});

both("'samples' overestimates distance by at most half the spacing", async () => {
  const layer = mppLayer({ ...SQUARE, distance: 'samples', spacing: 8 });
  const values = await applyLayer(layer, SHAPES.geometries);
  const errors = SHAPES.mpp
    .flat()
    .map((exact, i) => (exact ? 20 * Math.log(exact / values[i]) : values[i]));
  close(
    errors,
    errors.map(() => 2),
    2.01,
  );
  ok(Math.max(...errors) > 0.5, 'The samples were not measured as lone points');
});

both('empty batches and batches of nothing but padding work', async () => {
  for (const layer of [mppLayer(SQUARE), mppLayer({ ...SQUARE, signed: true }), divLayer(SQUARE)]) {
    close(await applyLayer(layer, []), [], 0);
    close(await applyLayer(layer, [null]), new Float32Array(layer.toEncoder().size), 0);
  }
});

checks['the composed version agrees with the fused across several chunks'] = async () => {
  const ring = Array.from({ length: 2100 }, (_, i) => {
    const [angle, radius] = [(2 * Math.PI * i) / 2100, 33 + 11 * Math.sin(i / 20)];
    return [50 + radius * Math.cos(angle), 50 + radius * Math.sin(angle)];
  });
  const geometries = [{ type: 'Polygon', coordinates: [ring] }, SHAPES.geometries[3]];
  const layer = mppLayer({ ...SQUARE, resolution: 4.4, signed: true });
  const composed = await withKernels('composed', () => applyLayer(layer, geometries));
  close(await applyLayer(layer, geometries), composed, 1e-5);
};

// More values than one WebGPU dispatch dimension covers, and more samples than a texture has rows.
checks['a batch of five million values is right throughout'] = async () => {
  const options = { region: [0, 0, 100, 100], resolution: 2 };
  const lines = Array.from(
    { length: 2000 },
    (_, i) => `LINESTRING(${i / 21} 3.3, ${i / 21} ${i % 97}.5)`,
  );
  for (const layer of [mppLayer(options), divLayer(options)]) {
    const values = await applyLayer(layer, lines, { maxSamples: 12 });
    const expected = await read(() => layer.toEncoder().encodeBatch(lines));
    const i = expected.findIndex((value, k) => !(Math.abs(values[k] - value) <= 2e-5));
    ok(i < 0 && values.length >= 5e6, `Value ${i} is ${values[i]}, expected ${expected[i]}`);
  }
};

both('sets of shapes and grid output keep the values', async () => {
  const layer = mppLayer({ ...SQUARE, output: 'grid' });
  const [a, b, c] = SHAPES.geometries;
  const values = await read(() => {
    const output = layer.apply(layer.densifySets([[a, b], [c]]));
    close(output.shape, [2, 2, 6, 6, 1], 0);
    return output;
  });
  close(values, [SHAPES.mpp.slice(0, 3), new Float32Array(36)], 2e-5);
});

for (const { options, geometries, weights, points, vertices } of vectors.gradients) {
  // Learning the scale takes the path on which exp is not fused.
  for (const learnScale of [false, true]) {
    const name = `signed ${options.signed}, learnScale ${learnScale}`;
    both(`gradients match Shapely's finite differences (${name})`, async () => {
      const layer = mppLayer({ ...options, learnScale, learnReferencePoints: true });
      const samples = layer.densify(geometries, { maxSamples: 12 });
      const loss = (x) => tf.sum(tf.mul(layer.apply(x), weights));
      tf.tidy(() => void loss(samples));
      const offsets = layer.trainableWeights.at(-1).read();
      const byOffset = await read(
        () => tf.variableGrads(() => loss(samples), [offsets]).grads[offsets.name],
      );
      close(
        byOffset.map((value) => value / options.scale),
        points,
        1e-6,
        'by point',
      );

      // A ring's first vertex is also its last, so its gradient is the sum of two samples'.
      const [data, bySample] = [await samples.data(), await read(() => tf.grad(loss)(samples))];
      for (const { row, at, gradient } of vertices) {
        const sum = [0, 0];
        for (let i = 36 * row; i < 36 * (row + 1); i += 3) {
          if (data[i] !== at[0] || data[i + 1] !== at[1]) continue;
          for (const axis of [0, 1]) sum[axis] += bySample[i + axis];
          bySample.fill(0, i, i + 2);
        }
        close(sum, gradient, 1e-6, `by vertex ${at}`);
      }
      close(bySample, new Float32Array(bySample.length), 0, 'by code or padding');
      samples.dispose();
      layer.dispose();
    });
  }
}

both('gradients are finite on the shape, inside it, and for empty shapes', async () => {
  const geometries = [
    'POINT(20 40)',
    'LINESTRING(0 20, 10 20)',
    'POLYGON((20 20, 80 20, 80 80, 20 20))',
    null,
  ];
  for (const signed of [false, true]) {
    const layer = mppLayer({ ...SQUARE, signed, learnScale: true, learnReferencePoints: true });
    const gradients = await read(() => {
      const samples = layer.densify(geometries);
      const bySample = tf.grad((x) => tf.sum(layer.apply(x)))(samples);
      const variables = layer.trainableWeights.map((weight) => weight.read());
      const { grads } = tf.variableGrads(() => tf.sum(layer.apply(samples)), variables);
      return tf.concat([bySample, ...Object.values(grads)].map((each) => each.flatten()));
    });
    ok(gradients.every(Number.isFinite) && gradients.some(Boolean), 'A gradient is not finite');
    layer.dispose();
  }
});

// Each shape's nearest places are away from any tie, so the small steps below cross none.
const SMOOTH = [
  'POLYGON((12 9, 83 21, 71 88, 44 57, 17 79, 12 9))',
  'LINESTRING(8 61, 47 38, 93 52)',
  'POINT(58 13)',
];
for (const options of [{ signed: true }, { signed: true, scale: [30, 50], learnScale: true }]) {
  const path = options.learnScale ? 'learned scales' : 'one scale';
  checks[`second-order gradients match finite differences (${path})`] = async () => {
    // prettier-ignore
    const referencePoints = [[31, 29], [62, 66], [96, 4], [2, 41], [49, 2]];
    const args = { region: SQUARE.region, referencePoints, scale: 30, learnReferencePoints: true };
    const layer = mppLayer({ ...args, ...options });
    const samples = layer.densify(SMOOTH);
    tf.tidy(() => void layer.apply(samples));
    const offsets = layer.trainableWeights.at(-1).read();
    const gradients = (x) => tf.grads((y) => tf.sum(tf.square(layer.apply(y))))([x, offsets]);

    // A direction that depends on position moves a ring's first and last samples together.
    const data = await samples.data();
    const moves = data.map((value, i) =>
      i % 3 < 2 && data[i - (i % 3) + 2] ? Math.sin(value) : 0,
    );
    const [move, shift] = tf.tidy(() => [
      tf.tensor(moves, samples.shape),
      tf.range(0, offsets.size).cos().div(30).reshape(offsets.shape),
    ]);
    // Sums over samples at the same place, as the gradient may go to either end of a ring.
    const summarise = ([bySample, byOffset]) =>
      tf.concat([tf.sum(bySample.mul(move.add(1)), 1).flatten(), byOffset.div(30).flatten()]);
    const along = (x) => {
      const [bySample, byOffset] = gradients(x);
      return tf.add(tf.sum(bySample.mul(move)), tf.sum(byOffset.mul(shift)));
    };
    const actual = await read(() => summarise(tf.grads(along)([samples, offsets])));
    const stepped = (step) =>
      read(() => {
        offsets.assign(shift.mul(step));
        return summarise(gradients(samples.add(move.mul(step))));
      });
    const [ahead, behind] = [await stepped(0.02), await stepped(-0.02)];
    const expected = ahead.map((value, i) => (value - behind[i]) / 0.04);
    ok(Math.max(...expected.map(Math.abs)) > 1e-2, 'The curvature is too small to check');
    close(actual, expected, 2e-5);
    tf.dispose([samples, move, shift]);
    layer.dispose();
  };
}

checks['second derivatives with surroundings, and by a scale, are those of the formula'] =
  async () => {
    const around = new GeoMap(['POINT(3 0)']);
    const grid = { extent: 20, referencePoints: [[0, 0]], scale: 2, around };
    const layer = mppLayer({ ...grid, learnScale: true });
    const samples = layer.densify(['POINT(0 0)']);
    const neighbour = (x) => tf.slice(layer.apply(x), [0, 2], [1, 1]).sum();
    tf.tidy(() => void neighbour(samples));
    // The neighbour's value is exp(-u), where u = x / (2 exp(log_scale)) = 1.5.
    const byX = (x) => tf.slice(tf.grad(neighbour)(x), [0, 1, 0], [1, 1, 1]).sum();
    const twiceByX = await read(() => tf.grad(byX)(samples));
    close([twiceByX[3]], [Math.exp(-1.5) / 4], 1e-5);
    const logScale = layer.trainableWeights[0].read();
    const byScale = (weight) => tf.grad(() => neighbour(samples))(weight);
    close(await read(() => tf.grad(byScale)(logScale)), [0, 0, 0.75 * Math.exp(-1.5), 0], 1e-5);
    samples.dispose();
    layer.dispose();
  };

checks['a DIV layer has a second-order gradient of zero'] = async () => {
  const layer = divLayer(SQUARE);
  const second = await read(() => tf.grad(tf.grad((x) => layer.apply(x)))(layer.densify(SMOOTH)));
  close(second, new Float32Array(second.length), 0);
};

checks['a third-order gradient is refused'] = async () => {
  const layer = mppLayer(SQUARE);
  const third = tf.grad(tf.grad(tf.grad((x) => layer.apply(x))));
  const error = await read(() => third(layer.densify(SMOOTH))).catch((thrown) => thrown);
  ok(error.code === 'UNSUPPORTED_GRADIENT' && /not the third/.test(error.message), `Got ${error}`);
};

const TRAINED = {
  MPP: () => mppLayer(SQUARE),
  DIV: () => divLayer(SQUARE),
  'a learning MPP': () =>
    mppLayer({ ...SQUARE, scale: [10, 40], learnScale: true, learnReferencePoints: true }),
};
for (const [name, makeLayer] of Object.entries(TRAINED)) {
  both(`${name} layer trains without leaks, and survives saving`, async () => {
    const layer = makeLayer();
    const dense = tf.layers.dense({ units: 1, kernelInitializer: 'zeros' });
    const model = tf.sequential({ layers: [layer, dense] });
    model.compile({ optimizer: tf.train.sgd(0.02), loss: 'meanSquaredError' });
    const geometries = SHAPES.geometries.slice(0, 4);
    const labels = [1, -1, 0.5, 2];
    const [xs, ys] = [layer.densify(geometries), tf.tensor2d(labels, [4, 1])];
    const first = await model.fit(xs, ys, { epochs: 1, verbose: 0 });
    const before = tf.memory().numTensors;
    const examples = geometries.map((geometry, i) => ({ geometry, label: labels[i] }));
    const last = await model.fitDataset(geometryDataset(layer, examples), {
      epochs: 3,
      verbose: 0,
    });
    ok(tf.memory().numTensors === before, `${tf.memory().numTensors - before} tensors leaked`);
    ok(last.history.loss[2] < 0.8 * first.history.loss[0], `The loss went to ${last.history.loss}`);

    let artifacts;
    await model.save({ save: async (saved) => ((artifacts = saved), {}) });
    artifacts.modelTopology = JSON.parse(JSON.stringify(artifacts.modelTopology));
    const loaded = await tf.loadLayersModel({ load: async () => artifacts });
    const predict = (m) => read(() => m.predict(m.layers[0].densify(geometries)));
    close(await predict(loaded), await predict(model), 1e-6);
    const encoder = await loaded.layers[0].toEncoderAsync();
    const encoded = await read(() => encoder.encodeBatch(geometries));
    close(encoded, await applyLayer(layer, geometries), 2e-5);
    tf.dispose([xs, ys]);
    model.dispose();
    loaded.dispose();
  });
}
