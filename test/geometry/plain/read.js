// Each serialized form read the plain way, in which every vertex or token is an object.
import { isJsonText, parseJson, readGeoJson } from '../../../dist/geometry/geojson.js';
import { readHexWkb, readWkb } from './wkb.js';
import { readWkt } from './wkt.js';

export function readPlainly(input, flat) {
  flat.clear();
  if (typeof input !== 'string') readWkb(input, flat);
  else if (isJsonText(input)) readGeoJson(parseJson(input), flat);
  else if (/^\s*[0\\]/.test(input)) readHexWkb(input, flat);
  else readWkt(input, flat);
}
