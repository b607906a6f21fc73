import { GeometryError, show } from '../errors.js';
import { codesOf, scanDecimal } from './decimal.js';
import { HOLE, HOLE_WITHOUT_SHELL, LINE, POINTS, SHELL } from './flat.js';
import { checkDepth, coordinateError, isCoordinate } from './flat.js';
import type { FlatGeometry, PathKind } from './flat.js';
import { unsupportedType } from './wkb.js';

// Sticky patterns match in place, and none can match a text in two ways, so reading is linear.
const WORD = /[a-z]+/iy;
const NUMBER = /[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|nan|inf(?:inity)?)(?=[\s,)]|$)/iy;
const SRID = /SRID\s*=\s*-?\d+\s*;/iy;
const TOKEN = /[^\s,()]{1,41}|./sy;
const TYPE = /^((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|LINEARRING|GEOMETRYCOLLECTION)(Z|M|ZM|)$/;
const CURVE = /^(CIRCULARSTRING|(COMPOUND|MULTI)CURVE|CURVEPOLYGON|MULTISURFACE)$/;
const SPACE = 32;
const CLOSE = 41;
const COMMA = 44;
/** Those that `USUAL` finds, by the length of their names. */
const USUAL_TYPES = new Map(
  ['POINT', 'LINESTRING', 'POLYGON', 'MULTILINESTRING', 'MULTIPOLYGON'].map((type) => [
    type.length,
    type,
  ]),
);
const USUAL = /(?:POINT|(?:MULTI)?(?:LINESTRING|POLYGON))(?= ?\()/y;
/** The numbers of one vertex. */
const VERTEX = new Float64Array(4);

/** Reads WKT or EWKT. wkx is not used here because it accepts and misreads malformed text. */
export function readWkt(text: string, flat: FlatGeometry): void {
  new WktReader(text, flat).read();
}

class WktReader {
  private readonly codes: DataView;
  private at = 0;
  /** Numbers in a vertex of the current geometry, or 0 until a tag or a first vertex tells. */
  private dimensions = 0;

  constructor(
    private readonly text: string,
    private readonly flat: FlatGeometry,
  ) {
    this.codes = codesOf(text);
  }

  read(): void {
    this.match(SRID);
    this.geometry(0);
    this.skipSpace();
    if (this.at < this.text.length) this.unexpected('the end of the text');
  }

  private geometry(depth: number): void {
    if (depth > 0) checkDepth(depth, this.place());
    this.dimensions = 0;
    const type = USUAL_TYPES.get(this.match(USUAL).length) ?? this.typeAndTag();
    if (type === 'POINT') this.point();
    else if (type === 'LINESTRING') this.path(LINE);
    else if (type === 'LINEARRING') this.linearRing();
    else if (type === 'POLYGON') this.polygon();
    else if (type === 'MULTIPOINT') this.list(() => this.multiPointMember());
    else if (type === 'MULTILINESTRING') this.list(() => this.path(LINE));
    else if (type === 'MULTIPOLYGON') this.list(() => this.polygon());
    else this.list(() => this.geometry(depth + 1));
  }

  private typeAndTag(): string {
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
    return type;
  }

  private point(): void {
    if (!this.open()) return;
    if (!this.usualVertices(false)) this.vertex();
    if (!this.take(')')) this.unexpected('")"');
    this.flat.endPath(POINTS);
  }

  /** The parentheses around each point of a MULTIPOINT are optional. */
  private multiPointMember(): void {
    this.skipSpace();
    if ('(Ee'.includes(this.text[this.at])) return this.point();
    if (!this.usualVertices(false)) this.vertex();
    this.flat.endPath(POINTS);
  }

  private path(kind: PathKind): boolean {
    this.list(() => this.usualVertices(true) || this.vertex());
    return this.flat.endPath(kind);
  }

  /** A LinearRing is a closed line, and has no interior. */
  private linearRing(): void {
    if (this.path(SHELL)) this.flat.kinds[this.flat.pathCount - 1] = LINE;
  }

  private polygon(): void {
    let hasShell: boolean | undefined;
    this.list(() => {
      const start = this.at;
      if (hasShell === undefined) hasShell = this.path(SHELL);
      else if (this.path(HOLE) && !hasShell) {
        throw new GeometryError('INVALID_WKT', HOLE_WITHOUT_SHELL, this.place(start));
      }
    });
  }

  /**
   * Reads a vertex, or as many as it can, if they are valid and spelt as programs write them: plain
   * numbers, one space apart. Returns whether there was one. Any other is left to `vertex`.
   */
  private usualVertices(isList: boolean): boolean {
    this.skipSpace();
    const { codes, flat } = this;
    const start = this.at;
    for (let at = start; ;) {
      let count = 0;
      let next;
      do {
        at = scanDecimal(codes, at, VERTEX, count++);
        if (at < 0) return this.at > start;
        next = codes.getUint8(at++);
      } while (next === SPACE && count < 4);
      const fits = count === (this.dimensions || count) && count > 1;
      const isValid = fits && isCoordinate(VERTEX[0]) && isCoordinate(VERTEX[1]);
      if (!isValid || (next !== COMMA && next !== CLOSE)) break;
      this.dimensions = count;
      flat.add(VERTEX[0], VERTEX[1]);
      this.at = at - 1;
      if (next === CLOSE || !isList) break;
      if (codes.getUint8(at) === SPACE) at++;
    }
    return this.at > start;
  }

  private vertex(): void {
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

  private number(): number {
    const token = this.match(NUMBER);
    if (!token) this.unexpected('a number');
    const value = Number(token);
    return Number.isNaN(value) ? Number(token.replace(/inf.*/i, 'Infinity')) : value;
  }

  /** Reads `EMPTY`, or items between parentheses and commas. */
  private list(item: () => void): void {
    if (!this.open()) return;
    do item();
    while (this.take(','));
    if (!this.take(')')) this.unexpected('"," or ")"');
  }

  private open(): boolean {
    if (this.take('(')) return true;
    if (!this.takeWord('EMPTY')) this.unexpected('"(" or EMPTY');
    return false;
  }

  private atSeparator(): boolean {
    this.skipSpace();
    return this.text[this.at] === ',' || this.text[this.at] === ')';
  }

  private take(character: string): boolean {
    this.skipSpace();
    if (this.text[this.at] !== character) return false;
    this.at++;
    return true;
  }

  private takeWord(word: string): boolean {
    const start = this.at;
    if (this.match(WORD).toUpperCase() === word) return true;
    this.at = start;
    return false;
  }

  private match(pattern: RegExp): string {
    this.skipSpace();
    const start = (pattern.lastIndex = this.at);
    if (pattern.test(this.text)) this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  /** Skips spaces, tabs, line ends and a leading byte order mark. */
  private skipSpace(): void {
    for (; this.at < this.text.length; this.at++) {
      const code = this.text.charCodeAt(this.at);
      if (code !== 32 && (code < 9 || code > 13) && (code !== 0xfeff || this.at > 0)) return;
    }
  }

  private place(at: number = this.at): string {
    return `character ${at + 1}`;
  }

  private unexpected(expected: string): never {
    this.skipSpace();
    const place = this.place();
    const token = this.match(TOKEN);
    const reason = `expected ${expected}, got ${token ? show(token) : 'the end of the text'}`;
    throw new GeometryError('INVALID_WKT', reason, place);
  }
}
