// The readers use Node's `Buffer`, streams and zlib, as do three of their libraries. Browsers get a
// copy of them with stand-ins built in, so that a user's bundler needs no polyfill. The rest of the
// package stays outside, and so keeps one copy of each class.
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import type { Plugin } from 'esbuild';
import { licenceComment, packagesOf } from './licences.js';

const FOLDER = 'dist/browser/bundle';
const STAND_INS = path.resolve('build/bundle/stand-ins');
/** The libraries that need Node, and those that stand in for it. Users have the others. */
const COPIED = /^(csv-parse|iconv-lite|yauzl|pako|readable-stream)(\/|$)/;

/** By what is imported: a file in `stand-ins`. Ours are named from `dist`. */
const REPLACED: Record<string, string> = {
  zlib: 'zlib.ts',
  util: 'util.ts',
  'process/': 'process.ts',
  'node:zlib': 'zlib.ts',
  'node:string_decoder': 'string-decoder.ts',
  'io/fs/file.js': 'scratch-file.ts',
  'io/formats/geopackage/read.js': 'geopackage.ts',
};
/** yauzl opens no path for us, and a browser neither reprojects nor reads a pipe. */
const UNREACHED = ['fs', 'io/crs/proj.generated.cjs', 'io/text/live-head.js'];

const plugin: Plugin = {
  name: 'browser-files',
  setup({ onResolve, onLoad, resolve }) {
    onResolve({ filter: /./ }, ({ path: specifier, importer, resolveDir, kind }) => {
      const isOurs = importer !== '' && !importer.includes('node_modules');
      const own = specifier.startsWith('.')
        ? path.relative('.', path.resolve(resolveDir, specifier)).replaceAll(path.sep, '/')
        : '';
      const module = /^dist\/(.*)/.exec(own)?.[1];
      const replaced = REPLACED[module ?? specifier];
      if (replaced) return { path: path.join(STAND_INS, replaced) };
      if (/^(node:)?stream$/.test(specifier))
        return resolve('readable-stream', { kind, resolveDir: '.' });
      if (UNREACHED.includes(module ?? specifier)) return { path: specifier, namespace: 'empty' };
      if (!isOurs || specifier === 'buffer') return null;
      if (module) {
        if (/^(io|browser)\//.test(module)) return null;
        return { path: `../../${module}`, external: true };
      }
      // An import of Node goes when nothing that is bundled uses it. Any that stays is refused below.
      if (isBuiltin(specifier)) return { external: true, sideEffects: false };
      return own || COPIED.test(specifier) ? null : { external: true };
    });
    onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: 'module.exports = {};' }));
  },
};

export async function writeBrowserFiles(): Promise<void> {
  const { metafile, outputFiles } = await build({
    entryPoints: ['dist/browser/files.js'],
    outdir: FOLDER,
    bundle: true,
    splitting: true,
    format: 'esm',
    target: 'es2022',
    inject: [path.join(STAND_INS, 'globals.ts')],
    metafile: true,
    write: false,
    plugins: [plugin],
  });
  fs.rmSync(FOLDER, { recursive: true, force: true });
  fs.mkdirSync(FOLDER);
  for (const { path: file, text } of outputFiles) {
    const { inputs, imports } = metafile.outputs[`${FOLDER}/${path.basename(file)}`];
    const builtin = imports.find((each) => isBuiltin(each.path));
    if (builtin)
      throw new Error(`The readers need ${builtin.path}, for which browsers have no stand-in`);
    fs.writeFileSync(file, licenceComment(packagesOf(Object.keys(inputs))) + text);
  }
}
