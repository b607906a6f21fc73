import os from 'node:os';
import * as tf from '@tensorflow/tfjs';
import { setThreadsCount } from '@tensorflow/tfjs-backend-wasm';

export async function useOneWasmThread() {
  setThreadsCount(1);
  if (!(await tf.setBackend('wasm'))) throw new Error('The wasm backend did not start');
  console.log(`${os.cpus()[0].model}, Node ${process.version}, wasm backend, one thread\n`);
}

/** From geometries to values read back. */
export function encodeValues(encoder, geometries) {
  const tensor = encoder.encodeBatch(geometries);
  const values = tensor.dataSync();
  tensor.dispose();
  return values;
}

/** Prints rows of equal keys as a Markdown table. */
export function printTable(title, rows) {
  const keys = Object.keys(rows[0]);
  const show = (value) =>
    typeof value === 'number' ? String(Number(value.toPrecision(3))) : value;
  const lines = [keys, keys.map(() => '---'), ...rows.map((row) => keys.map((k) => show(row[k])))];
  console.log(`${title}\n\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}\n`);
}
