import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { randomLcg, randomNormal } from 'd3-random';
import { feature } from 'topojson-client';
import wkx from 'wkx';

const require = createRequire(import.meta.url);

/** The folder of the real data sets, which are not in the repository. */
export const dataFolder =
  process.env.GEO_DATA ?? path.resolve(import.meta.dirname, '../../shared/data');

export const cityFile = path.join(dataFolder, 'helsinki-utm.wkt');

export function readCityWkt(file = cityFile) {
  return fs.readFileSync(file, 'utf8').trim().split('\n');
}

function readAtlas(file, name) {
  const topology = require(file);
  return feature(topology, topology.objects[name]).features;
}

const readCounties = () => readAtlas('us-atlas/counties-albers-10m.json', 'counties');

/** Each `read` gives GeoJSON geometries. */
export const WORKLOADS = {
  city: {
    options: { region: [385000, 6671300, 387000, 6673300], resolution: 100, center: true },
    read: (file) => readCityWkt(file).map((text) => wkx.Geometry.parse(text).toGeoJSON()),
  },
  counties: {
    options: { region: [0, 0, 975, 600], resolution: 25 },
    read: () => readCounties().map((county) => county.geometry),
  },
  countries: {
    options: { region: [-180, -90, 180, 90], resolution: 5 },
    read: () => readAtlas('world-atlas/countries-10m.json', 'countries').map((f) => f.geometry),
  },
};

/** 100,000 points in towns of many sizes. */
export function clusteredPoints() {
  const random = randomLcg(0.2);
  const normal = randomNormal.source(random)();
  const towns = Array.from({ length: 40 }, () => [
    200 + 600 * random(),
    200 + 600 * random(),
    10 + 50 * random(),
  ]);
  return Array.from({ length: 100_000 }, () => {
    const [x, y, spread] = towns[Math.floor(towns.length * random() ** 2)];
    return { type: 'Point', coordinates: [x + spread * normal(), y + spread * normal()] };
  });
}

export function availableWorkloads(file = cityFile) {
  if (fs.existsSync(file)) return Object.keys(WORKLOADS);
  console.error(`SKIPPED city: there is no ${file}. Set GEO_DATA to its folder.\n`);
  return Object.keys(WORKLOADS).filter((name) => name !== 'city');
}
