import { openSource } from '../../tfjs/datasets/source.js';
import type { Source } from '../../tfjs/datasets/source.js';
import type { Geometry } from '../../geometry/read.js';
import type { MapOptions } from '../../options/around.js';
import { GeoMap } from '../../context/map.js';

/** A map, the features to make one of, or a function that makes one once its options are known. */
export type Around = GeoMap | Source<Geometry> | ((options: MapOptions) => Promise<GeoMap>);

export async function mapOf(around: Around, options: MapOptions): Promise<GeoMap> {
  const opened = typeof around === 'function' ? await around(options) : around;
  if (opened instanceof GeoMap) return opened;
  return GeoMap.from(
    openSource(
      () => opened,
      (feature) => feature,
    )(),
    options,
  );
}
