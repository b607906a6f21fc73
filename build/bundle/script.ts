// The builds for a script tag. Each takes tfjs from the page's `tf`, and defines `geoEncodings`.
import fs from 'node:fs';
import { build } from 'esbuild';
import type { Plugin } from 'esbuild';
import { licenceComment, packagesOf } from './licences.js';

/** By what follows the package's name in the file's: the entries that a build holds. */
const SCRIPTS = { '': ['index'], '.train': ['index', 'train/index'] };

/** What stands in for an import. */
const STAND_INS: Record<string, string> = {
  // A copy, because a second script tag for tfjs would overwrite the members.
  '@tensorflow/tfjs': `
    if (!globalThis.tf?.layers || !globalThis.tf.data) {
      throw new Error('tfjs-geo-encodings needs the global tf. Put a script tag for @tensorflow/tfjs before this one');
    }
    module.exports = { ...globalThis.tf };`,
};

const standIns: Plugin = {
  name: 'stand-ins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /./ }, ({ path }) =>
      Object.hasOwn(STAND_INS, path) ? { path, namespace: 'stand-in' } : null,
    );
    onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => ({
      contents: STAND_INS[path],
      resolveDir: '.',
    }));
  },
};

export async function writeScripts(): Promise<void> {
  for (const [suffix, entries] of Object.entries(SCRIPTS)) await writeScript(suffix, entries);
}

async function writeScript(suffix: string, entries: string[]): Promise<void> {
  const { name, version, license } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
  const { metafile, outputFiles } = await build({
    stdin: {
      contents: entries.map((entry) => `export * from './${entry}.js';`).join('\n'),
      resolveDir: 'dist',
    },
    bundle: true,
    minify: true,
    format: 'iife',
    globalName: 'geoEncodings',
    target: 'es2022',
    metafile: true,
    write: false,
    plugins: [standIns],
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const used = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
  fs.writeFileSync(
    `dist/${name}${suffix}.min.js`,
    `/*! ${name} ${version} (${license}) */\n${outputFiles[0].text}${licenceComment(packagesOf(used))}`,
  );
}
