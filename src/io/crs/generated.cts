// CommonJS, so that each of these loads at its first use, with no wait. `build/generate` writes them.
type Packed = typeof import('./proj.generated.cjs');

export = {
  registry: (): string => require('./registry.generated.cjs') as string,
  proj: (): Packed => require('./proj.generated.cjs') as Packed,
};
