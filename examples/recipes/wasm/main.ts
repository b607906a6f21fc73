import * as tf from '@tensorflow/tfjs';
import { mppLayer } from 'tfjs-geo-encodings';
import { useWasm } from './backend.js';

await useWasm();
const layer = mppLayer({ region: [0, 0, 2, 1], resolution: 1, scale: 1 });
const encoding = layer.apply(layer.densify(['POINT(0 0)'])) as tf.Tensor;
const values = Array.from(await encoding.data(), (value) => value.toFixed(2));

const [output] = document.getElementsByTagName('output');
output.value = `${tf.getBackend()}: ${values.join(' ')}`;
