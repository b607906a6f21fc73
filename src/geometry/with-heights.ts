// A flat geometry has neither heights nor a type, so these are taken from the input in a second
// reading. It checks nothing: `readGeometry` must have accepted the input.
import { Buffer } from '#wkx';
import { convert, isConvertible, isJsonText, isRecord, parseJson } from './geojson.js';

interface Shape {
  type: string;
  coordinates?: unknown[];
  geometries?: Shape[];
}

/** In the order of their codes in WKB. */
const TYPES = [
  'Point',
  'LineString',
  'Polygon',
  'MultiPoint',
  'MultiLineString',
  'MultiPolygon',
  'GeometryCollection',
];

/** A valid geometry in any form as GeoJSON, with its heights and its own type. Measures are dropped. */
export function withHeights(input: unknown): unknown {
  if (isJsonText(input)) return withHeights(parseJson(input));
  if (typeof input === 'string') {
    const hex = /^\s*(?:[\\0]x)?(0[\da-f]*)/i.exec(input)?.[1];
    return hex ? withHeights(Buffer.from(hex, 'hex')) : fromWkt(input);
  }
  if (input instanceof ArrayBuffer) return fromWkb(new DataView(input));
  if (ArrayBuffer.isView(input)) return fromWkb(new DataView(input.buffer, input.byteOffset));
  if (typeof input !== 'object' || input === null) return input;
  if (isConvertible(input)) return withHeights(convert(input));
  if (isRecord(input)) return withHeights(input.geometry);
  const { type, features, geometries } = input as Record<string, unknown>;
  if (type !== 'FeatureCollection' && type !== 'GeometryCollection') return input;
  const members = (type === 'FeatureCollection' ? features : geometries) as unknown[];
  return { type: 'GeometryCollection', geometries: members.map(withHeights).filter(Boolean) };
}

function fromWkt(text: string): Shape {
  const tokens = text
    .slice(text.indexOf(';') + 1)
    .toUpperCase()
    .match(/[(),]|[^\s(),]+/g) as string[];
  let at = 0;
  const list = <T>(item: () => T): T[] => {
    const items: T[] = [];
    if (tokens[at++] === 'EMPTY') return items;
    do items.push(item());
    while (tokens[at++] === ',');
    return items;
  };
  const geometry = (): Shape => {
    const [, word, suffix] = /^(.*?)(Z?M?)$/.exec(tokens[at++]) as string[];
    const tag = /^(Z|M|ZM)$/.test(tokens[at]) ? tokens[at++] : suffix;
    const type = TYPES.find((name) => name.toUpperCase() === word) ?? 'LineString';
    if (type === 'GeometryCollection') return { type, geometries: list(geometry) };
    const part = (): unknown[] => {
      if (tokens[at] === '(' || tokens[at] === 'EMPTY') return list(part).filter(isFilled);
      const numbers: number[] = [];
      while (tokens[at] !== ',' && tokens[at] !== ')') numbers.push(Number(tokens[at++]));
      return position(numbers[0], numbers[1], tag === 'M' ? NaN : numbers[2]);
    };
    const parts = part() as unknown[][];
    if (type === 'Point') return { type, coordinates: parts.flat() };
    // The parentheses around each point are optional.
    return { type, coordinates: type === 'MultiPoint' ? parts.map((each) => each.flat()) : parts };
  };
  return geometry();
}

function fromWkb(view: DataView): Shape {
  let at = 0;
  const geometry = (): Shape => {
    const isLittle = view.getUint8(at++) === 1;
    const uint32 = (): number => view.getUint32((at += 4) - 4, isLittle);
    const double = (): number => view.getFloat64((at += 8) - 8, isLittle);
    const list = <T>(item: () => T): T[] => {
      const items: T[] = [];
      for (let left = uint32(); left > 0; left--) items.push(item());
      return items;
    };
    // EWKB has flags for Z, M and an SRID in the top bits. ISO adds 1000 for Z and 2000 for M.
    const word = uint32();
    const [code, thousands] = [(word & 0xffff) % 1000, Math.floor((word & 0xffff) / 1000)];
    const [hasZ, hasM] = [word >>> 31 || thousands & 1, (word >>> 30) & 1 || thousands & 2];
    if (word & 0x20000000) at += 4;
    const vertex = (): number[] => {
      const found = position(double(), double(), hasZ ? double() : NaN);
      if (hasM) at += 8;
      return found;
    };
    const type = TYPES[code - 1];
    if (type === 'Point') return { type, coordinates: vertex() };
    if (type === 'LineString') return { type, coordinates: list(vertex) };
    if (type === 'GeometryCollection') return { type, geometries: list(geometry) };
    const part = (): unknown[] =>
      type === 'Polygon' ? list(vertex) : (geometry().coordinates as unknown[]);
    return { type, coordinates: list(part).filter(isFilled) };
  };
  return geometry();
}

/** WKB spells an empty point as NaN, and some writers a missing height. */
function position(x: number, y: number, z: number): number[] {
  if (Number.isNaN(x)) return [];
  return Number.isFinite(z) ? [x, y, z] : [x, y];
}

function isFilled(part: unknown[]): boolean {
  return part.length > 0;
}
