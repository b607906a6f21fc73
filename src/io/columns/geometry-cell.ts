// The forms in which tools put a geometry into a cell, beyond those that `geometry/read.ts` takes.

const TYPE = String.raw`(MULTI|CURVE)?(POINT|LINESTRING|POLYGON)|LINEARRING|GEOMETRYCOLLECTION|CIRCULARSTRING|(COMPOUND|MULTI)CURVE|(MULTI|POLYHEDRAL)SURFACE`;
const SRID = String.raw`(SRID\s*=\s*-?\d+\s*;\s*)?`;
/** One word in brackets, as in "Polygon (WKT)", is a heading. */
const WKT = String.raw`${SRID}(${TYPE})\s*(Z|M|ZM)?\s*(\((?!(?!EMPTY)[A-Z]\w*\))|EMPTY\b)`;
const GEOJSON = String.raw`\{[^]*"(coordinates|geometries)"`;
const TEXT = new RegExp(String.raw`^\s*(${WKT}|${GEOJSON})`, 'i');
/** A byte order, a type and at least a count. A column of long ids is unlikely to start so. */
const HEX_WKB = /^\s*([\\0]x)?(01[\dA-F]{4}00[\dA-F]0|00[\dA-F]000[\dA-F]{4})[\dA-F]{8,}\s*$/i;
/** How databases, pandas, R and spreadsheets write a missing value. */
const NOTHING = String.raw`null|none|nil|[-+]?nan(\(ind\))?|nat|n\/?a|#n\/a|#null!|missing|undefined|\\N`;
const MISSING = new RegExp(String.raw`^\s*(${NOTHING}|[<([](${NOTHING})[>)\]])?\s*$`, 'i');
const BLANK = String.raw`(${NOTHING}|<NA>)`;
const MISSING_POINT = new RegExp(
  String.raw`^\s*(${SRID}POINT\s*(Z|M|ZM)?\s*\(\s*${BLANK}\s+${BLANK}(\s[^(),]*)?\)\s*$` +
    String.raw`|(?=\{.*"Point")\{.*"coordinates"\s*:\s*\[\s*${BLANK}\s*,\s*${BLANK}\s*[,\]])`,
  'is',
);

const HEX = /^(?:\\{1,2}x|0x|x')?((?:[\da-f]{2}){9}[\da-f]*)'?$/i;
const BASE64 = /^[\w+/-]{12}[\w+/\s-]*={0,2}$/;
/** As DuckDB, Python and PostgreSQL print bytes. Every geometry has a zero among its first few. */
const ESCAPED = /^(?:bytearray\()?(?:b(['"]))?(?=.{0,16}\\(?:x00|000))/s;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
/** WKT, JSON, and WKB in hex that is little-endian, which none of the wrapped forms can be. */
const USUAL = /^(?:[A-Z]{5,18} ?[ZM]{0,2} ?\(|\{|SRID=|010[1-7]0000[02]0)/;

/** The doubles in each kind of envelope in a GeoPackage blob. */
const ENVELOPES = [0, 4, 6, 6, 8];

export interface Cell {
  /** An Error says why there is none. */
  geometry: unknown;
  /** That of a wrapper which was taken off. */
  srid?: number;
}

export function isMissing(cell: string): boolean {
  return cell.length < 100 && MISSING.test(cell);
}

export function cellGeometry(cell: string): string | null {
  return isMissing(cell) ? null : cell;
}

export function isGeometryText(cell: string): boolean {
  return TEXT.test(cell);
}

export function looksLikeGeometry(value: unknown): boolean {
  if (typeof value === 'string' && (TEXT.test(value) || HEX_WKB.test(value))) return true;
  const bytes = typeof value === 'string' ? bytesOf(value) : value;
  if (bytes instanceof Uint8Array) return isWkb(bytes) || unwrap(bytes) !== null;
  const { type, coordinates, geometries, geometry } = Object(value);
  return typeof type === 'string' && (coordinates ?? geometries ?? geometry) !== undefined;
}

/** Takes off any wrapping. A point of missing values is a missing geometry. */
export function readCell(value: unknown): Cell {
  if (value instanceof Uint8Array) return unwrap(value) ?? { geometry: value };
  if (typeof value !== 'string') return { geometry: isMissingPoint(value) ? null : value };
  if (value.length < 200 && (isMissing(value) || MISSING_POINT.test(value)))
    return { geometry: null };
  const bytes = USUAL.test(value) ? null : bytesOf(value);
  if (!bytes) return { geometry: value };
  return unwrap(bytes) ?? { geometry: isWkb(bytes) && !HEX_WKB.test(value) ? bytes : value };
}

function isMissingPoint(value: unknown): boolean {
  const { type, coordinates } = (value ?? {}) as { type?: unknown; coordinates?: unknown };
  const isBlank = (number: unknown): boolean => number === null || Number.isNaN(number);
  return (
    type === 'Point' &&
    Array.isArray(coordinates) &&
    isBlank(coordinates[0]) &&
    isBlank(coordinates[1])
  );
}

function bytesOf(cell: string): Uint8Array | null {
  const text = cell.trim();
  const hex = HEX.exec(text)?.[1];
  if (hex) return hex.length % 2 ? null : Buffer.from(hex, 'hex');
  if (BASE64.test(text)) return Buffer.from(text, 'base64');
  const [start, quote] = ESCAPED.exec(cell) ?? [];
  if (start === undefined) return null;
  const body = cell.slice(start.length, quote ? cell.lastIndexOf(quote) : undefined);
  const plain = body.replace(/\\(?:x([\da-f]{2})|([0-3][0-7]{2})|(.))/gis, (_, x, octal, other) =>
    other ? (ESCAPES[other] ?? other) : String.fromCharCode(parseInt(x ?? octal, x ? 16 : 8)),
  );
  return Buffer.from(plain, 'latin1');
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function isWkb(bytes: Uint8Array): boolean {
  if (bytes.length < 9 || bytes[0] > 1) return false;
  const code = viewOf(bytes).getUint32(1, bytes[0] === 1) & 0x1fffffff;
  return code < 4000 && code % 1000 >= 1 && code % 1000 <= 17;
}

/** Null unless the bytes are in one of the databases' own forms. */
function unwrap(bytes: Uint8Array): Cell | null {
  const { length } = bytes;
  if (length < 13) return null;
  if (bytes[0] === 0x47 && bytes[1] === 0x50 && bytes[2] === 0) return readGeoPackageBlob(bytes);
  // SpatiaLite marks the end of the box, and of the whole.
  if (
    bytes[0] === 0 &&
    bytes[1] <= 1 &&
    bytes[38] === 0x7c &&
    bytes[length - 1] === 0xfe &&
    !isWkb(bytes)
  )
    return { geometry: new Error("it is in SpatiaLite's own form. Export it with AsBinary()") };
  // Both of the others start with an SRID.
  if (bytes[3] !== 0 || (bytes[4] !== 1 && bytes[4] !== 2)) return null;
  const view = viewOf(bytes);
  const type = view.getUint32(5, true);
  if (bytes[4] === 1 && type >= 1 && type <= 7)
    return { geometry: bytes.subarray(4), srid: view.getUint32(0, true) };
  // SQL Server's flags say whether there is Z, M, a single point or a single segment.
  const flags = bytes[5];
  const vertex = 16 + 8 * (flags & 1) + 4 * (flags & 2);
  const isSqlServer =
    flags & 0x18
      ? length === 6 + vertex * (flags & 8 ? 1 : 2)
      : flags & 4 && length >= 27 + vertex * view.getUint32(6, true);
  if (flags >= 0x40 || !isSqlServer) return null;
  return {
    geometry: new Error(
      "it is in SQL Server's own form. Export it with STAsBinary() or STAsText()",
    ),
  };
}

export function readGeoPackageBlob(bytes: Uint8Array): Cell {
  const flags = bytes[3];
  const start = 8 + 8 * ENVELOPES[(flags >> 1) & 7];
  if (bytes[0] !== 0x47 || bytes[1] !== 0x50 || bytes[2] !== 0 || !(start <= bytes.length))
    return { geometry: new Error('it does not start as a GeoPackage geometry does') };
  if (flags & 0x20) return { geometry: new Error('it is of a type that extends GeoPackage') };
  return { geometry: bytes.subarray(start), srid: viewOf(bytes).getInt32(4, (flags & 1) === 1) };
}
