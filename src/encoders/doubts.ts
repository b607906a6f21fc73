// Warnings about a grid that is valid, but is unlikely to be what was meant. The command has its own,
// which also know what the files declare.
import type { FlatGeometry } from '../geometry/flat.js';
import { fitsDegrees } from '../geometry/region.js';
import { takesDegrees } from '../options/sphere.js';
import { doubtOfMap } from '../context/doubt.js';
import type { EncoderConfig } from './core/config.js';
import type { CoreEncoder } from './core/encoder.js';

const USE_LON_LAT = 'With lonLat: true, coordinates are degrees and lengths are metres.';
/** A shape this much smaller than the resolution encodes as a point. */
const SPECK = 1e-3;

/** Layers and `toEncoder` make the same encoder many times. */
const said = new Set<string>();

export function warnOfDoubts(encoder: CoreEncoder<EncoderConfig>, config: EncoderConfig): void {
  const { region, resolution, lonLat, frame, extent } = config;
  if (config.type === 'mpp' && config.referencePoints) return;
  if (encoder.nx * encoder.ny === 1) {
    const cause =
      !takesDegrees(config) && !extent && fitsDegrees(region)
        ? `The region looks like degrees, so the resolution counts degrees too. ${USE_LON_LAT}`
        : 'The resolution is as large as the region.';
    const cell = config.type === 'div' ? 'tile' : 'point';
    warnOnce(`The grid over ${region} at resolution ${resolution} has a single ${cell}. ${cause}`);
  }
  if (config.groups) askOfMap(encoder);
  if (frame !== 'local' || lonLat) return;

  // A local window says nothing of the coordinates, so the first shape that has a size is asked.
  let isAsked = false;
  const ask = (flat: FlatGeometry): FlatGeometry => {
    if (isAsked || flat.vertexCount < 2) return flat;
    const box = flat.bounds();
    const size = Math.max(box[2] - box[0], box[3] - box[1]);
    isAsked = size > 0;
    if (isAsked && size < SPECK * (resolution as number) && fitsDegrees(box)) {
      warnOnce(
        `A shape is a speck at resolution ${resolution}, and looks like degrees. ${USE_LON_LAT}`,
      );
    }
    return flat;
  };
  encoder.sampling.transforms = [ask, ...encoder.sampling.transforms];
}

/** The first shape stands for all that are encoded with one map. */
function askOfMap(encoder: CoreEncoder): void {
  let asked: unknown;
  const ask = (flat: FlatGeometry): FlatGeometry => {
    const { map } = encoder;
    if (!map || map === asked || flat.vertexCount === 0) return flat;
    asked = map;
    const doubt = doubtOfMap(map, flat.bounds());
    if (doubt) warnOnce(doubt);
    return flat;
  };
  encoder.sampling.transforms = [ask, ...encoder.sampling.transforms];
}

function warnOnce(message: string): void {
  if (!said.has(message)) console.warn(message);
  said.add(message);
}
