// Batches of many shapes, in a seeded random order, against the cpu backend. A GPU backend keeps
// shaders and textures between calls, so a fault may show only after a batch of another shape.
import * as tf from '@tensorflow/tfjs';
import { SampleCode, divLayer, mppLayer } from 'tfjs-geo-encodings';
import { close, read, withKernels } from './assertions.js';

const region = [0, 0, 100, 100];
const LEARNING = { learnScale: true, learnReferencePoints: true };
const LAYERS = {
  MPP: () => mppLayer({ region, resolution: 25, learnReferencePoints: true }),
  DIV: () => divLayer({ region, resolution: 25 }),
  'signed MPP': () =>
    mppLayer({ region, resolution: 25, signed: true, learnReferencePoints: true }),
  'MPP of samples': () => mppLayer({ region, resolution: 25, distance: 'samples', spacing: 500 }),
  'learning MPP': () => mppLayer({ region, resolution: 50, scale: [20, 60], ...LEARNING }),
  'MPP of one point': () => mppLayer({ referencePoints: [[41, 52]], scale: 30, ...LEARNING }),
  'DIV of one tile': () => divLayer({ region: [0, 0, 50, 50], resolution: 50 }),
  'MPP of many points': () => mppLayer({ region, resolution: 5, learnReferencePoints: true }),
  'DIV of many tiles': () => divLayer({ region, resolution: 5 }),
};

/** The ways in which samples can lie when a layer gets them. */
const PLACES = {
  'in main memory': (x) => x,
  'made by an op': (x) => tf.mul(x, 1),
  'sliced from a larger batch': (x) => tf.slice(tf.concat([tf.zerosLike(x), x]), x.shape[0]),
  'uploaded and sliced': (x) => {
    const [rows, ...rest] = x.shape;
    const values = new Float32Array(x.size + x.size / rows);
    values.set(x.dataSync(), x.size / rows);
    return tf.slice(tf.tensor(values, [rows + 1, ...rest]), 1);
  },
};

/** Rows and n, or rows, shapes and n. Runs of samples are 16, 256 and 4,096 long. */
// prettier-ignore
const SHAPES = [
  [1, 1], [10, 1], [600, 1], [1, 5], [1, 17], [1, 4500], [2, 2], [7, 33], [300, 6], [3, 700],
  [1, 1, 9], [3, 1, 1], [1, 4, 20],
];
const FEW_ROWS = SHAPES.filter(([rows]) => rows <= 10);

/** By kind of kernel: each layer, and the shapes it gets. Every new shape costs stock ops a compile. */
// prettier-ignore
const PLANS = {
  fused: {
    MPP: SHAPES,
    DIV: SHAPES,
    'signed MPP': [[1, 1], [7, 33], [1, 4500], [7, 700]],
    'MPP of samples': [[1, 1], [7, 300]],
    'learning MPP': [[1, 5], [1, 300], [300, 1]],
    'MPP of one point': [[1, 1], [1, 300], [300, 1]],
    'DIV of one tile': [[1, 1], [10, 1], [300, 6], [1, 300]],
    'MPP of many points': [[1, 4500], [10, 1], [10, 300]],
    'DIV of many tiles': FEW_ROWS,
  },
  composed: {
    'signed MPP': [[1, 1], [1, 300], [300, 1]],
    'DIV of one tile': [[1, 1], [2, 9]],
  },
};

function seeded(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

function shuffled(list, random) {
  const keyed = list.map((item) => [random(), item]);
  return keyed.sort(([a], [b]) => a - b).map(([, item]) => item);
}

/** At most n samples: points, lines, and polygons that overlap, with holes that may stray. */
function randomRow(n, random) {
  const { POINT, LINE_START, LINE_NEXT, SHELL_START, HOLE_START, RING_NEXT } = SampleCode;
  const samples = [];
  let [x, y, radius, previous] = [0, 0, 0, POINT];
  while (samples.length < n) {
    const count = Math.ceil((n - samples.length) * random() ** 0.5);
    const choices = count < 4 ? [POINT] : [LINE_START, SHELL_START, SHELL_START];
    if (count >= 4 && previous >= SHELL_START) choices.push(HOLE_START, HOLE_START);
    const code = (previous = choices[Math.floor(random() * choices.length)]);
    if (code === HOLE_START) radius *= 0.3 + 0.6 * random();
    else [x, y, radius] = [100 * random(), 100 * random(), 10 + 40 * random()];
    const next = { [POINT]: POINT, [LINE_START]: LINE_NEXT }[code] ?? RING_NEXT;
    const [first, phase] = [samples.length, 7 * random()];
    for (let i = 0; i < count; i++) {
      const angle = phase + (2 * Math.PI * i) / count;
      const r = radius * (0.8 + 0.2 * random());
      const isClosing = next === RING_NEXT && i === count - 1;
      const at = isClosing ? samples[first] : [x + r * Math.cos(angle), y + r * Math.sin(angle)];
      samples.push([at[0], at[1], i ? next : code]);
    }
  }
  return samples.flat();
}

/** The first row is full, and the others are padded. */
function randomBatch(shape, random) {
  const n = shape.at(-1);
  const values = new Float32Array(3 * tf.util.sizeFromShape(shape));
  for (let at = 0; at < values.length; at += 3 * n) {
    values.set(randomRow(at ? Math.round(n * random() ** 0.5) : n, random), at);
  }
  return values;
}

/** A ring's first vertex is also its last, and backends may give the gradient to either. */
function closeRings(gradient, samples) {
  for (let i = 0, first = 0; i < samples.length; i += 3) {
    if (samples[i + 2] !== SampleCode.RING_NEXT) first = i;
    else if (samples[i + 5] !== SampleCode.RING_NEXT) {
      for (const axis of [0, 1]) gradient[first + axis] += gradient[i + axis];
      gradient.fill(0, i, i + 2);
    }
  }
  return gradient;
}

async function evaluate({ name, shape, values }, place) {
  const layer = LAYERS[name]();
  const samples = () => place(tf.tensor(values, [...shape, 3]));
  const output = await read(() => layer.apply(samples()));
  if (name.startsWith('DIV')) return { output };

  const dy = Float32Array.from(output, (_, i) => Math.sin(i + 1));
  const gradients = tf.tidy(() => {
    const inputs = [samples(), ...layer.trainableWeights.map((weight) => weight.read())];
    const dOutput = tf.tensor(dy, layer.computeOutputShape([...shape, 3]));
    return tf.grads((x) => layer.apply(x))(inputs, dOutput);
  });
  const [bySamples, ...byWeights] = await Promise.all(gradients.map((each) => each.data()));
  tf.dispose(gradients);
  layer.dispose();
  return { output, bySamples: closeRings(bySamples.slice(), values), byWeights };
}

export async function sweep(kind, seed) {
  const random = seeded(seed);
  const backend = tf.getBackend();
  const places = Object.keys(PLACES);
  const batches = Object.entries(PLANS[kind]).flatMap(([name, shapes]) =>
    shapes.map((shape) => ({ name, shape, values: randomBatch(shape, random) })),
  );
  for (const [i, batch] of shuffled(batches, random).entries()) {
    await tf.setBackend('cpu');
    const expected = await evaluate(batch, PLACES[places[0]]);
    await tf.setBackend(backend);
    const place = places[i % places.length];
    const actual = await withKernels(kind, () => evaluate(batch, PLACES[place]));
    for (const key of Object.keys(expected)) {
      const tolerance = { output: 2e-5, bySamples: 1e-4, byWeights: 1e-3 }[key];
      const label = `Batch ${i}, ${batch.name} of [${batch.shape}] ${place}: ${key}`;
      close(actual[key], expected[key], tolerance, label);
    }
  }
}
