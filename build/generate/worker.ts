// Bundles the worker of `encodeIntoAsync` into text. It runs after `kernels.ts`, whose output it imports.
import fs from 'node:fs';
import { build } from 'esbuild';

const FOLDER = 'src/kernels/threads';

const { outputFiles } = await build({
  entryPoints: [`${FOLDER}/worker.ts`],
  bundle: true,
  minify: true,
  format: 'iife',
  target: 'es2022',
  write: false,
});
const text = JSON.stringify(outputFiles[0].text);
fs.writeFileSync(`${FOLDER}/script.generated.ts`, `export const SCRIPT: string = ${text};\n`);
