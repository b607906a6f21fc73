// AssemblyScript. The module works in the memory of tfjs's wasm backend, so it must have no static
// data and allocate nothing. Values are float32, and all sizes, strides and offsets are in bytes.
export { adam } from './adam';
export { combine, masksToBooleans } from './combine';
export { depthwise, depthwiseGradient } from './depthwise';
export { copyRows, listOffsets } from './layout';
export { maxPoolGradient } from './max-pool';
export { multiply } from './multiply';
export { reduce } from './reduce';
