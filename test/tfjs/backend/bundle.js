import { buildSync } from 'esbuild';

/** Bundles a program as Next.js does: tfjs is taken too, in its ES module build. */
export function bundleForServer(input, outfile) {
  const js = `
    const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
    const __dirname = import.meta.dirname;`;
  buildSync({
    ...input,
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    mainFields: ['module', 'main'],
    banner: { js },
    logLevel: 'error',
  });
}
