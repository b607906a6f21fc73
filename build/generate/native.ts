// Names the native kernel's sources by a hash, so that a binary of older ones is never loaded.
import { createHash } from 'node:crypto';
import fs from 'node:fs';

const FOLDER = 'src/kernels/native';

const hash = createHash('sha256').update(fs.readFileSync(`${FOLDER}/node/compile.ts`));
for (const file of fs.readdirSync(`${FOLDER}/addon`).sort()) {
  hash.update(file).update(fs.readFileSync(`${FOLDER}/addon/${file}`));
}
const text = `export const SOURCES_HASH: string = '${hash.digest('hex').slice(0, 16)}';\n`;
fs.writeFileSync(`${FOLDER}/hash.generated.ts`, text);
