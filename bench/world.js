import { createRequire } from 'node:module';
import { feature } from 'topojson-client';
import wkx from 'wkx';
import { python } from '../test/oracle/python.js';

/** Natural Earth's countries at `'110m'`, `'50m'` or `'10m'`, as GeoJSON features. */
export function readCountries(detail) {
  const topology = createRequire(import.meta.url)(`world-atlas/countries-${detail}.json`);
  return feature(topology, topology.objects.countries).features;
}

/** S2's metres from each geometry to each point, or null if it refuses the geometry, and its time. */
export function measureWithS2(geometries, points, rounds = 1) {
  const texts = geometries.map((geometry) => wkx.Geometry.parseGeoJSON(geometry).toWkt());
  const job = { geometries: texts, points, rounds };
  return JSON.parse(python(['test/oracle/sphere.py'], job, 'sphere'));
}
