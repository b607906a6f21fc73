// Reads what files say of their coordinate system.
import { findSystem } from './epsg.js';
import { tryParseJson } from '../text/json.js';

/** A coordinate reference system that a file declares. */
export interface Crs {
  /** Such as `EPSG:4326`, if the file gives one. */
  id: string | null;
  name: string;
  kind: 'geographic' | 'projected' | 'unknown';
  /** Its unit, if that is known to be neither the metre nor the degree. */
  unit?: string;
  /** A PROJ string, WKT or PROJJSON, without any system of heights. */
  definition?: string;
  /** The code of the geographic system that it rests on, or else that one's names. */
  datum?: (number | string)[];
  /** Whether the registry puts the latitude or the northing first, as few files do. */
  isNorthFirst?: boolean;
}

export const WGS84: Crs = {
  id: 'EPSG:4326',
  name: 'EPSG:4326',
  kind: 'geographic',
  definition: '+proj=longlat +datum=WGS84',
  datum: [4326],
  isNorthFirst: true,
};

const UNITS: Record<string, string> = { ft: 'foot', 'us-ft': 'US survey foot', km: 'kilometre' };
/** Esri's codes for the Web Mercator. */
const ALIASES: Record<number, number> = { 102100: 3857, 102113: 3857 };
/** The old French systems, which count 400 to a circle. A PROJ string cannot say so. */
const IN_GRADS = [4807, 4810, 4811, 4816, 4821, 4902];
const CODED = new Map([[4326, WGS84]]);

export function crsOfCode(code: number): Crs {
  let crs = CODED.get(code);
  if (crs) return crs;
  const id = `EPSG:${code}`;
  const system = findSystem(ALIASES[code] ?? code);
  if (!system) return { id, name: id, kind: 'unknown' };
  crs = {
    ...crsOfProj(system.definition),
    id,
    name: id,
    datum: [system.base],
    isNorthFirst: system.isNorthFirst,
  };
  if (IN_GRADS.includes(code)) crs.unit = 'grad';
  CODED.set(code, crs);
  return crs;
}

/** Reads a name such as `urn:ogc:def:crs:EPSG::3067`, WKT as in a `.prj` file, or a PROJ string. */
export function crsOfText(text: string): Crs | null {
  if (/^\s*\+proj=/.test(text)) return crsOfProj(text.trim());
  const wkt = horizontalPart(text);
  if (wkt) return crsOfWkt(wkt);
  const ogc = /CRS:?(84|83|27)h?\s*$/i.exec(text)?.[1];
  if (ogc) return crsOfCode({ 84: 4326, 83: 4269, 27: 4267 }[ogc] as number);
  const code = /(?:EPSG|ESRI|srid)\b.{0,20}?(\d{4,6})\]?\s*$/i.exec(text)?.[1];
  return code ? crsOfCode(Number(code)) : null;
}

/** Reads PROJJSON, the `crs` member of older GeoJSON, JSON-FG's `coordRefSys`, or any text of those. */
export function crsOfJson(json: unknown): Crs | null {
  if (typeof json === 'string')
    return /^\s*\{/.test(json) ? crsOfJson(tryParseJson(json)) : crsOfText(json);
  // Heights come second.
  if (Array.isArray(json)) return crsOfJson(json[0]);
  const { type, name, id, href, properties, source_crs, components, ...rest } = Object(json);
  if (properties)
    return crsOfText(String(properties.name ?? properties.href ?? `EPSG:${properties.code}`));
  const inner = source_crs ?? components ?? href ?? (type === 'PROJJSON' && rest.value);
  if (inner) return crsOfJson(inner);
  if (!/^(Projected|Geographic|Geodetic)CRS$/.test(type)) return null;
  const kind = type === 'ProjectedCRS' ? 'projected' : 'geographic';
  const unit = rest.coordinate_system?.axis?.[0]?.unit?.name;
  const base = Object(rest.base_crs ?? json);
  const described: Crs = {
    id: null,
    name: String(name),
    kind,
    unit: kind === 'projected' || unit === 'grad' ? unit : undefined,
    definition: JSON.stringify(json),
    datum: [String((base.datum ?? base.datum_ensemble)?.name), String(base.name)],
  };
  return id ? identified(described, `${id.authority}:${id.code}`) : described;
}

/** For a file that gives both a description and an id. The registry's own definition wins. */
export function identified(described: Crs | null, id: string): Crs | null {
  const coded = crsOfText(id);
  if (!described || coded?.definition) return coded;
  return { ...described, id, name: id };
}

function crsOfProj(definition: string): Crs {
  const kind = /\+proj=(longlat|latlong)/.test(definition) ? 'geographic' : 'projected';
  const [, unit, metres] = /\+units=(?!m\b)(\S+)|\+to_meter=(\S+)/.exec(definition) ?? [];
  return {
    id: null,
    name: definition,
    kind,
    unit: unit ? (UNITS[unit] ?? unit) : metres && `length of ${metres} m`,
    definition,
    datum: [/\+datum=(\S+)/.exec(definition)?.[1] ?? 'unknown'],
  };
}

function crsOfWkt(wkt: string): Crs | null {
  const kind = /^PROJ/i.test(wkt) ? 'projected' : 'geographic';
  const nameOf = (keyword: string): string =>
    new RegExp(`(?:${keyword})\\s*\\[\\s*"([^"]{0,200})`, 'i').exec(wkt)?.[1] ?? 'unknown';
  const [, unit, metres] = [...wkt.matchAll(/UNIT\["([^"]{0,50})",\s*([\d.]+)/gi)].at(-1) ?? [];
  const length = Number(metres) === 1 ? undefined : unit;
  const described: Crs = {
    id: null,
    name: nameOf('^\\w+'),
    kind,
    unit: kind === 'projected' ? length : /^grad/i.test(unit) ? 'grad' : undefined,
    definition: wkt,
    datum: [nameOf('DATUM|ENSEMBLE'), nameOf('GEO[GD]\\w{2,10}')],
  };
  // The system's own code closes the text. Those of its datum and units lie deeper.
  const [, authority, code] = /(?:AUTHORITY|ID)\["(\w+)",\s*"?(\w+)"?\]\s*\]$/i.exec(wkt) ?? [];
  return code ? identified(described, `${authority}:${code}`) : described;
}

/** The first projected or geographic system in WKT, up to its closing bracket. */
function horizontalPart(text: string): string | null {
  const start = text.search(/\b(PROJ|GEOG|GEOD)\w{0,12}\s*\[\s*"/i);
  if (start < 0) return null;
  let depth = 0;
  for (const { 0: token, index } of text.slice(start).matchAll(/"[^"]*"|[[\]]/g)) {
    if (token === '[') depth++;
    if (token === ']' && --depth === 0) return text.slice(start, start + index + 1);
  }
  return text.slice(start);
}

/** The SRID of EWKT or EWKB, or 0. */
export function sridOf(geometry: unknown): number {
  let bytes = geometry;
  if (typeof geometry === 'string') {
    const [, srid, hex] =
      /^\s*(?:SRID\s*=\s*(\d+)|(?:[\\0]x)?(0[\da-f]{17}))/i.exec(geometry) ?? [];
    if (!hex) return Number(srid ?? 0);
    bytes = Buffer.from(hex, 'hex');
  }
  if (!(bytes instanceof Uint8Array) || bytes.length < 9) return 0;
  const isLittle = bytes[0] === 1;
  if (!(bytes[isLittle ? 4 : 1] & 0x20)) return 0;
  return new DataView(bytes.buffer, bytes.byteOffset).getInt32(5, isLittle);
}
