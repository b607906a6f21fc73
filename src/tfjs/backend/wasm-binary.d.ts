// The build writes this module: see build/bundle/wasm-binary.ts.

/** The SIMD binary of tfjs's wasm backend, as a data URL. */
export const BINARY_URL: string;
/** The version of the backend that it suits. */
export const VERSION: string;
