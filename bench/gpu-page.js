// Times the layers on each backend that this browser has, fused and composed, on US counties.
import * as tf from '@tensorflow/tfjs';
import { setWasmPaths } from '@tensorflow/tfjs-backend-wasm';
import '@tensorflow/tfjs-backend-webgpu';
import { divLayer, mppLayer } from 'tfjs-geo-encodings';
import { feature } from 'topojson-client';
import { timeEach } from './timing.js';

const OPTIONS = { region: [0, 0, 975, 600], resolution: 25 };
const output = document.body.appendChild(document.createElement('pre'));
const print = (line) => output.append(`${line}\n`);
document.title = 'tfjs-geo-encodings benchmark';

async function describeGpus() {
  const gl = document.createElement('canvas').getContext('webgl2');
  const info = gl?.getExtension('WEBGL_debug_renderer_info');
  const renderer = info ? gl.getParameter(info.UNMASKED_RENDERER_WEBGL) : 'unknown';
  const adapter = (await navigator.gpu?.requestAdapter())?.info;
  print(
    `WebGL: ${renderer}\nWebGPU: ${adapter ? `${adapter.vendor} ${adapter.architecture}` : 'none'}`,
  );
  if (/swiftshader|llvmpipe|software/i.test(renderer + adapter?.architecture)) {
    print('SOFTWARE RENDERING: these times say nothing about the speed of a GPU.');
  }
}

/** From samples on the backend to values read back. */
async function measure(layer, counties) {
  const samples = layer.densify(counties);
  const values = [];
  const task = (fused) => async () => {
    tf.env().set('GEO_FUSED_KERNELS', fused);
    const result = layer.apply(samples);
    values[Number(fused)] = await result.data();
    result.dispose();
  };
  const [fused, composed] = await timeEach([task(true), task(false)], 5, 1);
  samples.dispose();
  const difference = values[0].reduce(
    (most, v, i) => Math.max(most, Math.abs(v - values[1][i])),
    0,
  );
  return `${fused.toFixed(1)} | ${composed.toFixed(1)} | ${difference.toExponential(1)}`;
}

try {
  setWasmPaths('/');
  const atlas = await (await fetch('counties-albers-10m.json')).json();
  const count = Number(new URLSearchParams(location.search).get('counties')) || 128;
  const counties = feature(atlas, atlas.objects.counties).features.slice(0, count);
  await describeGpus();
  print(
    `\n${counties.length} counties, resolution 25. Add ?counties=3142 to the address for all.\n`,
  );
  print(
    '| backend | layer | fused ms | composed ms | largest difference |\n| --- | --- | --- | --- | --- |',
  );
  for (const backend of ['webgl', 'webgpu', 'wasm']) {
    if (!tf.findBackendFactory(backend) || !(await tf.setBackend(backend))) {
      print(`| ${backend} | not available | | | |`);
      continue;
    }
    print(`| ${backend} | MPP | ${await measure(mppLayer(OPTIONS), counties)} |`);
    print(`| ${backend} | DIV | ${await measure(divLayer(OPTIONS), counties)} |`);
  }
  print('\nDone.');
} catch (error) {
  print(`\nFailed: ${error.stack}`);
}
output.id = 'finished';
