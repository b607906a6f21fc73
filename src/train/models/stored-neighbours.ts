import { FlatGeometry, POINTS } from '../../geometry/flat.js';
import type { PathKind } from '../../geometry/flat.js';
import { Shapes } from '../data/shapes.js';
import { NeighbourLabels } from '../features/neighbours.js';
import type { NeighbourPlan } from '../features/neighbours.js';
import { Places } from '../features/places.js';
import { fromBase64, toBase64 } from './base64.js';

/** The training rows in a model. */
export interface StoredNeighbours extends NeighbourPlan {
  /** Float64: x, y, … */
  xy: string;
  /** Int32: for each row its number of paths, then each path's kind and vertex count. Empty if all are points. */
  paths: string;
  /** Float32. The residuals are empty for classes. */
  targets: string;
  residuals: string;
}

export function storeNeighbours({
  plan,
  places,
  targets,
  residuals,
}: NeighbourLabels): StoredNeighbours {
  const [xy, paths]: number[][] = [[], []];
  for (let i = 0; i < places.shapes.count; i++) {
    const flat = places.shapes.get(i);
    for (let j = 0; j < 2 * flat.vertexCount; j++) xy.push(flat.xy[j]);
    if (!plan.hasExtent) continue;
    paths.push(flat.pathCount);
    for (let j = 0; j < flat.pathCount; j++)
      paths.push(flat.kinds[j], flat.ends[j] - flat.start(j));
  }
  return {
    ...plan,
    xy: toBase64(Float64Array.from(xy)),
    paths: toBase64(Int32Array.from(paths)),
    targets: toBase64(targets),
    residuals: residuals ? toBase64(residuals) : '',
  };
}

const opened = new WeakMap<StoredNeighbours, NeighbourLabels>();

/** The index is built once for a model. */
export function openNeighbours(stored: StoredNeighbours, lonLat: boolean): NeighbourLabels {
  const known = opened.get(stored);
  if (known) return known;
  const [xy, paths] = [
    new Float64Array(fromBase64(stored.xy)),
    new Int32Array(fromBase64(stored.paths)),
  ];
  const [targets, residuals] = [stored.targets, stored.residuals].map(
    (text) => new Float32Array(fromBase64(text)),
  );
  const [shapes, flat] = [new Shapes(), new FlatGeometry()];
  for (let [vertex, at] = [0, 0]; shapes.count < targets.length; shapes.add(flat)) {
    flat.clear();
    for (let left = stored.hasExtent ? paths[at++] : 1; left > 0; left--) {
      const [kind, count] = stored.hasExtent ? [paths[at++], paths[at++]] : [POINTS, 1];
      for (const end = vertex + count; vertex < end; vertex++)
        flat.add(xy[2 * vertex], xy[2 * vertex + 1]);
      flat.endPath(kind as PathKind);
    }
  }
  const places = new Places(shapes, lonLat);
  const labels = new NeighbourLabels(stored, places, targets, stored.classes ? null : residuals);
  opened.set(stored, labels);
  return labels;
}
