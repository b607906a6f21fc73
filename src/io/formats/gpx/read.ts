// GPX 1.0 and 1.1.
import type { Element } from '@xmldom/xmldom';
import { show } from '../../../errors.js';
import type { Point } from '../../../geometry/region.js';
import { Batcher } from '../../rows/batch.js';
import type { RowBatch } from '../../rows/batch.js';
import type { ColumnType } from '../../columns/column-types.js';
import { WGS84 } from '../../crs/crs.js';
import { noSuchLayer } from '../../rows/layers.js';
import type { Reading } from '../../rows/options.js';
import type { Fields } from '../../rows/records.js';
import type { Text } from '../../text/text.js';
import { childrenOf, numberOf, scanXml, textOf } from '../xml/scanner.js';

/** By GDAL's names for them. */
const LAYERS = new Map([
  ['wpt', 'waypoints'],
  ['rte', 'routes'],
  ['trk', 'tracks'],
]);
const TYPES = new Map<string, ColumnType>([
  ...['ele', 'magvar', 'geoidheight', 'hdop', 'vdop', 'pdop'].map(
    (name) => [name, 'double'] as const,
  ),
  ...['number', 'sat'].map((name) => [name, 'int64'] as const),
]);

/** Each waypoint, route and track is a row, in the file's order. */
export async function* readGpx(
  file: string,
  text: Text,
  reading: Reading,
): AsyncGenerator<RowBatch> {
  const asked = reading.isLayerUsed ? null : reading.layer;
  const layers = [...LAYERS.values()];
  if (asked !== null && !layers.includes(asked)) throw noSuchLayer(file, layers, asked);
  const { isEncodingAssumed } = text;
  const batcher = new Batcher(
    {
      file,
      format: 'gpx',
      layer: asked ?? undefined,
      unit: 'line',
      holds: 'value',
      crs: WGS84,
      types: TYPES,
      isEncodingAssumed,
    },
    reading.batchRows,
  );
  const pieces = scanXml(file, text, (name, parents) => parents.length === 1 && LAYERS.has(name));
  for await (const { name, line, size, element } of pieces) {
    if (asked !== null && LAYERS.get(name) !== asked) continue;
    if (batcher.add(line, element instanceof Error ? element : featureOf(element), size))
      yield batcher.take();
  }
  yield batcher.take();
}

function featureOf(element: Element): Fields {
  const fields = [...childrenOf(childrenOf(element, 'extensions')[0]), ...childrenOf(element)]
    .filter(
      (child) =>
        childrenOf(child).length === 0 &&
        !/^(rtept|trkseg|link|extensions)$/.test(child.localName as string),
    )
    .map((child) => {
      const [name, text] = [child.localName as string, textOf(child)];
      return [name, TYPES.has(name) && !Number.isNaN(numberOf(text)) ? Number(text) : text];
    });
  const properties = Object.fromEntries([
    ['layer', LAYERS.get(element.localName as string)],
    ...fields,
  ]);
  try {
    return { type: 'Feature', properties, geometry: geometryOf(element) };
  } catch (error) {
    return { type: 'Feature', properties, geometry: error };
  }
}

function geometryOf(element: Element): Fields {
  if (element.localName === 'wpt') return { type: 'Point', coordinates: positionOf(element) };
  const paths = (
    element.localName === 'rte'
      ? [childrenOf(element, 'rtept')]
      : childrenOf(element, 'trkseg').map((segment) => childrenOf(segment, 'trkpt'))
  )
    .filter(({ length }) => length > 0)
    // A receiver that gets a single fix writes a segment of one point.
    .map((points) => (points.length === 1 ? [points[0], points[0]] : points).map(positionOf));
  return paths.length > 1
    ? { type: 'MultiLineString', coordinates: paths }
    : { type: 'LineString', coordinates: paths[0] ?? [] };
}

function positionOf(point: Element): Point {
  const texts = [point.getAttribute('lon'), point.getAttribute('lat')];
  const [x, y] = texts.map(numberOf);
  if (Number.isNaN(x + y))
    throw new Error(
      `expected numbers for lon and lat, got ${show(texts[0])} and ${show(texts[1])}`,
    );
  return [x, y];
}
