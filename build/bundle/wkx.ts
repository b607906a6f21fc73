// wkx needs Node's `Buffer` and `util.inherits`. Browsers get a copy with both built in.
import fs from 'node:fs';
import { build } from 'esbuild';
import { licenceComment, packagesOf } from './licences.js';

const UTIL = 'export const inherits = (a, b) => Object.setPrototypeOf(a.prototype, b.prototype);';

export async function writeBrowserWkx(): Promise<void> {
  const { metafile, outputFiles } = await build({
    entryPoints: ['dist/geometry/wkx.js'],
    bundle: true,
    format: 'esm',
    inject: ['dist/geometry/wkx.js'],
    metafile: true,
    write: false,
    plugins: [
      {
        name: 'util',
        setup(plugin) {
          plugin.onResolve({ filter: /^util$/ }, () => ({ path: 'util', namespace: 'shim' }));
          plugin.onLoad({ filter: /./, namespace: 'shim' }, () => ({ contents: UTIL }));
        },
      },
    ],
  });
  const licences = licenceComment(packagesOf(Object.keys(metafile.inputs)));
  fs.writeFileSync('dist/geometry/wkx.browser.js', licences + outputFiles[0].text);
}
