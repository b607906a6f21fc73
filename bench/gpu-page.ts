// Measures the layers on each GPU backend that this browser has. `?only=` takes a pattern, which
// picks measurements by their backend and name.
import * as tf from '@tensorflow/tfjs';
import '@tensorflow/tfjs-backend-webgpu';
import { divLayer, geometryDataset, mppLayer } from 'tfjs-geo-encodings';
import type { Geometry, GeometryLayer } from 'tfjs-geo-encodings';
import { feature } from 'topojson-client';
import { countCompiles, pooledBytes } from '../test/conformance/gpu-meters.js';

/** Numbers by their unit. */
type Figures = Record<string, number>;

const COUNTIES = { region: [0, 0, 975, 600] as const, resolution: 25 };
const COUNTRIES = { region: [-180, -90, 180, 90] as const, resolution: 5 };
const BATCH = 32;
/** A task is repeated until it has taken this many ms, and its best time counts. */
const PATIENCE = 1000;

/** In software, the runner lends the browser's CPU time, which other work disturbs less. */
const { cpuTime } = globalThis as { cpuTime?: () => Promise<number> };
const clock = cpuTime ?? (async (): Promise<number> => performance.now());

const output = document.body.appendChild(document.createElement('pre'));
document.title = 'tfjs-geo-encodings benchmark';

function print(line: string): void {
  output.append(`${line}\n`);
  console.info(line);
}

async function describeGpus(): Promise<void> {
  const gl = document.createElement('canvas').getContext('webgl2');
  const info = gl?.getExtension('WEBGL_debug_renderer_info');
  const renderer = info ? gl?.getParameter(info.UNMASKED_RENDERER_WEBGL) : 'unknown';
  const adapter = (await navigator.gpu?.requestAdapter())?.info;
  print(`WebGL: ${renderer}`);
  print(`WebGPU: ${adapter ? `${adapter.vendor} ${adapter.architecture}` : 'none'}`);
  if (/swiftshader|llvmpipe|software/i.test(renderer + adapter?.architecture)) {
    print('SOFTWARE RENDERING: these times show work saved, and not the speed of a GPU.');
  }
}

async function readAtlas(file: string, name: string): Promise<Geometry[]> {
  const atlas = await (await fetch(file)).json();
  return (feature(atlas, atlas.objects[name]) as unknown as { features: Geometry[] }).features;
}

/** From samples in main memory to results read back, warm. */
async function time(
  layer: GeometryLayer,
  batches: Geometry[][],
  compute = (samples: tf.Tensor): tf.Tensor => layer.apply(samples) as tf.Tensor,
): Promise<Figures> {
  const inputs = batches.map((batch) => layer.densify(batch));
  const run = async (list: tf.Tensor[]): Promise<void> => {
    const results = list.map((samples) => tf.tidy(() => compute(samples)));
    await Promise.all(results.map((result) => result.data()));
    tf.dispose(results);
  };
  await run(inputs);
  const times: number[] = [];
  for (let spent = 0; spent < PATIENCE; spent += times[0]) {
    const start = await clock();
    await run(inputs);
    times.unshift((await clock()) - start);
  }
  tf.dispose(inputs);
  return { ms: Math.min(...times) };
}

function timeBackward(layer: GeometryLayer, batches: Geometry[][]): Promise<Figures> {
  return time(
    layer,
    batches,
    tf.grad((samples) => layer.apply(samples) as tf.Tensor),
  );
}

/** 60 batches, each padded to its own longest shape. The first two are the warm-up. */
async function train(layer: GeometryLayer, shapes: Geometry[]): Promise<Figures> {
  const hidden = tf.layers.dense({ units: 32, activation: 'relu' });
  const model = tf.sequential({ layers: [layer, hidden, tf.layers.dense({ units: 1 })] });
  model.compile({ optimizer: 'adam', loss: 'meanSquaredError' });
  const examples = shapes.map((geometry, i) => ({ geometry, label: i % 2 }));
  const fit = (from: number, to: number): Promise<unknown> => {
    const part = examples.slice(from * BATCH, to * BATCH);
    const batches = geometryDataset(layer, part, { batchSize: BATCH });
    return model.fitDataset(batches, { epochs: 1, verbose: 0 });
  };
  await fit(0, 2);
  const compiles = await countCompiles(() => fit(2, 60));
  return { compiles, 'MB pooled': pooledBytes() / 1e6 };
}

/** A new backend has an empty pool. */
async function restart(backend: string): Promise<boolean> {
  const factory = tf.findBackendFactory(backend);
  if (!factory) return false;
  tf.removeBackend(backend);
  tf.registerBackend(backend, factory);
  return tf.setBackend(backend);
}

try {
  const counties = await readAtlas('counties-albers-10m.json', 'counties');
  const countries = await readAtlas('countries-10m.json', 'countries');
  const some = [counties.slice(0, BATCH)];
  const padded = [countries.filter((_, i) => i % 8 === 0)];
  const alone = padded[0].map((country) => [country]);
  const learning = { ...COUNTIES, learnReferencePoints: true };
  const measurements: Record<string, () => Promise<Figures>> = {
    'training, fixed grid': () => train(mppLayer(COUNTIES), counties),
    'training, learned points': () => train(mppLayer(learning), counties),
    'counties, MPP': () => time(mppLayer(COUNTIES), some),
    'counties, DIV': () => time(divLayer(COUNTIES), some),
    'counties, MPP and its gradient': () => timeBackward(mppLayer(COUNTIES), some),
    'countries one by one, MPP': () => time(mppLayer(COUNTRIES), alone),
    'countries one by one, DIV': () => time(divLayer(COUNTRIES), alone),
    'countries in a batch, MPP': () => time(mppLayer(COUNTRIES), padded),
    'countries in a batch, DIV': () => time(divLayer(COUNTRIES), padded),
  };

  await describeGpus();
  const only = new RegExp(new URLSearchParams(location.search).get('only') ?? '');
  for (const backend of ['webgl', 'webgpu']) {
    for (const [name, measure] of Object.entries(measurements)) {
      if (!only.test(`${backend}, ${name}`)) continue;
      if (!(await restart(backend))) {
        print(`${backend} is not available`);
        break;
      }
      for (const [unit, value] of Object.entries(await measure())) {
        print(`${backend}, ${name}: ${Number(value.toPrecision(3))} ${unit}`);
      }
    }
  }
  print('Done.');
} catch (error) {
  print(`Failed: ${(error as Error).stack}`);
}
output.id = 'finished';
