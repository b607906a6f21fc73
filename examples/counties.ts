// `npm start`: trains a model to name a US county's state from its outline.
import fs from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import * as turf from '@turf/turf';
import type { FeatureCollection, MultiPolygon, Polygon } from 'geojson';
import { loadModel, saveModel } from 'tfjs-geo-encodings/node';
import { predict, train } from 'tfjs-geo-encodings/train';
import { feature } from 'topojson-client';
import wkx from 'wkx';

type Areas = FeatureCollection<Polygon | MultiPolygon, { name: string }>;

const FOLDER = path.join('.cache', 'counties');
const atlas = createRequire(import.meta.url)('us-atlas/counties-albers-10m.json');
const [counties, states] = ['counties', 'states'].map(
  (name) => (feature(atlas, atlas.objects[name]) as unknown as Areas).features,
);
// A county's FIPS code starts with its state's.
const stateOf = ({ id }: Areas['features'][0]): string | undefined =>
  states.find((state) => String(id).startsWith(String(state.id)))?.properties.name;
const isShown = (_: unknown, i: number): boolean => i % 700 === 1;

const { model, summary, report } = await train(
  counties.filter((county, i) => !isShown(county, i)),
  { label: stateOf, effort: 0.4, onProgress: ({ message }) => message && console.log(message) },
);
console.log(`\n${summary}\n`);

await saveModel(model, FOLDER);
await fs.writeFile(path.join(FOLDER, 'report.html'), report);
console.log(
  `Saved the model and report.html in ${FOLDER}. Its answers for counties that it never saw, from WKT:`,
);

const unseen = counties.filter(isShown).map((county) => ({
  geometry: wkx.Geometry.parseGeoJSON(turf.truncate(county, { precision: 1 }).geometry).toWkt(),
  truth: `${county.properties.name}, ${stateOf(county)}`,
}));
for await (const { feature: row, prediction } of predict(await loadModel(FOLDER), unseen)) {
  console.log(`  ${row.geometry.slice(0, 40)}…  →  ${prediction} (it is ${row.truth})`);
}
