// wkx needs Node's `Buffer` and `util.inherits`. Browsers get a copy with both built in.
import fs from 'node:fs';
import { build } from 'esbuild';

const licences = ['wkx/LICENSE.txt', 'buffer/LICENSE', 'base64-js/LICENSE', 'ieee754/LICENSE'].map(
  (file) => `${file}\n\n${fs.readFileSync(`node_modules/${file}`, 'utf8')}`,
);
const util = 'export const inherits = (a, b) => Object.setPrototypeOf(a.prototype, b.prototype);';
await build({
  entryPoints: ['dist/geometry/wkx.js'],
  outfile: 'dist/geometry/wkx.browser.js',
  bundle: true,
  format: 'esm',
  inject: ['dist/geometry/wkx.js'],
  banner: { js: `/*!\n${licences.join('\n')}*/` },
  plugins: [
    {
      name: 'util',
      setup(plugin) {
        plugin.onResolve({ filter: /^util$/ }, () => ({ path: 'util', namespace: 'shim' }));
        plugin.onLoad({ filter: /./, namespace: 'shim' }, () => ({ contents: util }));
      },
    },
  ],
});
