// Reads what files say of their coordinate system.
import { findSystem } from './registry.js';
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
  /** How the file spelt it out, if `definition` is the registry's. */
  stated?: string;
  /** Whether the registry puts the latitude or the northing first, as few files do. */
  isNorthFirst?: boolean;
}

export const WGS84: Crs = {
  id: 'EPSG:4326',
  name: 'EPSG:4326',
  kind: 'geographic',
  definition: '+proj=longlat +datum=WGS84',
  isNorthFirst: true,
};

const UNITS: Record<string, string> = { ft: 'foot', 'us-ft': 'US survey foot', km: 'kilometre' };
const CODED = new Map([[WGS84.name, WGS84]]);

/** Files often give Esri's codes as EPSG's, or the reverse, so the other registry is tried too. */
export function crsOfCode(code: number, authority: 'EPSG' | 'ESRI' = 'EPSG'): Crs {
  const given = `${authority}:${code}`;
  for (const id of [given, `${authority === 'EPSG' ? 'ESRI' : 'EPSG'}:${code}`]) {
    let crs = CODED.get(given) ?? CODED.get(id);
    if (!crs) {
      const system = findSystem(id);
      if (!system) continue;
      crs = { ...crsOfProj(system.definition), id, name: id, isNorthFirst: system.isNorthFirst };
      if (system.isInGrads) crs.unit = 'grad';
    }
    CODED.set(given, crs);
    return crs;
  }
  return { id: given, name: given, kind: 'unknown' };
}

/** Reads a name such as `urn:ogc:def:crs:EPSG::3067`, WKT as in a `.prj` file, or a PROJ string. */
export function crsOfText(text: string): Crs | null {
  if (/^\s*\+proj=/.test(text)) return crsOfProj(text.trim());
  const wkt = horizontalPart(text);
  if (wkt) return crsOfWkt(wkt);
  const ogc = /CRS:?(84|83|27)h?\s*$/i.exec(text)?.[1];
  if (ogc) return crsOfCode({ 84: 4326, 83: 4269, 27: 4267 }[ogc] as number);
  const [, authority, code] = /(EPSG|ESRI|srid)\b.{0,20}?(\d{4,6})\]?\s*$/i.exec(text) ?? [];
  return code ? crsOfCode(Number(code), /ESRI/i.test(authority) ? 'ESRI' : 'EPSG') : null;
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
  const described: Crs = {
    id: null,
    name: String(name),
    kind,
    unit: kind === 'projected' || unit === 'grad' ? unit : undefined,
    definition: JSON.stringify(json),
  };
  return id ? identified(described, `${id.authority}:${id.code}`) : described;
}

/** For a file that gives both a description and an id. The registry's own definition wins. */
export function identified(described: Crs | null, id: string): Crs | null {
  const coded = crsOfText(id);
  if (!described) return coded;
  if (coded?.definition) return { ...coded, stated: described.stated ?? described.definition };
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
  };
}

function crsOfWkt(wkt: string): Crs | null {
  const kind = /^PROJ/i.test(wkt) ? 'projected' : 'geographic';
  const [, unit, metres] = [...wkt.matchAll(/UNIT\["([^"]{0,50})",\s*([\d.]+)/gi)].at(-1) ?? [];
  const length = Number(metres) === 1 ? undefined : unit;
  const described: Crs = {
    id: null,
    name: /^\w+\s*\[\s*"([^"]{0,200})/.exec(wkt)?.[1] ?? 'unknown',
    kind,
    unit: kind === 'projected' ? length : /^grad/i.test(unit) ? 'grad' : undefined,
    definition: wkt,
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
