// Loads a backend's package onto the program's own tfjs, whether or not a bundler has taken that.
import nodeModule from 'node:module';
import path from 'node:path';
import * as tf from '@tensorflow/tfjs';

/** Bundlers replace a `require` that they can see, with one that loads only what they bundled. */
const createRequire = Reflect.get(nodeModule, 'createRequire');

/** In a bundle, `import.meta.url` may be missing, or name a folder of the machine that built it. */
function findInstalled(
  name: string,
  places = [import.meta.url, path.resolve('package.json')],
): string | null {
  for (const from of places) {
    try {
      return createRequire(from).resolve(name);
    } catch {
      continue;
    }
  }
  return null;
}

/** The backends' Node builds are ES5, and call a base class without `new`. A bundled one is ES6. */
function callable<Class extends new (...args: never[]) => object>(base: Class): Class {
  return new Proxy(base, {
    apply: (target, self, args) => Reflect.construct(target, args, self.constructor),
  });
}

/** Loads a package from `node_modules`, where its binaries are, if it is there. */
export function loadInstalled(name: string): void {
  const file = findInstalled(name);
  if (!file) return;
  const require = createRequire(file);
  // Node knows nothing of a bundled tfjs, and would load another. So we lend it ours.
  const lent = ['@tensorflow/tfjs', '@tensorflow/tfjs-core']
    .flatMap((id) => findInstalled(id, [file]) ?? [])
    .filter((id) => !require.cache[id]);
  const exports = {
    ...tf,
    KernelBackend: callable(tf.KernelBackend),
    CustomCallback: callable(tf.CustomCallback),
  };
  for (const id of lent) require.cache[id] = { id, exports, loaded: true } as NodeJS.Module;
  try {
    require(file);
  } finally {
    for (const id of lent) Reflect.deleteProperty(require.cache, id);
  }
}

export function isLoadedByNode(name: string): boolean {
  const file = findInstalled(name);
  return file !== null && createRequire(file).cache[file] !== undefined;
}

/** Loads the wasm backend as a bundler took it, which is without its `.wasm` files. */
export async function loadBundledWasm(): Promise<void> {
  const { setWasmPaths, version_wasm } = await import('@tensorflow/tfjs-backend-wasm');
  const { BINARY_URL, VERSION } = await import('./wasm-binary.js');
  if (version_wasm !== VERSION) return;
  // Every Node has SIMD, and tfjs uses no threads there.
  const kinds = ['', '-simd', '-threaded-simd'];
  const files = kinds.map((kind) => [`tfjs-backend-wasm${kind}.wasm`, BINARY_URL]);
  setWasmPaths(Object.fromEntries(files), true);
}
