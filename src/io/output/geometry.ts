// A geometry that was read in any form, in the forms that are written.
import { Buffer, wkx } from '#wkx';
import { FlatGeometry } from '../../geometry/flat.js';
import { readGeometry } from '../../geometry/read.js';
import type { Geometry } from '../../geometry/read.js';
import { toGeoJson } from '../../geometry/to-geojson.js';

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

export function asWkb(geometry: Geometry): Uint8Array | null {
  if (geometry === null) return null;
  return faithfully(
    geometry,
    () => parse(geometry).toWkb(),
    (plain) => parse(plain).toWkb(),
  );
}

function parse(geometry: Geometry): InstanceType<typeof wkx.Geometry> {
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
  try {
    const result = convert();
    readGeometry(result, converted);
    if (isSame(original, converted)) return result;
  } catch {
    // The plain form follows.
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
