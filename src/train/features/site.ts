import { extent, median } from 'd3-array';
import { OptionError } from '../../errors.js';
import { Survey, extentFor, gridOver } from '../../grid/adapt.js';
import { measureShape } from '../../projection/measures.js';
import type { Region } from '../../geometry/region.js';
import type { ShapeList } from '../../geometry/shape-list.js';
import { contactsIn } from '../../context/contacts.js';
import type { GeoMap } from '../../context/map.js';
import type { FactPlan } from './facts.js';

export const SHAPE_KINDS = ['points', 'lines', 'polygons'] as const;
export type ShapeKind = (typeof SHAPE_KINDS)[number];

/** Where the training rows lie, and what they are like. Every grid is made from this. */
export interface Site {
  shapes: ShapeList;
  lonLat: boolean;
  /** In degrees it may cross the antimeridian. */
  bounds: Region;
  /** For a grid that takes degrees as they are. */
  plainBounds: Region;
  /** False for degrees that cover too much of the Earth for one projection. */
  fitsPlane: boolean;
  /** The side of a window that holds most shapes, or 0 if all are single points. */
  extent: number;
  /** The least and the greatest size of the shapes that have one. */
  sizes: [number, number] | null;
  kinds: ShapeKind[];
  facts: FactPlan;
}

/** Statistics are taken from this many rows, which are in random order. */
export const SURVEYED = 20_000;

export function fitSite(shapes: ShapeList, lonLat: boolean, map: GeoMap | null): Site {
  const surveys = [new Survey(lonLat), new Survey(false)];
  const dimensions = new Set<number>();
  for (let i = 0; i < shapes.count; i++) {
    const flat = shapes.get(i);
    for (const survey of surveys) survey.add(flat);
    for (let path = 0; path < flat.pathCount; path++) dimensions.add(Math.min(flat.kinds[path], 2));
  }
  const [bounds, plainBounds] = surveys.map((survey) => survey.bounds);
  const sizes = Array.from({ length: Math.min(shapes.count, SURVEYED) }, (_, i) => {
    const flat = shapes.get(i);
    return flat.vertexCount > 1 ? measureShape(flat, lonLat).size : 0;
  });
  const positive = sizes.filter((size) => size > 0);
  // Points have no size, so a window on their surroundings goes by the gaps to their neighbours.
  const lengths = map && 4 * positive.length < sizes.length ? gapsIn(map, shapes) : positive;
  const fitsPlane = !lonLat || isProjectable(bounds);
  return {
    ...{ shapes, lonLat, bounds, plainBounds, fitsPlane },
    extent: extentFor(lengths, lonLat),
    sizes: positive.length > 0 ? (extent(positive) as [number, number]) : null,
    kinds: SHAPE_KINDS.filter((_, i) => dimensions.has(i)),
    facts: {
      lonLat,
      unit: (median(lengths) ?? 100) / 100,
      origin: [(bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2],
      around: map && { by: map.by, groups: map.groups },
      ...(!map && positive.length > 0 && { box: true }),
      ...(!fitsPlane && { sphere: true }),
    },
  };
}

/** Whether one plane holds a grid over this box of degrees. */
export function isProjectable(bounds: Region): boolean {
  try {
    return Boolean(gridOver(bounds, true, 12));
  } catch (error) {
    if (error instanceof OptionError) return false;
    throw error;
  }
}

/** A few times the usual distance to the nearest member of a group, if there is one. */
function gapsIn(map: GeoMap, shapes: ShapeList): number[] {
  const contactsOf = contactsIn(map);
  const gaps = Array.from({ length: Math.min(shapes.count, 500) }, (_, i) => [
    ...contactsOf(shapes.get(i)).distances,
  ]);
  const typical = median(gaps.flat().filter((gap) => gap > 0 && gap < Infinity));
  return typical ? [4 * typical] : [];
}
