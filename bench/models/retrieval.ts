import * as tf from '@tensorflow/tfjs';
import { randomLcg } from 'd3-random';
import { MPPEncoder } from 'tfjs-geo-encodings';
import { area, fromWkt, ready, rotate, scale } from 'tfjs-geo-encodings/geometry';
import { load } from './data.js';

export interface Retrieval {
  count: number;
  found: number;
  /** Of those not found, the ones with no area. Each is a line there and back, so all are one shape. */
  flat: number;
}

/** How many of Helsinki's buildings are the nearest, of all, to a turned and doubled copy of themselves. */
export async function retrieve(align: boolean): Promise<Retrieval> {
  await ready();
  const [all, projected] = [await load('helsinki.geojson'), await load<string>('helsinki-utm.wkt')];
  const buildings = projected
    .filter((_, i) => all[i].properties.kind === 'building')
    .map(({ geometry }) => fromWkt(geometry));
  const random = randomLcg(0.5);
  const copies = buildings.map((building) =>
    scale(rotate(building, 360 * random()), { xfact: 2, yfact: 2 }),
  );
  const encoder = new MPPEncoder({
    frame: 'shape',
    align,
    extent: 16,
    resolution: 1,
    signed: true,
  });
  const nearest = tf.tidy(() => {
    const [originals, queries] = [encoder.encodeBatch(buildings), encoder.encodeBatch(copies)];
    const gapsTo = (query: tf.Tensor): tf.Tensor =>
      tf.sum(tf.squaredDifference(originals, query), 1);
    return tf
      .unstack(queries)
      .map((query) => tf.tidy(() => tf.argMin(gapsTo(query)).dataSync()[0]));
  });
  const missed = buildings.filter((_, i) => nearest[i] !== i);
  const flat = missed.filter((building) => area(building) === 0).length;
  return { count: buildings.length, found: buildings.length - missed.length, flat };
}
