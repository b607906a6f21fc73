// The entries as CommonJS, for loaders such as Jest's that cannot `require` an ES module. esbuild
// splits only ES modules, so we split first, that the entries may share their classes, and then
// convert each piece.
import fs from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { build, transform } from 'esbuild';
import type { Plugin } from 'esbuild';
import { licenceComment, packagesOf } from './licences.js';

const FOLDER = 'dist/cjs';
const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));

function isCommonJs(file: string): boolean {
  if (!file.endsWith('.js')) return !file.endsWith('.mjs');
  for (let folder = path.dirname(file); ; folder = path.dirname(folder)) {
    const nearest = path.join(folder, 'package.json');
    if (fs.existsSync(nearest))
      return JSON.parse(fs.readFileSync(nearest, 'utf8')).type !== 'module';
  }
}

/** Whether every user has this package, in a form that `require` can load. */
function isRequirable(specifier: string): boolean {
  const names = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  if (!names.some((name) => `${specifier}/`.startsWith(`${name}/`))) return false;
  try {
    return isCommonJs(createRequire(import.meta.url).resolve(specifier));
  } catch {
    return false;
  }
}

// geos-wasm is under the LGPL, so we ship no copy of it. The user's own, which is one file of one
// fixed version, is converted as it loads.
const GEOS = String.raw`
  import fs from 'node:fs';
  import { createRequire } from 'node:module';
  import { pathToFileURL } from 'node:url';
  const file = createRequire(import.meta.url).resolve('geos-wasm');
  const body = fs.readFileSync(file, 'utf8')
    .replace(/import\.meta\.url/g, '__geosUrl')
    .replace(/export\{([\w$]+) as default\}/, ';return $1');
  export default new Function('__geosUrl', '"use strict";' + body)(pathToFileURL(file).href);`;

const plugin: Plugin = {
  name: 'commonjs',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^geos-wasm$/ }, () => ({ path: 'geos', namespace: 'stand-in' }));
    onLoad({ filter: /./, namespace: 'stand-in' }, () => ({ contents: GEOS }));
    // A package that `require` cannot load is copied in.
    onResolve({ filter: /^[^.#]/ }, ({ path: specifier }) =>
      isBuiltin(specifier) || isRequirable(specifier) ? { external: true } : null,
    );
    // These are megabytes, and CommonJS already.
    onResolve({ filter: /\.generated\.cjs$/ }, ({ path: file, resolveDir }) => ({
      path: path.relative(FOLDER, path.join(resolveDir, file)).replaceAll(path.sep, '/'),
      external: true,
    }));
    // Our modules keep their own URLs, so a worker thread runs the ES module that lies beside one.
    onLoad({ filter: /\.js$/ }, ({ path: file }) => {
      const relative = path.relative(FOLDER, file).replaceAll(path.sep, '/');
      if (relative.startsWith('../../')) return null;
      const url = `new URL('${relative}', import.meta.url).href`;
      return { contents: fs.readFileSync(file, 'utf8').replaceAll('import.meta.url', url) };
    });
  },
};

async function toCommonJs(module: string): Promise<string> {
  const { code } = await transform(module, {
    format: 'cjs',
    platform: 'node',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': '__moduleUrl' },
    logOverride: { 'empty-import-meta': 'error' },
  });
  const url = "const __moduleUrl = require('node:url').pathToFileURL(__filename).href;\n";
  return `'use strict';\n${code.includes('__moduleUrl') ? url : ''}${code}`;
}

export async function writeCommonJs(): Promise<void> {
  const entries = Object.values<{ require?: string; default: string }>(manifest.exports);
  const { metafile, outputFiles } = await build({
    entryPoints: entries.flatMap((entry) =>
      entry.require ? { in: entry.default, out: path.basename(entry.require, '.js') } : [],
    ),
    outdir: FOLDER,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    // Bundling renames classes whose names clash, and messages show those names.
    keepNames: true,
    metafile: true,
    write: false,
    plugins: [plugin],
  });
  fs.mkdirSync(FOLDER, { recursive: true });
  fs.writeFileSync(`${FOLDER}/package.json`, '{ "type": "commonjs" }\n');
  await Promise.all(
    outputFiles.map(async ({ path: file, text }) => {
      const { inputs } = metafile.outputs[`${FOLDER}/${path.basename(file)}`];
      const licences = licenceComment(packagesOf(Object.keys(inputs)));
      fs.writeFileSync(file, licences + (await toCommonJs(text)));
    }),
  );
}
