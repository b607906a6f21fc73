import { LINE, POINTS, SHELL } from '../geometry/flat.js';
import type { FlatGeometry } from '../geometry/flat.js';
import type { Point } from '../geometry/region.js';
import { clip } from './clip.js';
import { GEOMETRY, GROUND, SAMPLE, SUBJECT } from './colours.js';
import type { Scene } from './scene.js';
import { element, through } from './svg.js';
import { grow } from './view.js';
import type { View, Viewport } from './view.js';

/** A vertex nearer than this many pixels to the last one drawn adds nothing that shows. */
const MIN_STEP = 0.4;
/** Paths are cut this many pixels outside the map, where the cut's own stroke cannot show. */
const BLEED = 8;
const ROUND = { fill: 'none', 'stroke-linecap': 'round', 'stroke-linejoin': 'round' };

/** Path data, in pixels. Each polygon is apart, so that overlaps fill as a union and not as holes. */
export interface Outline {
  polygons: string[];
  lines: string;
  points: string;
}

export function outlineOf(flat: FlatGeometry, view: Viewport, step: number = MIN_STEP): Outline {
  const box = grow([0, 0, view.width, view.height], BLEED);
  const vertex = (i: number): Point => view.toPixels([flat.xy[2 * i], flat.xy[2 * i + 1]]);
  const polygons: string[] = [];
  const dots = new Dots(view);
  let lines = '';
  for (let path = 0; path < flat.pathCount; path++) {
    const [kind, first, end] = [flat.kinds[path], flat.start(path), flat.ends[path]];
    if (kind === POINTS) {
      for (let i = first; i < end; i++) dots.add(vertex(i));
      continue;
    }
    const points = [vertex(first)];
    for (let i = first + 1; i < end; i++) {
      const [next, last] = [vertex(i), points[points.length - 1]];
      if (Math.hypot(next[0] - last[0], next[1] - last[1]) >= step) points.push(next);
    }
    if (kind === SHELL) polygons.push('');
    const shown = clip(points, box, kind !== LINE);
    if (shown.length === 0) continue;
    if (kind === LINE) lines += through(shown);
    else polygons[polygons.length - 1] += `${through(shown)}z`;
  }
  return { polygons: polygons.filter(Boolean), lines, points: dots.path };
}

/** This goes under the values, whose colours it would otherwise change. */
export function paintInterior({ polygons }: Outline): string {
  const fills = polygons.map((d) => element('path', { d })).join('');
  const style = { fill: GEOMETRY, 'fill-rule': 'evenodd', opacity: 0.25 };
  return fills && element('g', { class: 'interior', ...style }, fills);
}

/** White on a dark casing, which shows against every colour of the scale. */
export function paintOutline({ polygons, lines, points }: Outline, weight: number): string {
  const edges = polygons.join('') + lines;
  const parts = [
    cased('edges', edges, GEOMETRY, 1.7 * weight, weight),
    cased('points', points, GEOMETRY, 7 * weight, weight),
  ].join('');
  return parts && element('g', { class: 'geometry', ...ROUND }, parts);
}

/** The geometry whose surroundings a map shows. */
export function paintSubject({ polygons, lines, points }: Outline, weight: number): string {
  const edges = cased('subject', polygons.join('') + lines, SUBJECT, 1.7 * weight, weight);
  const parts = edges + cased('subject', points, SUBJECT, 7 * weight, weight);
  return parts && element('g', ROUND, parts);
}

export function drawSamples({ samples, region }: Scene, view: View, weight: number): string {
  const dots = new Dots(view);
  for (let i = 0; samples && i < samples.length; i += 3) {
    dots.add(view.toPixels([region[0] + samples[i], region[1] + samples[i + 1]]));
  }
  return paintSamples(dots.path, weight);
}

export function paintSamples(dots: string, weight: number): string {
  return dots && element('g', ROUND, cased('samples', dots, SAMPLE, 4.5 * weight, 0.8 * weight));
}

function cased(name: string, d: string, colour: string, width: number, casing: number): string {
  if (!d) return '';
  const under = element('path', { d, stroke: GROUND, 'stroke-width': width + 2 * casing });
  return under + element('path', { class: name, d, stroke: colour, 'stroke-width': width });
}

/** Path data for the dots that are in view, at most one to a pixel. */
class Dots {
  path = '';
  private readonly taken = new Set<number>();

  constructor(private readonly view: Viewport) {}

  add(point: Point): void {
    const pixel = Math.round(point[1]) * (this.view.width + 1) + Math.round(point[0]);
    if (!this.view.shows(point) || this.taken.has(pixel)) return;
    this.taken.add(pixel);
    this.path += through([point]);
  }
}
