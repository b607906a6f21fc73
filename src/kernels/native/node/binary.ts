// Node's modules are asked for at run time, so that no bundler follows these paths.
import { SOURCES_HASH } from '../hash.generated.js';

const OWN_PATH = 'dist/kernels/native/node/binary.js';

/** The package's own folder. It throws in a bundle, whose surroundings are no place to load code from. */
export function packageFolder(): string {
  const url = String(import.meta.url);
  if (!url.endsWith(`/${OWN_PATH}`)) throw new Error('the package has been bundled');
  return process.getBuiltinModule('node:url').fileURLToPath(url.slice(0, -OWN_PATH.length));
}

/** Where the addon is once it is built. A binary of other sources, or for another system, has another name. */
export function binaryFile(): string {
  const name = `kernel-${process.platform}-${process.arch}-${SOURCES_HASH}.node`;
  return process.getBuiltinModule('node:path').join(packageFolder(), '.cache/native', name);
}
