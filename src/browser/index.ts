export { FileError, ModelFileError } from '../errors.js';
export { originOf, readFeatures, zipModel } from '#browser-files';
export type { FileFeature } from '../io/read/features.js';
export type { InputFormat } from '../io/rows/options.js';
export type { FileData, NamedData } from './blobs.js';
export type { FeatureOrigin, ReadFeaturesOptions } from './features.js';
export type { ZipModelOptions } from './zip-model.js';
