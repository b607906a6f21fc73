// Compiles each `assembly` folder to WebAssembly, as text in a `binary.generated.ts` beside it. That
// also gets the type of the folder's `header.ts`, if it has one.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

const FLAGS = '-O3 --noAssert --runtime stub --enable simd --use abort= --disableWarning 112';
const IMPORTED_MEMORY = ['--importMemory', '--noExportMemory', '--maximumMemory', '65536'];
/** Each folder that has an `assembly` folder, with the compiler flags that it adds. */
const KERNELS: Record<string, string[]> = {
  'src/kernels/cpu': [],
  'src/kernels/sphere': [],
  'src/tfjs/wasm-training': IMPORTED_MEMORY,
  'src/train/network': IMPORTED_MEMORY,
};

for (const [folder, extra] of Object.entries(KERNELS)) {
  const args = [`${folder}/assembly/index.ts`, ...FLAGS.split(' '), ...extra];
  const target = path.join(folder, 'binary.generated.ts');
  const hash = createHash('sha256').update(args.join());
  // One folder may import another's routines.
  for (const each of Object.keys(KERNELS)) {
    for (const file of fs.readdirSync(`${each}/assembly`).sort())
      hash.update(fs.readFileSync(`${each}/assembly/${file}`));
  }
  const stamp = `// ${hash.digest('hex')}\n`;
  if (fs.existsSync(target) && fs.readFileSync(target, 'utf8').startsWith(stamp)) continue;

  const asc = await import('assemblyscript/asc');
  let base64 = '';
  const { error } = await asc.main([...args, '--outFile', 'kernel.wasm'], {
    stderr: process.stderr,
    writeFile: (_name, contents) => void (base64 = Buffer.from(contents).toString('base64')),
  });
  if (error) throw error;
  const binary = `export const KERNEL_BASE64: string = '${base64}';\n`;
  fs.writeFileSync(target, stamp + binary + headerType(`${folder}/assembly/header.ts`));
}

function headerType(file: string): string {
  if (!fs.existsSync(file)) return '';
  const fields = [...fs.readFileSync(file, 'utf8').matchAll(/^export let (\w+)(.*)/gm)].map(
    ([, name, rest]) => `${name}: ${/bool|false/.test(rest) ? 'boolean' : 'number'}`,
  );
  return `export type Header = { ${fields.join('; ')} };\n`;
}
