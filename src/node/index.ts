// Registers the layers, so that a script that only loads a model needs no other import.
import '../index.js';

export { ModelFileError } from '../errors.js';
export { useFastestBackend } from './backend.js';
export type { BackendChoice } from './backend.js';
export { loadModel } from './load.js';
export { saveModel } from './save.js';
