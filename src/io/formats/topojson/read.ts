import { feature } from 'topojson-client';
import type { Topology } from 'topojson-specification';
import { FileError, messageOf, show } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import { Batcher, TOO_MANY_VERTICES } from '../../rows/batch.js';
import type { RowBatch, Origin } from '../../rows/batch.js';
import { excessOf } from '../../rows/json-size.js';
import { chooseLayer } from '../../rows/layers.js';
import { mayBeRounded, parseExactJson, parseJson, someLeaf } from '../../text/json.js';
import type { Reading } from '../../rows/options.js';

/** How deep in arrays each type keeps its arcs' indices. */
const ARC_DEPTHS = new Map([
  ['LineString', 1],
  ['MultiLineString', 2],
  ['Polygon', 2],
  ['MultiPolygon', 3],
]);

/**
 * Reads one object of a topology. Its members share their arcs, so the file is held in memory: `arcs`
 * as texts, each parsed for the row that uses it, and `text` for all else.
 */
export function* readTopoJson(
  text: string,
  arcs: readonly string[],
  origin: Origin,
  reading: Reading,
): Generator<RowBatch> {
  const { file } = origin;
  const excess = excessOf(text, LIMITS.valuesPerTopology);
  if (excess) throw new FileError('INVALID_FILE', file, excess);
  let topology = parseJson(text) as Topology;
  if (someLeaf(topology.objects, mayBeRounded)) topology = parseExactJson(text) as Topology;
  const { objects, transform } = topology;
  if (
    !objects ||
    (transform && !(isPosition(transform.scale) && isPosition(transform.translate)))
  ) {
    const reason = objects ? 'its "transform" is not valid' : 'the topology has no "objects"';
    throw new FileError('INVALID_FILE', file, reason);
  }
  const layer = chooseLayer(file, Object.keys(objects), reading);
  const object = objects[layer];
  const members = object.type === 'GeometryCollection' ? object.geometries : [object];
  const batcher = new Batcher(
    { ...origin, holds: 'value', format: 'topojson', layer },
    reading.batchRows,
  );
  for (const [i, member] of members.entries()) {
    let item: unknown;
    let vertices = 0;
    try {
      const used: Record<number, unknown> = {};
      const lengthOf = (index: number): number => {
        if (!(index in arcs)) throw new Error(`there is no arc ${index}`);
        const arc = (used[index] ??= parseArc(arcs[index])) as unknown[];
        if ((vertices += arc.length) > LIMITS.verticesPerGeometry)
          throw new Error(TOO_MANY_VERTICES);
        return arc.length;
      };
      vertices = countVertices(member, lengthOf);
      const part = { ...topology, arcs: used as Topology['arcs'] };
      // Inside a collection, a member that is itself a collection stays one feature.
      [item] = feature(part, { type: 'GeometryCollection', geometries: [member] }).features;
    } catch (error) {
      const { id, properties } = Object(member);
      item = { type: 'Feature', id, properties, geometry: new Error(messageOf(error)) };
    }
    if (batcher.add(i + 1, item, 40 * vertices)) yield batcher.take();
  }
  yield batcher.take();
}

function isPosition(value: unknown): boolean {
  return Array.isArray(value) && typeof value[0] === 'number' && typeof value[1] === 'number';
}

function sum(items: unknown, count: (item: never) => number): number {
  if (!Array.isArray(items)) throw new Error(`expected an array, got ${show(items)}`);
  return items.reduce((total, item) => total + count(item as never), 0);
}

function position(value: unknown): number {
  if (!isPosition(value)) throw new Error(`expected a position, got ${show(value)}`);
  return 1;
}

function parseArc(text: string): unknown {
  const excess = excessOf(text);
  if (excess) throw new Error(excess);
  const arc = parseJson(text);
  sum(arc, position);
  return arc;
}

/** Also checks what the library would take for null, or for 0. */
function countVertices(object: unknown, lengthOf: (arc: number) => number): number {
  const { type, arcs, coordinates, geometries } = Object(object);
  const along = (index: number, depth: number): number => {
    if (depth > 0) return sum(index, (item) => along(item, depth - 1));
    if (!Number.isInteger(index)) throw new Error(`there is no arc ${show(index)}`);
    return lengthOf(index < 0 ? ~index : index);
  };
  if (type === null) return 0;
  if (type === 'Point') return position(coordinates);
  if (type === 'MultiPoint') return sum(coordinates, position);
  if (type === 'GeometryCollection')
    return sum(geometries, (item) => countVertices(item, lengthOf));
  const depth = ARC_DEPTHS.get(type);
  if (!depth) throw new Error(`expected a type such as "Polygon", got ${show(type)}`);
  return along(arcs, depth);
}
