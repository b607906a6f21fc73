import * as tf from '@tensorflow/tfjs';
import { setThreadsCount, setWasmPaths } from '@tensorflow/tfjs-backend-wasm';
import { enableWasmTraining } from 'tfjs-geo-encodings';
import { assertTrainsAsOnCpu } from '../tfjs/wasm-training/networks.js';

setWasmPaths('/');
setThreadsCount(2);

window.check = assertTrainsAsOnCpu;
window.enable = async () => {
  await enableWasmTraining();
  const isShared = !(tf.backend().wasm.HEAPF32.buffer instanceof ArrayBuffer);
  return { backend: tf.getBackend(), isShared };
};
