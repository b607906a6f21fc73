// Imported as `#browser-files`. For browsers, the build bundles this file with the readers, and with
// stand-ins for what they need of Node: see `build/bundle/browser-files.ts`.
export { originOf, readFeatures } from './features.js';
export { zipModel } from './zip-model.js';
