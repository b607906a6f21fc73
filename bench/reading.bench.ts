// Reading alone, into flat buffers: the direct parsers against the plain ones that they replaced,
// which the tests keep as their oracle, and columns against objects.
import * as arrow from 'apache-arrow';
import type { Geometry } from 'geojson';
import wkx from 'wkx';
import { FlatGeometry } from '../dist/geometry/flat.js';
import { listGeometries, packedOf, readGeometry } from '../dist/geometry/read.js';
import { arraysOf, unionOf } from '../test/geometry/columns.js';
import { readPlainly } from '../test/geometry/plain/read.js';
import { printTable } from './measure.js';
import { bestOfEach } from './timing.js';
import { WORKLOADS, availableWorkloads, cityFile } from './workloads.js';

type Read = (input: unknown, flat: FlatGeometry) => void;
type Arrays = { coordinates: Float64Array };

const flat = new FlatGeometry();

function readAll(rows: readonly unknown[], read: Read = readGeometry): void {
  for (let row = 0; row < rows.length; row++) read(rows[row], flat);
}

/** In one piece, as a file's text is. */
function asRead(text: string): string {
  return Buffer.from(text).toString();
}

async function timeParsers(workload: string, shapes: Geometry[]): Promise<object[]> {
  const parsed = shapes.map((shape) => wkx.Geometry.parseGeoJSON(shape));
  const features = shapes.map((geometry, id) => ({
    type: 'Feature',
    properties: { id },
    geometry,
  }));
  const forms = {
    WKB: parsed.map((shape) => shape.toWkb()),
    WKT: parsed.map((shape) => asRead(shape.toWkt())),
    'JSON of each geometry': shapes.map((shape) => asRead(JSON.stringify(shape))),
    'JSON of each Feature': features.map((feature) => asRead(JSON.stringify(feature))),
  };
  const collection = asRead(JSON.stringify({ type: 'FeatureCollection', features }));
  const pairs = Object.entries(forms).map(([form, rows]): [string, (() => void)[]] => [
    form,
    [() => readAll(rows, readPlainly), () => readAll(rows)],
  ]);
  pairs.push([
    'JSON of one collection',
    [() => readAll(JSON.parse(collection).features), () => readAll(listGeometries(collection))],
  ]);
  const table = [];
  for (const [form, tasks] of pairs) {
    const [plain, direct] = await bestOfEach(tasks);
    table.push({ workload, form, plain, direct, ratio: plain / direct });
  }
  return table;
}

/** A chunk for each run of one type. */
function chunksOf(shapes: Geometry[], separated: boolean): Arrays[] {
  const starts = [...shapes.keys()].filter((i) => shapes[i].type !== shapes[i - 1]?.type);
  return starts.map(
    (start, i) =>
      arraysOf(shapes[start].type, shapes.slice(start, starts[i + 1]), { separated }) as Arrays,
  );
}

function inOneBuffer(chunks: Arrays[]): Arrays[] {
  const xy = Float64Array.from(chunks.flatMap(({ coordinates }) => [...coordinates]));
  let at = 0;
  return chunks.map((chunk) => ({
    ...chunk,
    coordinates: xy.subarray(at, (at += chunk.coordinates.length)),
  }));
}

async function timeColumns(workload: string, given: Geometry[]): Promise<object[]> {
  // Polygons among multipolygons are stored as multipolygons, as GeoPandas stores them.
  const isAreas = given.every(({ type }) => type.endsWith('Polygon'));
  const shapes = given.map((shape): Geometry =>
    isAreas && shape.type === 'Polygon'
      ? { type: 'MultiPolygon', coordinates: [shape.coordinates] }
      : shape,
  );
  const forms = {
    'pairs in one buffer': { chunks: inOneBuffer(chunksOf(shapes, false)) },
    'x and y apart': { chunks: chunksOf(shapes, true) },
    'an Arrow union': arrow.makeVector(unionOf(shapes)),
  };
  const table = [];
  for (const [form, columns] of Object.entries(forms)) {
    if (!packedOf(listGeometries(columns))) throw new Error(`${form} cannot be packed`);
    const [objects, rows, packed] = await bestOfEach(
      [
        () => readAll(shapes),
        () => readAll(listGeometries(columns)),
        () => packedOf(listGeometries(columns)),
      ],
      0.7,
    );
    table.push({ workload, form, objects, 'row by row': rows, packed });
  }
  return table;
}

const [parsers, columns]: object[][] = [[], []];
for (const name of availableWorkloads().filter((name) => name !== 'countries')) {
  const shapes: Geometry[] = WORKLOADS[name as keyof typeof WORKLOADS].read(cityFile);
  parsers.push(...(await timeParsers(name, shapes)));
  columns.push(...(await timeColumns(name, shapes)));
}
printTable('Text and bytes, least ms', parsers);
printTable('Columns, least ms', columns);
