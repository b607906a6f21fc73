// Tasks in which a feature's surroundings matter, beside a random forest.
import * as turf from '@turf/turf';
import { randomLcg } from 'd3-random';
import { GeoMap } from 'tfjs-geo-encodings';
import { load } from './data.js';
import { forest } from './forest.js';
import { trainEach } from './runs.js';

/** A quarter of the features have the centre of their box east of this. */
const EAST = 24.94884;

/** Each feature's kind, from its neighbours. */
export async function kindsAround(by: string | null): Promise<Record<string, string>> {
  const [all, projected] = [await load('helsinki.geojson'), await load<string>('helsinki-utm.wkt')];
  // A map by kind holds no test row, so there the test rows must lie among the others.
  const random = randomLcg(0.5);
  const isTest = all.map(({ geometry }) =>
    by ? random() < 0.25 : turf.center(geometry).geometry.coordinates[0] > EAST,
  );
  const labels = all.map(({ properties }) => properties.kind);
  const shapes = projected.map(({ geometry }) => geometry);
  const scores = forest({ task: 'kinds', shapes, labels, isTest, groups: by && labels });
  const around = new GeoMap(all, { lonLat: true, by });
  const [others, test] = [false, true].map((part) => all.filter((_, i) => isTest[i] === part));
  return { ...(await trainEach(others, { label: 'kind', around, test })), Forest: scores };
}
