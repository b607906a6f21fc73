// Reads the coordinates in GeoJSON text straight into flat buffers. It takes only valid geometries
// of the usual form. All else is left to `JSON.parse` and the reader of objects, which word the errors.
import { LIMITS } from '../limits.js';
import { codesOf, scanDecimal } from './decimal.js';
import { FlatGeometry, HOLE, POINTS, SHELL, isCoordinate } from './flat.js';
import type { PathKind } from './flat.js';
import { LazyGeometry } from './lazy.js';
import { SHAPE_TYPES } from './shape-types.js';

const COMMA = 44;
const OPEN = 91;
const CLOSE = 93;
const TYPES = new Map(SHAPE_TYPES.map((type) => [type.name, type]));
const POSITION = new Float64Array(4);

/** In these patterns a space stands for any of JSON's white space, or none. */
function pattern(source: string, flags: string = 'y'): RegExp {
  return new RegExp(source.replaceAll(' ', '[ \\t\\n\\r]*'), flags);
}

/** Up to the coordinates. The type comes before them, or is seen after them. */
const HEAD = pattern(
  ' \\{ (?:"type" : "(\\w+)" , "coordinates" :|"coordinates" :(?=[^"]*"type" : "(\\w+)"))',
);
const TAIL = pattern(' \\} $');
const TYPE_AND_TAIL = pattern(' , "type" : "\\w+" \\} $');
const MEMBER = pattern('"geometry" :(?= \\{)', 'g');

/** The string that stands in for a geometry, and the only way to spell it. */
const [MARK, MARK_TEXT] = ['\0', '"\\u0000"'];
/** `JSON.parse` is as quick on a geometry of fewer characters. */
const MIN_LENGTH = 200;
/** Geometries share a buffer until it has this many vertices, since making one is slow. */
const SLAB_VERTICES = 2 ** 12;
let slab = new FlatGeometry();

/** Adds the geometry that is the whole of a text to `flat`. Returns false if it has added nothing. */
export function scanGeometry(text: string, flat: FlatGeometry): boolean {
  // A vertex takes at least four characters, counting the one that closes a ring.
  if (flat.vertexCount + text.length / 4 > LIMITS.verticesPerGeometry) return false;
  HEAD.lastIndex = 0;
  const head = HEAD.exec(text);
  const type = head && TYPES.get(head[1] ?? head[2]);
  if (!type) return false;
  const { pathCount } = flat;
  const end = scanList(codesOf(text), HEAD.lastIndex, flat, type.depth, type.kind);
  const tail = head[1] ? TAIL : TYPE_AND_TAIL;
  tail.lastIndex = end;
  if (end >= 0 && tail.test(text)) return true;
  flat.truncate(pathCount);
  return false;
}

/**
 * Parses a Feature or a FeatureCollection, in which the longer geometries become lazy ones. Gives
 * undefined for any other text, and if there is nothing to gain.
 */
export function scanFeatures(text: string): object | undefined {
  if (text.length < MIN_LENGTH || text.includes(MARK_TEXT.slice(1))) return undefined;
  const geometries: ScannedGeometry[] = [];
  let rest = '';
  let copied = 0;
  for (MEMBER.lastIndex = 0; MEMBER.test(text);) {
    const start = MEMBER.lastIndex;
    const end = text.indexOf('}', start) + 1;
    if (end === 0) return undefined;
    MEMBER.lastIndex = end;
    const geometry = end - start >= MIN_LENGTH && scanToSlab(text.slice(start, end));
    if (!geometry) continue;
    geometries.push(geometry);
    rest += text.slice(copied, start) + MARK_TEXT;
    copied = end;
  }
  if (geometries.length === 0) return undefined;
  let value;
  try {
    value = JSON.parse(rest + text.slice(copied));
  } catch {
    return undefined;
  }

  const isCollection = value?.type === 'FeatureCollection' && Array.isArray(value.features);
  let placed = 0;
  for (const feature of isCollection ? value.features : [value]) {
    if (feature?.type === 'Feature' && feature.geometry === MARK) {
      feature.geometry = geometries[placed++];
    }
  }
  // Otherwise one of them lay somewhere else, such as among the properties.
  return placed === geometries.length ? value : undefined;
}

function scanToSlab(text: string): ScannedGeometry | null {
  const paths = slab;
  const firstPath = paths.pathCount;
  const isScanned = scanGeometry(text, paths);
  if (paths.vertexCount > SLAB_VERTICES || paths.xy.length > 4 * SLAB_VERTICES) {
    slab = new FlatGeometry();
    slab.reserve(1.25 * SLAB_VERTICES);
  }
  return isScanned ? new ScannedGeometry(text, paths, firstPath, paths.pathCount) : null;
}

class ScannedGeometry extends LazyGeometry {
  constructor(
    private readonly text: string,
    private readonly paths: FlatGeometry,
    private readonly firstPath: number,
    private readonly endPath: number,
  ) {
    super();
  }

  appendTo(flat: FlatGeometry): boolean {
    const { paths, firstPath, endPath } = this;
    const count = paths.start(endPath) - paths.start(firstPath);
    if (flat.vertexCount + count > LIMITS.verticesPerGeometry) return false;
    flat.append(paths, firstPath, endPath);
    return true;
  }

  toGeoJSON(): object {
    return JSON.parse(this.text);
  }
}

// Each of these returns where its part of the text ends, or -1.

/** Positions inside `depth` lists, of which none is empty. */
function scanList(
  codes: DataView,
  at: number,
  flat: FlatGeometry,
  depth: number,
  kind: PathKind,
): number {
  if (depth === 0) {
    at = scanPosition(codes, at, flat);
    if (at >= 0) flat.endPath(POINTS);
    return at;
  }
  at = skipSpace(codes, at);
  if (codes.getUint8(at) !== OPEN) return -1;
  const isPath = depth === 1 && kind !== POINTS;
  let inner = kind;
  do {
    at = isPath
      ? scanPosition(codes, at + 1, flat)
      : scanList(codes, at + 1, flat, depth - 1, inner);
    if (at < 0) return -1;
    if (depth === 2 && kind === SHELL) inner = HOLE;
    at = skipSpace(codes, at);
  } while (codes.getUint8(at) === COMMA);
  if (codes.getUint8(at) !== CLOSE) return -1;
  if (isPath) flat.endPath(kind);
  return at + 1;
}

function scanPosition(codes: DataView, at: number, flat: FlatGeometry): number {
  at = skipSpace(codes, at);
  if (codes.getUint8(at) !== OPEN) return -1;
  let count = 0;
  do {
    at = scanDecimal(codes, skipSpace(codes, at + 1), POSITION, count++);
    if (at < 0) return -1;
    at = skipSpace(codes, at);
  } while (codes.getUint8(at) === COMMA && count < 4);
  const isValid = count > 1 && isCoordinate(POSITION[0]) && isCoordinate(POSITION[1]);
  if (!isValid || codes.getUint8(at) !== CLOSE) return -1;
  flat.add(POSITION[0], POSITION[1]);
  return at + 1;
}

function skipSpace(codes: DataView, at: number): number {
  for (; ; at++) {
    const code = codes.getUint8(at);
    if (code > 32 || (code !== 32 && code !== 10 && code !== 13 && code !== 9)) return at;
  }
}
