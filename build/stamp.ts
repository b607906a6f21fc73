import { createHash } from 'node:crypto';
import fs from 'node:fs';

/** Writes a generated source file, unless its first line shows that the same inputs made it. */
export function writeIfStale(target: string, inputs: string[], generate: () => string): void {
  const hash = createHash('sha256');
  for (const input of inputs) hash.update(fs.readFileSync(input));
  const stamp = `// ${hash.digest('hex')}\n`;
  if (fs.existsSync(target) && fs.readFileSync(target, 'utf8').startsWith(stamp)) return;
  fs.writeFileSync(target, stamp + generate());
}
