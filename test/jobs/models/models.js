// Trains and saves small models whose right answers are known by construction.
import { saveModel } from 'tfjs-geo-encodings/node';
import { cardOf, train } from 'tfjs-geo-encodings/train';
import { many, point } from '../../train/data.js';

export const QUICK = {
  ...{ effort: 0.05, threads: 1, folds: 2, test: 0 },
  ...{ network: 'dense', measures: false, onWarning() {} },
};
/** Each is awkward in CSV, XML, Python or Parquet. */
export const QUARTERS = ['=a,"b"', "it's <&amp;>", 'Ähtäri\\湖', '1.5'];
/** Milliseconds since 1970, of which a float32 would lose the last five digits. */
export const FAR = 1_700_000_000_000;

/** Points all over a box, its corners included. `labelOf` takes shares of the width and the height. */
export function pointsIn([x0, y0, x1, y1], labelOf) {
  return many(240, (random, i) => {
    const [u, v] = i < 2 ? [i, i] : [random(), random()];
    return point(x0 + u * (x1 - x0), y0 + v * (y1 - y0), { label: labelOf(u, v), other: i % 7 });
  });
}

/** North-west, north-east, south-west and south-east. */
export const quarterOf = (u, v) => QUARTERS[(u > 0.5 ? 1 : 0) + (v > 0.5 ? 0 : 2)];

export async function saveTrained(folder, features, options, crs = null) {
  const { model } = await train(features, { ...QUICK, ...options });
  cardOf(model).crs = crs;
  await saveModel(model, folder);
  return model;
}

export const UTM_BOX = [500_000, 6_600_000, 502_000, 6_601_000];
const IN_UTM = { frame: 'region', resolution: 250, lonLat: false };

export const saveQuarters = (folder) =>
  saveTrained(folder, pointsIn(UTM_BOX, quarterOf), IN_UTM, 'EPSG:32635');

/** It rises by 1000 to the east and by 2000 to the north, and has no coordinate system. */
export const saveSlope = (folder, options) =>
  saveTrained(
    folder,
    pointsIn(UTM_BOX, (u, v) => FAR + 1000 * u + 2000 * v),
    { ...IN_UTM, ...options },
  );

/** Two degrees by one, about latitude 60, where that is a square. */
export const saveDegrees = (folder, west = 24) =>
  saveTrained(
    folder,
    pointsIn([west, 59.5, west + 2, 60.5], quarterOf).map(({ geometry, properties }) => {
      const [x, y] = geometry.coordinates;
      return point(x > 180 ? x - 360 : x, y, properties);
    }),
    { frame: 'region', resolution: 20_000, lonLat: true },
  );
