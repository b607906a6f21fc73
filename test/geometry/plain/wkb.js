// WKB read by way of wkx: the oracle for the direct reader.
import wkx from 'wkx';
import { GeometryError, show } from '../../../dist/errors.js';
import { HOLE, HOLE_WITHOUT_SHELL, LINE, POINTS, SHELL } from '../../../dist/geometry/flat.js';
import { checkDepth, coordinateError, isCoordinate } from '../../../dist/geometry/flat.js';
import { unsupportedType } from '../../../dist/geometry/wkb.js';

const [POINT, LINE_STRING, POLYGON, COLLECTION] = [1, 2, 3, 7];
const NAMES = ['Point', 'LineString', 'Polygon', 'MultiPoint', 'MultiLineString', 'MultiPolygon'];
const [EWKB_Z, EWKB_M, EWKB_SRID] = [0x80000000, 0x40000000, 0x20000000];
/** Byte order, type and a count. */
const SMALLEST_GEOMETRY = 9;

/** Reads WKB or EWKB. */
export function readWkb(bytes, flat) {
  new WkbReader(bytes, flat).read();
}

/** Reads WKB or EWKB in hex, with or without the `\x` or `0x` that databases put first. */
export function readHexWkb(text, flat) {
  const digits = text.trimStart().replace(/^[\\0]x/i, '');
  const hex = digits.trimEnd();
  const bad = hex.search(/[^0-9a-f]/i);
  if (bad >= 0 || hex.length % 2) {
    const got = bad >= 0 ? show(hex[bad]) : 'the end of the text';
    const place = `character ${text.length - digits.length + (bad >= 0 ? bad : hex.length) + 1}`;
    throw new GeometryError('INVALID_WKB', `expected a hex digit, got ${got}`, place);
  }
  readWkb(Buffer.from(hex, 'hex'), flat);
}

/**
 * Walks and checks the structure, and hands each point, line and polygon to wkx. On its own, wkx
 * trusts counts, ignores trailing bytes and misreads ISO members of an EWKB collection.
 */
class WkbReader {
  constructor(bytes, flat) {
    this.bytes = bytes;
    this.flat = flat;
    this.at = 0;
    this.littleEndian = true;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  read() {
    this.geometry(0);
    const left = this.bytes.length - this.at;
    if (left > 0) this.fail(`${left} more bytes follow the geometry`);
  }

  geometry(depth, expectedType) {
    const start = this.at;
    const { type, stride } = this.header();
    if (expectedType && type !== expectedType) {
      const got = NAMES[type - 1] ?? 'GeometryCollection';
      this.fail(`expected a ${NAMES[expectedType - 1]}, got a ${got}`, start);
    }
    if (type === POINT) {
      const first = this.skip(stride);
      const point = this.parse(start);
      // WKB spells an empty point as NaN, NaN.
      if (!Number.isNaN(point.x) || !Number.isNaN(point.y)) {
        this.addPath([point], POINTS, first, stride);
      }
    } else if (type === LINE_STRING) {
      const first = this.skipVertices(stride);
      this.addPath(this.parse(start).points, LINE, first, stride);
    } else if (type === POLYGON) {
      this.polygon(start, stride);
    } else {
      for (let left = this.count('members', SMALLEST_GEOMETRY); left > 0; left--) {
        if (type === COLLECTION) checkDepth(depth + 1, `byte ${this.at}`);
        this.geometry(depth + 1, type === COLLECTION ? undefined : type - 3);
      }
    }
  }

  /** Returns the plain type, 1 to 7, and the bytes in a vertex. */
  header() {
    const order = this.bytes[this.skip(1)];
    if (order > 1) this.fail(`expected a byte order of 0 or 1, got ${order}`, this.at - 1);
    this.littleEndian = order === 1;
    const word = this.uint32();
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
    const extra = [0, 1, 1, 2][iso] + (word & EWKB_Z ? 1 : 0) + (word & EWKB_M ? 1 : 0);
    return { type, stride: 8 * (2 + extra) };
  }

  polygon(start, stride) {
    const firsts = [];
    for (let left = this.count('rings', 4); left > 0; left--)
      firsts.push(this.skipVertices(stride));
    const { exteriorRing, interiorRings } = this.parse(start);
    const hasShell = this.addPath(exteriorRing, SHELL, firsts[0], stride);
    interiorRings.forEach((ring, i) => {
      if (this.addPath(ring, HOLE, firsts[i + 1], stride) && !hasShell) {
        this.fail(HOLE_WITHOUT_SHELL, firsts[i + 1]);
      }
    });
  }

  parse(start) {
    const { buffer, byteOffset } = this.bytes;
    return wkx.Geometry.parse(Buffer.from(buffer, byteOffset + start, this.at - start));
  }

  addPath(points, kind, first, stride) {
    points.forEach(({ x, y }, i) => {
      if (!isCoordinate(x) || !isCoordinate(y)) {
        throw coordinateError(x, y, `byte ${first + i * stride}`);
      }
      this.flat.add(x, y);
    });
    return this.flat.endPath(kind);
  }

  /** Skips a count and that many vertices, and returns the offset of the first. */
  skipVertices(stride) {
    const count = this.count('vertices', stride);
    this.flat.reserve(count);
    return this.skip(count * stride);
  }

  count(items, bytesEach) {
    const count = this.uint32();
    const left = this.bytes.length - this.at;
    if (count * bytesEach > left) {
      this.fail(`the data claims ${count} ${items}, but only ${left} bytes follow`, this.at - 4);
    }
    return count;
  }

  uint32() {
    return this.view.getUint32(this.skip(4), this.littleEndian);
  }

  /** Steps over `size` bytes, and returns their offset. */
  skip(size) {
    const left = this.bytes.length - this.at;
    if (size > left) this.fail(`the data is cut short: expected ${size} more bytes, got ${left}`);
    return (this.at += size) - size;
  }

  fail(reason, at = this.at) {
    throw new GeometryError('INVALID_WKB', reason, `byte ${at}`);
  }
}
