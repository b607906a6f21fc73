// Run at install, and by `build.js`. It builds the addon if it can, and never fails.
import fs from 'node:fs';
import { messageOf } from '../../../errors.js';
import { binaryFile } from './binary.js';
import { buildAddon } from './compile.js';

try {
  if (process.env.GEO_ENCODINGS_KERNEL !== 'wasm' && !fs.existsSync(binaryFile())) buildAddon();
} catch (error) {
  console.error(`${messageOf(error)}\ntfjs-geo-encodings will use WebAssembly.`);
}
