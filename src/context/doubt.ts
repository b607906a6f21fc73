import { fitsDegrees, gapTo } from '../geometry/region.js';
import type { Region } from '../geometry/region.js';
import type { GeoMap } from './map.js';

/** Shapes this many times the map's own size away from it are taken to be in another system. */
const FAR = 10;

/** What to say of shapes in a box that is nowhere near the map, or `''`. */
export function doubtOfMap(map: GeoMap, box: Region): string {
  const { bounds } = map.store;
  const size = Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]);
  const turns = map.lonLat ? [-360, 0, 360] : [0];
  const gaps = turns.map((turn) => gapTo(bounds, box[0] + turn, box[1], box[2] + turn, box[3]));
  if (!(size > 0 && Math.min(...gaps) > FAR * size)) return '';
  const [from, to] = [box, bounds].map((each) => each.map((value) => Number(value.toPrecision(8))));
  const kinds = fitsDegrees(box) !== fitsDegrees(bounds) ? 'Only one looks like degrees. ' : '';
  return (
    `Shapes at ${from} lie far from the map of their surroundings, which spans ${to}. ` +
    `${kinds}Are they in the same coordinate system?`
  );
}
