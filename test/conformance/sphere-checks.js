// What every backend must do on the sphere. The expected distances are S2's.
import * as tf from '@tensorflow/tfjs';
import { MPPEncoder, mppLayer } from 'tfjs-geo-encodings';
import vectors from '../vectors/sphere.json' with { type: 'json' };
import { applyLayer, close, ok, read, withKernels } from './assertions.js';

export const { points, cases } = vectors;
export const SHAPES = cases.map(({ wkt }) => wkt);
/** Float32 values of these scales tell near distances, and far ones, to a fraction of the tolerance. */
const SCALES = [1e4, 1e6];
export const EXACT = { sphere: true, referencePoints: points, scale: SCALES };

/** The error of a distance, as a share of what is promised. */
export function errorOf(value, scale, metres) {
  return Math.abs(-scale * Math.log(value) - metres) / Math.max(2, 1e-5 * metres);
}

/** Takes the values of `EXACT` for `chosen`, row after row. */
export function matchS2(values, chosen = cases) {
  ok(values.length === chosen.length * points.length * 2, `there are ${values.length} values`);
  chosen.forEach(({ name, metres }, row) =>
    metres.forEach((expected, i) => {
      const k = expected < 1e5 ? 0 : 1;
      const value = values[2 * (row * points.length + i) + k];
      const got = -SCALES[k] * Math.log(value);
      ok(
        errorOf(value, SCALES[k], expected) <= 1,
        `${name}, ${points[i]}: ${got} m, not ${expected}`,
      );
    }),
  );
}

/** Scales that differ from value to value, and a floor that skips most of them. */
const FACTORS = Array.from({ length: 2 * points.length }, (_, i) => 1 + ((7 * i) % 11));
export const FLOORED = { ...EXACT, scale: [3e4, 2e5], scaleFactors: FACTORS, floor: 0.03 };
export const FLOORED_VALUES = cases.map(({ metres }) =>
  FACTORS.map((factor, i) => Math.exp(-metres[i >> 1] / (factor * FLOORED.scale[i % 2]))).map(
    (value) => (value > 0.03 ? value : 0),
  ),
);

export const sphereChecks = {};

for (const kind of ['fused', 'composed']) {
  const add = (name, check) => {
    sphereChecks[`${kind}: on the sphere, ${name}`] = () => withKernels(kind, check);
  };

  add('layers match S2', async () => {
    // Long shapes go apart, since the composed version also works through padding.
    for (const isLong of [false, true]) {
      const chosen = cases.filter(({ wkt }) => wkt.length > 2000 === isLong);
      const shapes = chosen.map(({ wkt }) => wkt);
      matchS2(await applyLayer(mppLayer(EXACT), shapes), chosen);
    }
  });

  add('scale factors and the floor apply, and nothing gives zeros', async () => {
    const layer = mppLayer({ ...FLOORED, output: 'grid' });
    const zeros = FACTORS.map(() => 0);
    const values = await applyLayer(layer, [null, ...SHAPES.slice(0, 9)]);
    close(values, [zeros, FLOORED_VALUES.slice(0, 9)], 3e-5);
  });

  add('a ring round the equator holds its left', async () => {
    const referencePoints = [
      [10, 40],
      [-100, 5],
      [10, -40],
      [77, -5],
    ];
    const layer = mppLayer({ sphere: true, referencePoints, scale: 1000 });
    const rings = ['POLYGON((0 0, 120 0, -120 0, 0 0))', 'POLYGON((0 0, -120 0, 120 0, 0 0))'];
    close(await applyLayer(layer, rings), [1, 1, 0, 0, 0, 0, 1, 1], 1e-6);
  });
}

sphereChecks['on the sphere, a saved model gives the same values'] = async () => {
  const model = tf.sequential({ layers: [mppLayer(EXACT)] });
  let artifacts;
  await model.save(tf.io.withSaveHandler(async (saved) => void (artifacts = saved)));
  const loaded = await tf.loadLayersModel(tf.io.fromMemory(JSON.parse(JSON.stringify(artifacts))));
  matchS2(await read(() => loaded.predict(loaded.layers[0].densify(SHAPES), { batchSize: 7 })));
};

sphereChecks['on the sphere, scales are learned'] = async () => {
  const layer = mppLayer({ ...EXACT, scale: 5e6, learnScale: true });
  const samples = layer.densify([SHAPES[5]]);
  layer.apply(samples).dispose();
  const weight = layer.weights[0].read();
  const slopes = () =>
    tf.variableGrads(() => layer.apply(samples).sum(), [weight]).grads[weight.name];
  // The slope of exp(-x / e^w) at w = 0.
  const expected = cases[5].metres.map((metres) => (metres / 5e6) * Math.exp(-metres / 5e6));
  close(await read(slopes), expected, 1e-5);

  weight.assign(tf.fill(weight.shape, Math.LN2));
  const doubled = cases[5].metres.map((metres) => Math.exp(-metres / 1e7));
  close(await read(() => layer.apply(samples)), doubled, 1e-5);
  close(
    MPPEncoder.fromJSON((await layer.toEncoderAsync()).toJSON())
      .encode(SHAPES[5])
      .values(),
    doubled,
    1e-5,
  );
  samples.dispose();
};
