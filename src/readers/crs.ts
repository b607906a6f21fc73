/** A coordinate reference system that a file declares. */
export interface Crs {
  /** Such as `EPSG:4326`, if the file gives one. */
  id: string | null;
  name: string;
  kind: 'geographic' | 'projected' | 'unknown';
  /** A projected system's unit of length, if it is known not to be the metre. */
  unit?: string;
  /** The numbers that define the projection of a `.prj` file, which seldom has an id. */
  parameters?: string;
}

/** The geographic systems in common use, for files that give a code and nothing else. */
const GEOGRAPHIC = new Set([
  ...[3819, 3821, 3824, 3889, 3906, 4148, 4167, 4171, 4230, 4258, 4267, 4269, 4277, 4283, 4326],
  ...[4490, 4612, 4617, 4674, 4979, 6318, 6668, 7844],
]);

export function crsOfCode(code: number): Crs {
  const isProjected = (code >= 2000 && code < 4000) || (code >= 20000 && code < 33000);
  const kind = GEOGRAPHIC.has(code) ? 'geographic' : isProjected ? 'projected' : 'unknown';
  return { id: `EPSG:${code}`, name: `EPSG:${code}`, kind };
}

/** Reads a name such as `urn:ogc:def:crs:EPSG::3067`, or the WKT of a `.prj` file. */
export function crsOfText(text: string): Crs | null {
  const wkt = /\b(PROJ|GEOG|GEOD)\w*\s*\[\s*"([^"]{0,200})"/i.exec(text);
  if (!wkt) {
    if (/CRS:?84/i.test(text)) return crsOfCode(4326);
    const code = /(?:EPSG|srid)\b.{0,20}?(\d{4,6})\s*$/i.exec(text)?.[1];
    return code ? crsOfCode(Number(code)) : null;
  }
  const kind = wkt[1].toUpperCase() === 'PROJ' ? 'projected' : 'geographic';
  // The system's own code closes the text. Those of its datum and units lie deeper.
  const code = /(?:AUTHORITY|ID)\["EPSG",\s*"?(\d+)"?\]\s*\]\s*$/i.exec(text)?.[1];
  const [, unit, metres] = [...text.matchAll(/UNIT\["([^"]{0,50})",\s*([\d.]+)/gi)].at(-1) ?? [];
  return {
    id: code ? `EPSG:${code}` : null,
    name: code ? `EPSG:${code}` : wkt[2],
    kind,
    unit: kind === 'projected' && Number(metres) !== 1 ? unit : undefined,
    parameters: /^\s*PROJCS/i.test(text) ? parametersOf(text) : undefined,
  };
}

/** Dialects of WKT name and order parameters differently, and leave out those of 0 or 1. */
function parametersOf(wkt: string): string {
  const numbers = [...wkt.matchAll(/PARAMETER\["[^"]*",\s*([-+.\de]+)/gi)].map(([, text]) =>
    Number(Number(text).toPrecision(7)),
  );
  return [...new Set(numbers)]
    .filter((number) => number !== 0 && number !== 1)
    .sort()
    .join();
}

/** Reads GeoParquet's PROJJSON, the `crs` member of older GeoJSON, or either of the above. */
export function crsOfJson(json: unknown): Crs | null {
  if (typeof json === 'string') return crsOfText(json);
  const { type, name, id, properties, source_crs, components, coordinate_system } = Object(json);
  if (properties) return crsOfText(String(properties.name ?? `EPSG:${properties.code}`));
  if (source_crs || components) return crsOfJson(source_crs ?? components[0]);
  if (!/^(Projected|Geographic|Geodetic)CRS$/.test(type)) return null;
  const code = id && (crsOfText(`${id.authority}:${id.code}`)?.id ?? `${id.authority}:${id.code}`);
  const kind = type === 'ProjectedCRS' ? 'projected' : 'geographic';
  const unit = kind === 'projected' ? coordinate_system?.axis?.[0]?.unit?.name : undefined;
  return { id: code ?? null, name: code ?? String(name), kind, unit };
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
