// What the package ships beside the output of tsc.
import { writeBrowserFiles } from './browser-files.js';
import { writeCommonJs } from './commonjs.js';
import { writeScripts } from './script.js';
import { writeWasmBinary } from './wasm-binary.js';
import { writeBrowserWkx } from './wkx.js';

writeWasmBinary();
await writeBrowserWkx();
await Promise.all([writeCommonJs(), writeScripts(), writeBrowserFiles()]);
