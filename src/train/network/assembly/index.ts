// AssemblyScript. The caller owns the memory, so there is no static data and nothing is allocated.
// Values are float32, and all sizes, strides and offsets are in bytes.
export { adam } from '../../../tfjs/wasm-training/assembly/adam';
export { copyRows } from '../../../tfjs/wasm-training/assembly/layout';
export { multiply } from '../../../tfjs/wasm-training/assembly/multiply';
export { activate, activateGradient, rescale } from './activation';
export { pool, poolGradient } from './pool';
export { sparseGradient, sparseProduct } from './sparse';
