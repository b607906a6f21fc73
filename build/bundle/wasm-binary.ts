// A server's bundle may be deployed with no `node_modules`, so the wasm backend's binary goes in a
// module, which bundlers do take. Nothing else loads it.
import fs from 'node:fs';
import { licenceComment } from './licences.js';

const BACKEND = 'node_modules/@tensorflow/tfjs-backend-wasm';

export function writeWasmBinary(): void {
  const { version } = JSON.parse(fs.readFileSync(`${BACKEND}/package.json`, 'utf8'));
  const binary = fs.readFileSync(`${BACKEND}/dist/tfjs-backend-wasm-simd.wasm`, 'base64');
  fs.writeFileSync(
    'dist/tfjs/backend/wasm-binary.js',
    `${licenceComment([BACKEND])}export const VERSION = '${version}';\n` +
      `export const BINARY_URL = 'data:application/wasm;base64,${binary}';\n`,
  );
}
