import { openSource } from '../../datasets/source.js';
import type { Source } from '../../datasets/source.js';
import type { Geometry } from '../../geometry/read.js';
import type { MapOptions } from '../../options/around.js';
import { GeoMap } from '../../surroundings/map.js';

/** A map, or the features to make one of. */
export type Around = GeoMap | Source<Geometry>;

export async function mapOf(around: Around, options: MapOptions): Promise<GeoMap> {
  if (around instanceof GeoMap) return around;
  return GeoMap.from(openSource(around, (feature) => feature)(), options);
}
