// Node's modules are asked for at run time, so that no bundler follows these paths.
import { SOURCES_HASH } from '../hash.generated.js';

/** The package's own folder. It throws in a bundle that has no URL. */
export function packageFolder(): string {
  const { resolve } = process.getBuiltinModule('node:path');
  return resolve(
    process.getBuiltinModule('node:url').fileURLToPath(import.meta.url),
    '../../../../..',
  );
}

/** Where the addon is once it is built. A binary of other sources, or for another system, has another name. */
export function binaryFile(): string {
  const name = `kernel-${process.platform}-${process.arch}-${SOURCES_HASH}.node`;
  return process.getBuiltinModule('node:path').join(packageFolder(), '.cache/native', name);
}
