import Flatbush from 'flatbush';
import { FlatGeometry } from '../geometry/flat.js';
import { METRES_PER_DEGREE, fitsDegrees } from '../geometry/region.js';
import type { Point } from '../geometry/region.js';
import { areAlike, foldedX } from './alike.js';
import { GeoMap } from './map.js';
import { errorOf, roundingOf } from './rounding.js';
import type { Rounding } from './rounding.js';
import { readMember } from './store.js';
import type { Store } from './store.js';

/** No tolerance is more than this share of the usual distance between neighbours. */
const OF_SPACING = 0.25;
/** The noise of arithmetic, such as a projection and its inverse: at most this share of that, and these metres. */
const NOISE: Limit = [1e-4, 1e-3];
/** The same for rounding that a later projection has hidden. Only the nearest match counts. */
const HIDDEN_ROUNDING: Limit = [0.02, 0.1];
/** A feature's rounding is put down to chance if less than this share of the map shows as much. */
const COMMON = 0.25;
/** In a map with fewer features, as in a single shape, whole tens are put down to chance too. */
const MANY = 20;
/** The features from which the spacing and the common rounding are taken. */
const SAMPLE = 256;

type Limit = [share: number, metres: number];

/** What is found once for a map and all its views. */
interface Catalogue {
  /** The features' first paths, and an index of their corners. */
  members: Uint32Array;
  corners: Flatbush;
  spacing: number;
  rounding: Rounding;
}

const catalogues = new WeakMap<Store['xy'], Catalogue>();

/**
 * Finds the features of a map that are a given shape again, though one of the two has been rounded,
 * stored as float32 or reprojected. Two that differ by a whole step of their rounding are distinct.
 */
export class MapCopies {
  private readonly catalogue: Catalogue | null = null;
  private readonly other = new FlatGeometry(Infinity);

  constructor(private readonly map: GeoMap) {
    const { store, lonLat } = map;
    if (store.members.length === 0) return;
    this.catalogue = catalogues.get(store.xy) ?? catalogue(store, lonLat);
    catalogues.set(store.xy, this.catalogue);
  }

  /** The map's features that are copies of this shape, exact or near, in the numbers that `without` takes. */
  of(flat: FlatGeometry): number[] {
    if (!this.catalogue || flat.vertexCount === 0) return [];
    const { members, corners, spacing, rounding: common } = this.catalogue;
    const { store, lonLat } = this.map;
    const [x0, y0, x1, y1] = flat.bounds();
    const sizes = [Math.max(-x0, x1), Math.max(-y0, y1)];
    const toleranceOf = (roundings: Rounding[], least: number): Point =>
      sizes.map((size) => {
        const errors = roundings.map((each) => errorOf(each, size));
        return Math.min(OF_SPACING * spacing, Math.max(least, ...errors));
      }) as Point;
    const metre = metreIn(store, lonLat);
    const [noise, hidden] = [NOISE, HIDDEN_ROUNDING].map(([share, metres]) =>
      Math.min(share * spacing, metres * metre),
    );
    const own = atMost(roundingOf(flat), { decimals: 0, isFloat32: true });
    const [x, y] = cornerOf(flat, lonLat);
    const [dx, dy] = toleranceOf([own, common], hidden).map((each) => 1.01 * each);
    const near = corners.search(x - dx, y - dy, x + dx, y + dy).map((i) => members[i]);

    // `least` is the tolerance where one of the two shows no rounding, and so may have been computed.
    const alike = (list: number[], roundings: Rounding[], least: number): number[] =>
      list.filter((member) => {
        const other = readMember(store, member, this.other);
        const theirs = roundingOf(other);
        const isComputed = Math.max(own.decimals, theirs.decimals) === Infinity;
        const tolerance = toleranceOf(
          [...roundings, atMost(theirs, common)],
          isComputed ? least : 0,
        );
        return areAlike(flat, other, tolerance, lonLat);
      });
    // A shape that is in the map as it stands has round coordinates by chance, or by the map's rounding.
    const isPresent = near.some((member) =>
      areAlike(flat, readMember(store, member, this.other), [0, 0], lonLat),
    );
    let copies = alike(near, isPresent ? [] : [own], noise);
    if (copies.length === 0) {
      for (let least = hidden, left = near; least > noise && left.length > 0; least /= 2) {
        left = alike(left, [], least);
        if (left.length > 0) copies = left;
      }
    }
    return copies.filter((member) => !store.hidden?.[member]).sort((a, b) => a - b);
  }
}

/** A view that leaves each shape's near copies out of its surroundings, as well as its equals. */
export function withoutNearCopies(map: GeoMap): GeoMap {
  const view = GeoMap.fromShared(map.share());
  view.copies = new MapCopies(map);
  return view;
}

/** The finer of two roundings. */
function atMost(a: Rounding, b: Rounding): Rounding {
  return { decimals: Math.max(a.decimals, b.decimals), isFloat32: a.isFloat32 && b.isFloat32 };
}

/** A metre in the map's units. Degrees may be given as if they were planar. */
function metreIn(store: Store, lonLat: boolean): number {
  return lonLat || fitsDegrees(store.bounds) ? 1 / METRES_PER_DEGREE : 1;
}

/** The least x and y, which move no further than the vertices do. */
function cornerOf({ xy, vertexCount }: FlatGeometry, lonLat: boolean): Point {
  const corner: Point = [Infinity, Infinity];
  for (let i = 0; i < 2 * vertexCount; i += 2) {
    corner[0] = Math.min(corner[0], foldedX(xy[i], lonLat));
    corner[1] = Math.min(corner[1], xy[i + 1]);
  }
  return corner;
}

function catalogue(store: Store, lonLat: boolean): Catalogue {
  const members = store.members.filter((member, path) => member === path);
  const flat = new FlatGeometry(Infinity);
  const places = new Float64Array(2 * members.length);
  const corners = new Flatbush(members.length);
  members.forEach((member, i) => {
    places.set(cornerOf(readMember(store, member, flat), lonLat), 2 * i);
    corners.add(places[2 * i], places[2 * i + 1]);
  });
  corners.finish();
  const count = Math.min(SAMPLE, members.length);
  const sample = Array.from({ length: count }, (_, i) => Math.floor((i * members.length) / count));
  const roundings = sample.map((i) => roundingOf(readMember(store, members[i], flat)));
  const decimals = Float64Array.from(roundings, (each) => each.decimals).sort();
  const rounding = {
    decimals: Math.max(decimals[Math.floor(COMMON * count)], count < MANY ? 0 : -Infinity),
    isFloat32: roundings.filter((each) => each.isFloat32).length >= COMMON * count,
  };
  const [x0, y0, x1, y1] = store.bounds;
  const alone = Math.max(Math.hypot(x1 - x0, y1 - y0) / 10, metreIn(store, lonLat));
  return { members, corners, spacing: spacingOf(corners, places, sample) || alone, rounding };
}

/**
 * The usual distance from a place to the next, or 0 if there is only one. Among scattered places that
 * is half the distance to the third, which a map that holds its features twice does not shrink.
 */
function spacingOf(corners: Flatbush, places: Float64Array, sample: number[]): number {
  const nameOf = (i: number): string => `${places[2 * i]} ${places[2 * i + 1]}`;
  const distinct = new Map(sample.map((i) => [nameOf(i), i]));
  const spacings = Float64Array.from(distinct, ([name, i]) => {
    const [x, y] = places.subarray(2 * i);
    const seen = new Set([name]);
    const isNew = (other: number): boolean => seen.size < seen.add(nameOf(other)).size;
    const third = corners.neighbors(x, y, 3, Infinity, isNew).at(-1) ?? i;
    return Math.hypot(places[2 * third] - x, places[2 * third + 1] - y) / 2;
  });
  return spacings.sort()[spacings.length >> 1];
}
