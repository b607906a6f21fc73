// The playground's sample: the counties of the contiguous United States, with their unemployment.
import fs from 'node:fs';
import type { FeatureCollection } from 'geojson';
import { feature } from 'topojson-client';

/** The codes of Alaska and Hawaii. Those of the territories are above the last state's. */
const [APART, LAST_STATE] = [['02', '15'], '56'] as const;

const read = (file: string): string =>
  fs.readFileSync(new URL(`../../node_modules/${file}`, import.meta.url), 'utf8');

export function sampleGeoJson(): string {
  const atlas = JSON.parse(read('us-atlas/counties-10m.json'));
  const [counties, states] = ['counties', 'states'].map(
    (name) => (feature(atlas, atlas.objects[name]) as unknown as FeatureCollection).features,
  );
  const stateNames = new Map(states.map(({ id, properties }) => [id, properties?.name]));
  const lines = read('vega-datasets/data/unemployment.tsv').trim().split('\n').slice(1);
  const rates = new Map(lines.map((line) => line.split('\t').map(Number) as [number, number]));
  const features = counties.flatMap(({ id, properties, geometry }) => {
    const [state, rate] = [String(id).slice(0, 2), rates.get(Number(id))];
    if (APART.some((code) => code === state) || state > LAST_STATE || rate === undefined) return [];
    const columns = {
      name: properties?.name,
      state: stateNames.get(state),
      unemployment: 100 * rate,
    };
    return { type: 'Feature', properties: columns, geometry };
  });
  const short = (_: string, value: unknown): unknown =>
    typeof value === 'number' ? Number(value.toFixed(3)) : value;
  return JSON.stringify({ type: 'FeatureCollection', features }, short);
}
