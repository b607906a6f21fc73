export { DIVLayer, divLayer } from './div.js';
export type { DIVLayerArgs } from './div.js';
export type { GeometryLayer } from './layer.js';
export { MPPLayer, mppLayer } from './mpp.js';
export type { MPPLayerArgs } from './mpp.js';
