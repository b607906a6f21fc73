// KML 2.2 and 2.3. togeojson is not used because it drops bad positions and short paths unannounced.
import type { Element } from '@xmldom/xmldom';
import { messageOf } from '../../../errors.js';
import type { Point } from '../../../geometry/region.js';
import { LIMITS } from '../../../limits.js';
import { Batcher } from '../../rows/batch.js';
import type { RowBatch } from '../../rows/batch.js';
import { WGS84 } from '../../crs/crs.js';
import { noSuchLayer } from '../../rows/layers.js';
import type { Reading } from '../../rows/options.js';
import type { Fields } from '../../rows/records.js';
import type { Text } from '../../text/text.js';
import { childrenOf, scanXml, textOf } from '../xml/scanner.js';
import { Positions, positionOf } from './coordinates.js';
import { Schemas } from './schemas.js';

const CONTAINER = /^(Folder|Document)$/;
const OWN_FIELDS = ['name', 'description', 'address'];

/** Each Placemark is a row, in the file's order. A layer is a folder, with those inside it. */
export async function* readKml(
  file: string,
  text: Text,
  reading: Reading,
): AsyncGenerator<RowBatch> {
  const { layer, isLayerUsed } = reading;
  const asked = isLayerUsed ? null : layer;
  const schemas = new Schemas();
  const { isEncodingAssumed } = text;
  const batcher = new Batcher(
    {
      file,
      format: 'kml',
      layer: asked ?? undefined,
      unit: 'line',
      holds: 'value',
      crs: WGS84,
      types: schemas.types,
      isEncodingAssumed,
    },
    reading.batchRows,
  );
  const titles = new WeakMap<object, string>();
  const layers = new Set<string>();
  let links = 0;
  let doubtfulLine: number | undefined;
  const pieces = scanXml(file, text, (name, parents) => {
    // What a tour or a server would change later is no part of the data.
    if (parents.some((parent) => parent.name === 'Update')) return false;
    if (name === 'NetworkLink') links++;
    return (
      name === 'Placemark' ||
      name === 'Schema' ||
      (name === 'name' && CONTAINER.test(parents.at(-1)?.name ?? ''))
    );
  });
  for await (const { name, parents, line, size, element } of pieces) {
    if (name === 'Placemark') {
      const folders = parents.flatMap((parent) => titles.get(parent) ?? []);
      if (asked !== null && !folders.includes(asked)) continue;
      const positions = new Positions();
      const item =
        element instanceof Error ? element : featureOf(element, folders.at(-1), schemas, positions);
      if (positions.isDoubtful) doubtfulLine ??= line;
      if (batcher.add(line, item, size)) yield batcher.take();
    } else if (element instanceof Error) {
      continue;
    } else if (name === 'name') {
      titles.set(parents[parents.length - 1], textOf(element));
      if (layers.size < 1000 || textOf(element) === asked) layers.add(textOf(element));
    } else {
      schemas.add(element);
    }
  }
  if (asked !== null && !layers.has(asked)) throw noSuchLayer(file, [...layers], asked);
  if (doubtfulLine) {
    reading.warn(
      `${file}, line ${doubtfulLine}: commas join the positions, so their numbers are taken in threes, with heights. If there are no heights, put spaces between the positions.`,
    );
  }
  if (links > 0)
    reading.warn(`${file} links to other files with NetworkLink, and those are not read.`);
  yield batcher.take();
}

function featureOf(
  placemark: Element,
  folder: string | undefined,
  schemas: Schemas,
  positions: Positions,
): Fields {
  const entries: [string, unknown][] = folder === undefined ? [] : [['folder', folder]];
  for (const child of childrenOf(placemark))
    if (OWN_FIELDS.includes(child.localName as string))
      entries.push([child.localName as string, textOf(child)]);
  const [extended] = childrenOf(placemark, 'ExtendedData');
  for (const data of childrenOf(extended, 'Data'))
    entries.push([data.getAttribute('name') ?? '', textOf(childrenOf(data, 'value')[0])]);
  for (const data of childrenOf(extended, 'SchemaData'))
    for (const entry of schemas.entriesOf(data)) entries.push(entry);
  let geometry: unknown;
  try {
    const parts = geometriesIn(placemark, positions, 0);
    geometry = parts.length > 1 ? collectionOf(parts) : (parts[0] ?? null);
  } catch (error) {
    geometry = new Error(messageOf(error));
  }
  const id = placemark.getAttribute('id') ?? undefined;
  return { type: 'Feature', id, properties: Object.fromEntries(entries), geometry };
}

function geometriesIn(parent: Element, positions: Positions, depth: number): Fields[] {
  if (depth > LIMITS.nesting)
    throw new Error(`collections are nested more than ${LIMITS.nesting} deep`);
  const positionsIn = (element: Element): Point[] =>
    positions.read(textOf(childrenOf(element, 'coordinates')[0]));
  return childrenOf(parent).flatMap<Fields>((element) => {
    switch (element.localName) {
      case 'Point': {
        const points = positionsIn(element);
        if (points.length > 1) throw new Error(`a Point has ${points.length} positions`);
        return { type: 'Point', coordinates: points[0] ?? [] };
      }
      case 'LineString':
      case 'LinearRing':
        return { type: 'LineString', coordinates: positionsIn(element) };
      case 'Polygon': {
        const [shells, holes] = ['outerBoundaryIs', 'innerBoundaryIs'].map((name) =>
          childrenOf(element, name)
            .flatMap((boundary) => childrenOf(boundary, 'LinearRing'))
            .map(positionsIn),
        );
        if (shells.length > 1 || shells.length < Math.sign(holes.length))
          throw new Error(`a Polygon has ${shells.length} outer rings`);
        return { type: 'Polygon', coordinates: [...shells, ...holes] };
      }
      case 'Track': {
        // An empty position marks a gap in the record.
        const tuples = childrenOf(element, 'coord').map(textOf).filter(Boolean);
        return {
          type: 'LineString',
          coordinates: tuples.map((tuple) => positionOf(tuple.split(/\s+/, 4))),
        };
      }
      case 'Model': {
        const [location] = childrenOf(element, 'Location');
        const tuple = ['longitude', 'latitude'].map((name) =>
          textOf(childrenOf(location, name)[0]),
        );
        return { type: 'Point', coordinates: positionOf(tuple) };
      }
      case 'MultiGeometry':
      case 'MultiTrack':
        return collectionOf(geometriesIn(element, positions, depth + 1));
      default:
        return [];
    }
  });
}

function collectionOf(geometries: Fields[]): Fields {
  const type = geometries[0]?.type;
  const isUniform =
    /^(Point|LineString|Polygon)$/.test(String(type)) &&
    geometries.every((part) => part.type === type && (part.coordinates as unknown[]).length > 0);
  if (!isUniform) return { type: 'GeometryCollection', geometries };
  return { type: `Multi${type}`, coordinates: geometries.map(({ coordinates }) => coordinates) };
}
