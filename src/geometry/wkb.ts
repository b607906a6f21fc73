import { GeometryError, show } from '../errors.js';
import { HOLE, HOLE_WITHOUT_SHELL, LINE, POINTS, SHELL } from './flat.js';
import { checkDepth, coordinateError, isCoordinate } from './flat.js';
import type { FlatGeometry, PathKind } from './flat.js';

const [POINT, LINE_STRING, POLYGON, COLLECTION] = [1, 2, 3, 7];
const NAMES = ['Point', 'LineString', 'Polygon', 'MultiPoint', 'MultiLineString', 'MultiPolygon'];
const [EWKB_Z, EWKB_M, EWKB_SRID] = [0x80000000, 0x40000000, 0x20000000];
/** The numbers after x and y, by the thousands of an ISO type. */
const ISO_EXTRAS = [0, 1, 1, 2];
/** Byte order, type and a count. */
const SMALLEST_GEOMETRY = 9;
/** Copying a small geometry here is quicker than making a view of it. */
const SHARED = new Uint8Array(2 ** 12);
const SHARED_VIEW = new DataView(SHARED.buffer);

/** Types 8 to 17. */
const OTHERS = [
  'CircularString',
  'CompoundCurve',
  'CurvePolygon',
  'MultiCurve',
  'MultiSurface',
  'Curve',
  'Surface',
  'PolyhedralSurface',
  'TIN',
  'Triangle',
];

/** Why a type cannot be read, by its code in WKB or its name in capitals. */
export function unsupportedType(type: number | string): string {
  const index = OTHERS.findIndex((name, i) => type === i + 8 || type === name.toUpperCase());
  if (index < 0) return `geometry type ${type} is not supported`;
  const [kind, target] = index < 7 ? ['curves', 'CONVERT_TO_LINEAR'] : ['meshes', 'MULTIPOLYGON'];
  return `it is a ${OTHERS[index]}, and ${kind} are not supported. Convert them with ogr2ogr -nlt ${target}`;
}

/** Reads WKB or EWKB. */
export function readWkb(bytes: Uint8Array, flat: FlatGeometry): void {
  new WkbReader(bytes, flat).read();
}

/** Reads WKB or EWKB in hex, with or without the `\x` or `0x` that databases put first. */
export function readHexWkb(text: string, flat: FlatGeometry): void {
  const digits = text.trimStart().replace(/^[\\0]x/i, '');
  const hex = digits.trimEnd();
  const bad = hex.search(/[^0-9a-f]/i);
  if (bad >= 0 || hex.length % 2) {
    const got = bad >= 0 ? show(hex[bad]) : 'the end of the text';
    const place = `character ${text.length - digits.length + (bad >= 0 ? bad : hex.length) + 1}`;
    throw new GeometryError('INVALID_WKB', `expected a hex digit, got ${got}`, place);
  }
  const bytes = new Uint8Array(hex.length / 2);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = 16 * hexDigit(hex.charCodeAt(2 * i)) + hexDigit(hex.charCodeAt(2 * i + 1));
  }
  readWkb(bytes, flat);
}

/** Letters of either case have bit 6 set, and their low bits count from 1. */
function hexDigit(code: number): number {
  return (code & 15) + 9 * (code >> 6);
}

/**
 * Copies vertices straight from the bytes. wkx makes an object of each, trusts counts, ignores
 * trailing bytes and misreads ISO members of an EWKB collection.
 */
class WkbReader {
  private readonly view: DataView = SHARED_VIEW;
  private readonly length: number;
  private at = 0;
  private littleEndian = true;
  /** The bytes in a vertex of the current geometry. */
  private stride = 16;

  constructor(
    bytes: Uint8Array,
    private readonly flat: FlatGeometry,
  ) {
    this.length = bytes.length;
    if (this.length > SHARED.length) {
      this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    } else SHARED.set(bytes);
  }

  read(): void {
    this.geometry(0);
    const left = this.length - this.at;
    if (left > 0) this.fail(`${left} more bytes follow the geometry`);
  }

  private geometry(depth: number, expectedType?: number): void {
    const start = this.at;
    const type = this.header();
    if (expectedType && type !== expectedType) {
      const got = NAMES[type - 1] ?? 'GeometryCollection';
      this.fail(`expected a ${NAMES[expectedType - 1]}, got a ${got}`, start);
    }
    if (type === POINT) {
      const first = this.skip(this.stride);
      // WKB spells an empty point as NaN, NaN.
      if (!this.isNaN(first) || !this.isNaN(first + 8)) this.addPath(first, 1, POINTS);
    } else if (type === LINE_STRING) {
      this.path(LINE);
    } else if (type === POLYGON) {
      this.polygon();
    } else {
      for (let left = this.count('members', SMALLEST_GEOMETRY); left > 0; left--) {
        if (type === COLLECTION) checkDepth(depth + 1, `byte ${this.at}`);
        this.geometry(depth + 1, type === COLLECTION ? undefined : type - 3);
      }
    }
  }

  /** Returns the plain type, 1 to 7. */
  private header(): number {
    const order = this.view.getUint8(this.skip(1));
    if (order > 1) this.fail(`expected a byte order of 0 or 1, got ${order}`, this.at - 1);
    this.littleEndian = order === 1;
    const word = this.uint32();
    this.stride = 16;
    if (word >= POINT && word <= COLLECTION) return word;
    const code = word & ~(EWKB_Z | EWKB_M | EWKB_SRID);
    const type = code % 1000;
    const iso = Math.floor(code / 1000);
    if (type < POINT || type > COLLECTION || iso > 3 || (iso > 0 && code !== word)) {
      this.fail(
        unsupportedType(iso <= 3 && type > COLLECTION && type <= 17 ? type : word),
        this.at - 4,
      );
    }
    if (word & EWKB_SRID) this.skip(4);
    const extra = ISO_EXTRAS[iso] + (word & EWKB_Z ? 1 : 0) + (word & EWKB_M ? 1 : 0);
    this.stride += 8 * extra;
    return type;
  }

  private polygon(): void {
    const rings = this.count('rings', 4);
    // A wrong count makes nonsense of the coordinates, so the counts are checked first.
    const start = this.at;
    for (let i = 0; rings > 1 && i < rings; i++) this.skipVertices();
    this.at = start;
    const hasShell = rings > 0 && this.path(SHELL);
    for (let i = 1; i < rings; i++) {
      const first = this.at + 4;
      if (this.path(HOLE) && !hasShell) this.fail(HOLE_WITHOUT_SHELL, first);
    }
  }

  private path(kind: PathKind): boolean {
    const first = this.at + 4;
    return this.addPath(first, this.skipVertices(), kind);
  }

  private addPath(first: number, count: number, kind: PathKind): boolean {
    const { view, flat, stride, littleEndian } = this;
    const xy = flat.reserve(count);
    const end = 2 * (flat.vertexCount + count);
    let to = 2 * flat.vertexCount;
    let at = first;
    // The usual layout has a loop of its own, which is quicker. It leaves a fault to the next.
    if (view === SHARED_VIEW && littleEndian && stride === 16) {
      for (; to < end; at = (at + 16) | 0, to = (to + 2) | 0) {
        const x = (xy[to] = SHARED_VIEW.getFloat64(at, true));
        const y = (xy[to + 1] = SHARED_VIEW.getFloat64(at + 8, true));
        if (!isCoordinate(Math.abs(x) + Math.abs(y))) break;
      }
    }
    for (; to < end; at += stride, to += 2) {
      const x = view.getFloat64(at, littleEndian);
      const y = view.getFloat64(at + 8, littleEndian);
      if (!isCoordinate(x) || !isCoordinate(y)) throw coordinateError(x, y, `byte ${at}`);
      xy[to] = x;
      xy[to + 1] = y;
    }
    flat.vertexCount += count;
    return flat.endPath(kind);
  }

  /** Skips a count and that many vertices, and returns the count. */
  private skipVertices(): number {
    const count = this.count('vertices', this.stride);
    this.flat.reserve(count);
    this.at += count * this.stride;
    return count;
  }

  private isNaN(at: number): boolean {
    return Number.isNaN(this.view.getFloat64(at, this.littleEndian));
  }

  private count(items: string, bytesEach: number): number {
    const count = this.uint32();
    const left = this.length - this.at;
    if (count * bytesEach > left) {
      this.fail(`the data claims ${count} ${items}, but only ${left} bytes follow`, this.at - 4);
    }
    return count;
  }

  private uint32(): number {
    return this.view.getUint32(this.skip(4), this.littleEndian);
  }

  /** Steps over `size` bytes, and returns their offset. */
  private skip(size: number): number {
    const left = this.length - this.at;
    if (size > left) this.fail(`the data is cut short: expected ${size} more bytes, got ${left}`);
    return (this.at += size) - size;
  }

  private fail(reason: string, at: number = this.at): never {
    throw new GeometryError('INVALID_WKB', reason, `byte ${at}`);
  }
}
