// Packs PROJ's WebAssembly build and its database, from proj-wasm, into one module. That package's
// own interface is asynchronous, starts workers and can fetch grids, so none of it is shipped.
import fs from 'node:fs';
import { brotliCompressSync, constants } from 'node:zlib';
import { writeIfStale } from '../stamp.js';

const PACKAGE = 'node_modules/proj-wasm';

/** These make Emscripten's loader a plain function. Nothing else in it waits, given `instantiateWasm`. */
const EDITS: [string | RegExp, string][] = [
  ['async function PROJModule(', 'function PROJModule('],
  [/const\{createRequire\}=await import\("node:module"\);var require=[^}]*/g, ''],
  [/import\.meta\.url/g, '""'],
  [
    /async function createWasm\(\)\{.*?return exports\}/g,
    'function createWasm(){wasmExports=Module.instantiateWasm(getWasmImports()).exports;' +
      'assignWasmExports(wasmExports);updateMemoryViews();return wasmExports}',
  ],
  // An async function runs up to its first wait at once, and this one meets none.
  ['wasmExports=await createWasm();await run();', 'wasmExports=createWasm();run();'],
  ['export default PROJModule;', ''],
];

function loader(): string {
  let source = fs.readFileSync(`${PACKAGE}/dist/proj-emscripten.js`, 'utf8');
  for (const [before, after] of EDITS) {
    const edited = source.replace(before, after);
    if (edited === source) throw new Error(`proj-wasm's loader no longer holds ${before}`);
    source = edited;
  }
  return source;
}

function packed(file: string): string {
  const params = { [constants.BROTLI_PARAM_QUALITY]: 6, [constants.BROTLI_PARAM_LGWIN]: 24 };
  const bytes = brotliCompressSync(fs.readFileSync(`${PACKAGE}/dist/${file}`), { params });
  return `'${bytes.toString('base64')}' as string`;
}

/** Those of proj-wasm, PROJ and the libraries in it. */
function licences(): string {
  const [, notices] = fs.readFileSync(`${PACKAGE}/README.md`, 'utf8').split('\n## License\n');
  const registry = "The database holds the EPSG Dataset, which is IOGP's: https://epsg.org/terms-of-use.html";
  return `/*! This file includes proj-wasm:\n${notices.replaceAll('*/', '* /')}\n${registry}\n*/`;
}

writeIfStale(
  'src/io/crs/proj.generated.cts',
  [import.meta.filename, `${PACKAGE}/package.json`],
  () => `// @ts-nocheck
${licences()}
${loader()}
export = {
  start: PROJModule as (settings: object) => unknown,
  binary: ${packed('proj-emscripten.wasm')},
  database: ${packed('proj.db')},
};
`,
);
