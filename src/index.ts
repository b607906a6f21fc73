import './tfjs/layers/copies.js';
export { geometryDataset } from './tfjs/datasets/dataset.js';
export type { Batch, DatasetOptions, Example, Label } from './tfjs/datasets/dataset.js';
export type { Source } from './tfjs/datasets/source.js';
export { DIVEncoder } from './encoders/div.js';
export type { Encoder } from './encoders/encoder.js';
export type { Encoding, SparseEncoding } from './encoders/encoding.js';
export { MPPEncoder } from './encoders/mpp.js';
export type { SparseBatch } from './encoders/sparse.js';
export { GeoEncodingError, GeometryError, LimitError, OptionError, SampleError } from './errors.js';
export { adaptGrid } from './grid/adapt.js';
export type { AdaptOptions, AdaptedGrid } from './grid/adapt.js';
export { MEASURE_NAMES, measureVector } from './projection/measures.js';
export type { MeasureOptions } from './projection/measures.js';
export { toLocalMetres } from './projection/metres.js';
export type { LocalMetresOptions } from './projection/metres.js';
export { adaptPoints } from './grid/points.js';
export type { AdaptPointsOptions, AdaptedPoints } from './grid/points.js';
export type { GeometryArrays } from './geometry/columns/arrays.js';
export type { GeometryColumns } from './geometry/columns/list.js';
export type { Geometries, Geometry } from './geometry/read.js';
export type { OnInvalid } from './geometry/rows.js';
export { activeKernel, availableKernels, useKernel } from './kernels/choice.js';
export type { KernelChoice, KernelName } from './kernels/choice.js';
export * from './tfjs/layers/index.js';
export { LIMITS } from './limits.js';
export { enableWasmTraining } from './tfjs/wasm-training/index.js';
export type { MapOptions } from './options/around.js';
export type { AugmentOptions } from './options/augment.js';
export type {
  DensifyOptions,
  DensifySetsOptions,
  EncodeOptions,
  EncodeSetsOptions,
} from './options/batch.js';
export { FORMAT_VERSION } from './options/config.js';
export type { DIVConfig, DIVOptions } from './options/div.js';
export type { EncodeAsyncOptions } from './options/into.js';
export type { MPPConfig, MPPOptions } from './options/mpp.js';
export type { Frame } from './options/plane.js';
export { densify } from './samples/densify.js';
export { SampleCode } from './samples/format.js';
export { GeoMap } from './context/map.js';
export type { SharedMap } from './context/store.js';
export { tiles } from './context/tiles.js';
export type { Tile, TilesOptions } from './context/tiles.js';
