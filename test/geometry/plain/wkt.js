// WKT read a token at a time, with `Number`: the oracle for the quick reader.
import { GeometryError, show } from '../../../dist/errors.js';
import { HOLE, HOLE_WITHOUT_SHELL, LINE, POINTS, SHELL } from '../../../dist/geometry/flat.js';
import { checkDepth, coordinateError, isCoordinate } from '../../../dist/geometry/flat.js';
import { unsupportedType } from '../../../dist/geometry/wkb.js';

// Sticky patterns match in place, and none can match a text in two ways, so reading is linear.
const WORD = /[a-z]+/iy;
const NUMBER = /[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|nan|inf(?:inity)?)(?=[\s,)]|$)/iy;
const SRID = /SRID\s*=\s*-?\d+\s*;/iy;
const TOKEN = /[^\s,()]{1,41}|./sy;
const TYPE = /^((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|LINEARRING|GEOMETRYCOLLECTION)(Z|M|ZM|)$/;
const CURVE = /^(CIRCULARSTRING|(COMPOUND|MULTI)CURVE|CURVEPOLYGON|MULTISURFACE)$/;

/** Reads WKT or EWKT. wkx is not used here because it accepts and misreads malformed text. */
export function readWkt(text, flat) {
  new WktReader(text, flat).read();
}

class WktReader {
  constructor(text, flat) {
    this.text = text;
    this.flat = flat;
    this.at = 0;
    /** Numbers in a vertex of the current geometry, or 0 until a tag or a first vertex tells. */
    this.dimensions = 0;
  }

  read() {
    this.match(SRID);
    this.geometry(0);
    this.skipSpace();
    if (this.at < this.text.length) this.unexpected('the end of the text');
  }

  geometry(depth) {
    checkDepth(depth, this.place());
    this.skipSpace();
    const start = this.at;
    const word = this.match(WORD).toUpperCase();
    const [, type, suffix] = TYPE.exec(word) ?? [];
    if (type === undefined) {
      if (CURVE.test(word))
        throw new GeometryError('INVALID_WKT', unsupportedType(word), this.place(start));
      this.at = start;
      this.unexpected('a geometry type such as POINT, LINESTRING or POLYGON');
    }
    const tag = suffix || ['ZM', 'Z', 'M'].find((word) => this.takeWord(word));
    this.dimensions = tag ? 2 + tag.length : 0;

    if (type === 'POINT') this.point();
    else if (type === 'LINESTRING') this.path(LINE);
    else if (type === 'LINEARRING') this.linearRing();
    else if (type === 'POLYGON') this.polygon();
    else if (type === 'MULTIPOINT') this.list(() => this.multiPointMember());
    else if (type === 'MULTILINESTRING') this.list(() => this.path(LINE));
    else if (type === 'MULTIPOLYGON') this.list(() => this.polygon());
    else this.list(() => this.geometry(depth + 1));
  }

  point() {
    if (!this.open()) return;
    this.vertex();
    if (!this.take(')')) this.unexpected('")"');
    this.flat.endPath(POINTS);
  }

  /** The parentheses around each point of a MULTIPOINT are optional. */
  multiPointMember() {
    this.skipSpace();
    if ('(Ee'.includes(this.text[this.at])) return this.point();
    this.vertex();
    this.flat.endPath(POINTS);
  }

  path(kind) {
    this.list(() => this.vertex());
    return this.flat.endPath(kind);
  }

  /** A LinearRing is a closed line, and has no interior. */
  linearRing() {
    if (this.path(SHELL)) this.flat.kinds[this.flat.pathCount - 1] = LINE;
  }

  polygon() {
    let hasShell;
    this.list(() => {
      const place = this.place();
      if (hasShell === undefined) hasShell = this.path(SHELL);
      else if (this.path(HOLE) && !hasShell) {
        throw new GeometryError('INVALID_WKT', HOLE_WITHOUT_SHELL, place);
      }
    });
  }

  vertex() {
    this.skipSpace();
    const start = this.at;
    const x = this.number();
    const y = this.number();
    let count = 2;
    while (count < 4 && !this.atSeparator() && this.match(NUMBER)) count++;
    this.dimensions ||= count;
    if (count !== this.dimensions) {
      // Most often a comma is missing, and reading on would lose a vertex.
      if (count < this.dimensions && !this.atSeparator()) this.unexpected('a number');
      const reason = `expected ${this.dimensions} numbers in each vertex, got ${count}`;
      throw new GeometryError('INVALID_WKT', reason, this.place(start));
    }
    if (!isCoordinate(x) || !isCoordinate(y)) throw coordinateError(x, y, this.place(start));
    this.flat.add(x, y);
  }

  number() {
    const token = this.match(NUMBER);
    if (!token) this.unexpected('a number');
    const value = Number(token);
    return Number.isNaN(value) ? Number(token.replace(/inf.*/i, 'Infinity')) : value;
  }

  /** Reads `EMPTY`, or items between parentheses and commas. */
  list(item) {
    if (!this.open()) return;
    do item();
    while (this.take(','));
    if (!this.take(')')) this.unexpected('"," or ")"');
  }

  open() {
    if (this.take('(')) return true;
    if (!this.takeWord('EMPTY')) this.unexpected('"(" or EMPTY');
    return false;
  }

  atSeparator() {
    this.skipSpace();
    return this.text[this.at] === ',' || this.text[this.at] === ')';
  }

  take(character) {
    this.skipSpace();
    if (this.text[this.at] !== character) return false;
    this.at++;
    return true;
  }

  takeWord(word) {
    const start = this.at;
    if (this.match(WORD).toUpperCase() === word) return true;
    this.at = start;
    return false;
  }

  match(pattern) {
    this.skipSpace();
    const start = (pattern.lastIndex = this.at);
    if (pattern.test(this.text)) this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  /** Skips spaces, tabs, line ends and a leading byte order mark. */
  skipSpace() {
    for (; this.at < this.text.length; this.at++) {
      const code = this.text.charCodeAt(this.at);
      if (code !== 32 && (code < 9 || code > 13) && (code !== 0xfeff || this.at > 0)) return;
    }
  }

  place(at = this.at) {
    return `character ${at + 1}`;
  }

  unexpected(expected) {
    this.skipSpace();
    const place = this.place();
    const token = this.match(TOKEN);
    const reason = `expected ${expected}, got ${token ? show(token) : 'the end of the text'}`;
    throw new GeometryError('INVALID_WKT', reason, place);
  }
}
