// A geometry that was read in any form, in the forms that are written.
import { Buffer, wkx } from '#wkx';
import { FlatGeometry } from './flat.js';
import { readGeometry } from './read.js';
import type { Geometry } from './read.js';
import type { Region } from './region.js';
import { toGeoJson } from './to-geojson.js';
import { withHeights } from './with-heights.js';

type Parsed = InstanceType<typeof wkx.Geometry>;

const [original, converted] = [new FlatGeometry(), new FlatGeometry()];

export function asGeoJson(geometry: Geometry): object | null {
  if (geometry === null) return null;
  if (typeof geometry === 'object' && 'coordinates' in geometry) return geometry;
  return faithfully(
    geometry,
    () => parse(geometry).toGeoJSON(),
    (plain) => plain,
  );
}

/** ISO's WKB, which GeoPackage and GeoParquet ask for. */
export function asWkb(geometry: Geometry): Uint8Array | null {
  if (geometry === null) return null;
  return faithfully(
    geometry,
    () => withoutSrid(parse(geometry)).toWkb(),
    (plain) => withoutSrid(parse(plain)).toWkb(),
  );
}

/** The box around some geometries. Without any vertex, its ends are the wrong way round. */
export function boxAround(geometries: readonly Geometry[]): Region {
  let box: Region = [Infinity, Infinity, -Infinity, -Infinity];
  for (const geometry of geometries) {
    readGeometry(geometry, original);
    if (original.vertexCount > 0) box = union(box, original.bounds());
  }
  return box;
}

export function union(a: Region, b: Region): Region {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

/** wkx gives GeoJSON an SRID, and marks the heights of a geometry that has one as PostGIS does. */
function withoutSrid(geometry: Parsed): Parsed {
  const { points, lineStrings, polygons, geometries } = Object(geometry);
  for (const part of points ?? lineStrings ?? polygons ?? geometries ?? []) withoutSrid(part);
  return Object.assign(geometry, { srid: undefined });
}

function parse(geometry: Geometry): Parsed {
  if (geometry instanceof Uint8Array) return wkx.Geometry.parse(Buffer.from(geometry) as never);
  if (typeof geometry !== 'string') return wkx.Geometry.parseGeoJSON(geometry as object);
  if (/^\s*\{/.test(geometry)) return parse(JSON.parse(geometry));
  const hex = /^\s*(?:[\\0]x)?([\da-f]+)\s*$/i.exec(geometry)?.[1];
  return hex ? parse(Buffer.from(hex, 'hex')) : wkx.Geometry.parse(geometry);
}

/**
 * wkx keeps heights and the exact type, but misreads some input. So its result stands only if it has the
 * vertices that our reader finds, and otherwise those are written.
 */
function faithfully<T>(
  geometry: Geometry,
  convert: () => T,
  fromPlain: (plain: Geometry & object) => T,
): T {
  readGeometry(geometry, original);
  // wkx does not read heights that have no tag, as PostGIS writes them.
  for (const attempt of [convert, () => fromPlain(withHeights(geometry) as Geometry & object)]) {
    try {
      const result = attempt();
      readGeometry(result, converted);
      if (isSame(original, converted)) return result;
    } catch {
      // The next form follows.
    }
  }
  return fromPlain(toGeoJson(original));
}

function isSame(a: FlatGeometry, b: FlatGeometry): boolean {
  if (a.pathCount !== b.pathCount) return false;
  for (let i = 0; i < a.pathCount; i++)
    if (a.kinds[i] !== b.kinds[i] || a.ends[i] !== b.ends[i]) return false;
  for (let i = 0; i < 2 * a.vertexCount; i++) if (a.xy[i] !== b.xy[i]) return false;
  return true;
}
