import { LimitError, OptionError } from '../errors.js';
import { FlatGeometry } from '../geometry/flat.js';
import { listGeometries } from '../geometry/read.js';
import type { Geometries } from '../geometry/read.js';
import { METRES_PER_DEGREE } from '../geometry/region.js';
import type { Point, Region } from '../geometry/region.js';
import { RowReader } from '../geometry/rows.js';
import type { ShapeList } from '../geometry/shape-list.js';
import { arcOfChord, toDegrees, vectorIn, withLength } from '../geometry/space.js';
import { EARTH_RADIUS } from '../geometry/sphere.js';
import { checkLonLat } from '../projection/projection.js';
import { LIMITS } from '../limits.js';
import { resolveBatch } from '../options/batch.js';
import type { EncodeOptions } from '../options/batch.js';
import { checkCount, checkFlag, checkLength, checkList, invalidOption } from '../options/check.js';
import { seededRandom } from '../samples/augment.js';
import { Survey, gridOver } from './adapt.js';
import { distancesToOthers, kMeans } from './k-means.js';
import { drawPlaces } from './places.js';

export interface FitPointsOptions {
  /** The geometries are in degrees, and fit one plane. */
  lonLat?: boolean;
  /** The geometries are in degrees, anywhere on Earth. */
  sphere?: boolean;
  /** The number of points in each level, ascending. The default is 16, 64, 256 and 1,024. */
  levels?: readonly number[];
  /** The default is 0. */
  seed?: number;
  /** A point's scale, as a multiple of its spacing. The default is 1.5. */
  reach?: number;
}

export interface AdaptPointsOptions extends FitPointsOptions, EncodeOptions {}

/** Options for an MPP encoder or layer. The scale of point i is `scale * scaleFactors[i]`. */
export interface AdaptedPoints {
  referencePoints: Point[];
  scale: number;
  scaleFactors: number[];
  lonLat?: true;
  sphere?: true;
  region?: Region;
}

const KEYS = ['lonLat', 'sphere', 'levels', 'seed', 'reach', 'onInvalid'];
/** A level is fitted to this many places for each of its points, within these bounds. */
const [PLACES_PER_POINT, FEWEST_PLACES, MOST_PLACES] = [24, 4096, 2 ** 19];
/** A point's spacing is its mean distance to this many others of its level. */
const NEIGHBOURS = 3;
/** Places count as one within this share of the data's extent, and in degrees within these metres. */
const [SAME_SHARE, SAME_METRES] = [1e-8, 1e-3];

/** Places reference points where the geometries are, in levels from coarse to fine. */
export function adaptPoints(
  geometries: Geometries,
  options: AdaptPointsOptions = {},
): AdaptedPoints {
  const { onInvalid } = resolveBatch(options, KEYS);
  const { lonLat, sphere } = resolvePoints(options);
  const reader = new RowReader(lonLat || sphere ? [checkLonLat] : [], onInvalid);
  // Every row is checked, though only a sample may be used.
  const list = listGeometries(geometries).filter((item, row) => reader.read(item, row).vertexCount);
  return fitPoints({ count: list.length, get: (i) => reader.read(list[i], i) }, options);
}

/** `adaptPoints` for shapes that are already read and checked. */
export function fitPoints(shapes: ShapeList, options: FitPointsOptions = {}): AdaptedPoints {
  const { lonLat, sphere, levels, seed, reach } = resolvePoints(options);
  const inDegrees = lonLat || sphere;
  const random = seededRandom(seed);
  const places = drawPlaces(shapes, placesFor(levels[levels.length - 1]), inDegrees, random);
  if (places.length === 0) {
    throw new OptionError('INVALID_ARGUMENT', 'There is no shape to take reference points from');
  }
  const extent = extentOf(places);
  const tolerance = Math.max(SAME_SHARE * extent, inDegrees ? SAME_METRES : LIMITS.length);
  const referencePoints: Point[] = [];
  const scales: number[] = [];
  for (const size of levels) {
    const sample = places.subarray(0, 3 * placesFor(size));
    let clusters = kMeans(sample, size, tolerance, random);
    // The sample may have missed rare places.
    if (clusters.isComplete && sample.length < places.length) {
      clusters = kMeans(places, size, tolerance, random);
    }
    const alone = extent > tolerance ? extent / 2 : 1;
    for (const { point, spacing } of describeLevel(clusters.centres, inDegrees, alone)) {
      referencePoints.push(point);
      scales.push(reach * spacing);
    }
    if (clusters.isComplete) break;
  }
  const scale = toLength(Float64Array.from(scales).sort()[scales.length >> 1]);
  return {
    referencePoints,
    scale,
    scaleFactors: scales.map((each) => toLength(toLength(each) / scale)),
    ...(sphere && { sphere }),
    ...(lonLat && { lonLat, region: regionOver(places, referencePoints) }),
  };
}

function resolvePoints(options: FitPointsOptions): Required<FitPointsOptions> {
  const sphere = checkFlag('sphere', options.sphere);
  const lonLat = checkFlag('lonLat', options.lonLat) && !sphere;
  const levels = checkList('levels', options.levels ?? [16, 64, 256, 1024], checkCount);
  if (levels.some((size, i) => i > 0 && size <= levels[i - 1])) {
    throw invalidOption('levels', 'in ascending order, without repeats', levels);
  }
  const total = levels.reduce((sum, size) => sum + size);
  if (total > LIMITS.adaptedPoints) {
    const message = `Option levels can ask for ${LIMITS.adaptedPoints} points in all, got ${total}`;
    throw new LimitError('GRID_TOO_LARGE', message);
  }
  const seed = options.seed ?? 0;
  if (!Number.isFinite(seed)) throw invalidOption('seed', 'a number', seed);
  return { lonLat, sphere, levels, seed, reach: checkLength('reach', options.reach ?? 1.5) };
}

function placesFor(points: number): number {
  return Math.min(MOST_PLACES, Math.max(FEWEST_PLACES, PLACES_PER_POINT * points));
}

/** The diagonal of the box around some places. */
function extentOf(places: Float64Array): number {
  const sides = [0, 1, 2].map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let i = axis; i < places.length; i += 3) {
      low = Math.min(low, places[i]);
      high = Math.max(high, places[i]);
    }
    return high - low;
  });
  return Math.hypot(...sides);
}

/** `alone` is the spacing of a point that has no others. */
function describeLevel(
  centres: Float64Array,
  inDegrees: boolean,
  alone: number,
): { point: Point; spacing: number }[] {
  // A mean of places on the sphere lies beneath it.
  for (let at = 0; inDegrees && at < centres.length; at += 3) {
    centres.set(withLength(vectorIn(centres, at), EARTH_RADIUS), at);
  }
  const level = new Map<string, { point: Point; spacing: number }>();
  distancesToOthers(centres, NEIGHBOURS).forEach((chords, i) => {
    const distances = inDegrees ? chords.map(arcOfChord) : chords;
    const spacing = distances.reduce((sum, each) => sum + each, 0) / distances.length || alone;
    // Rounding moves a point by under a thousandth of the way to the next.
    const step = (distances[0] || alone / 1e3) / 1e3 / (inDegrees ? METRES_PER_DEGREE : 1);
    const decimals = Math.min(100, Math.max(0, Math.ceil(-Math.log10(step))));
    const vector = vectorIn(centres, 3 * i);
    const [x, y] = inDegrees ? toDegrees(vector) : vector;
    const point: Point = [Number(x.toFixed(decimals)) + 0, Number(y.toFixed(decimals)) + 0];
    level.set(String(point), { point, spacing });
  });
  return [...level.values()];
}

/** Three digits, within what an encoder takes. */
function toLength(value: number): number {
  return Math.min(LIMITS.coordinate, Math.max(LIMITS.length, Number(value.toPrecision(3))));
}

/** The region in degrees that sets the plane. */
function regionOver(places: Float64Array, points: Point[]): Region {
  const all = new FlatGeometry();
  for (let at = 0; at < places.length; at += 3) all.add(...toDegrees(vectorIn(places, at)));
  for (const point of points) all.add(...point);
  const survey = new Survey(true);
  survey.add(all);
  try {
    const { region } = gridOver(survey.bounds, true, 16);
    return region.map((value) => Number(value.toFixed(8))) as Region;
  } catch (cause) {
    if (!(cause instanceof OptionError)) throw cause;
    const box = survey.bounds.map((value) => Number(value.toFixed(2))).join(', ');
    const message = `The shapes span [${box}], which is too wide for the plane of lonLat. Use sphere`;
    throw new OptionError('INVALID_OPTION', message);
  }
}
