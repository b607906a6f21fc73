// CommonJS, so that each of these loads at its first use, with no wait. `build/generate` writes them.
export = {
  registry: (): string => require('./registry.generated.cjs'),
  proj: (): typeof import('./proj.generated.cjs') => require('./proj.generated.cjs'),
};
