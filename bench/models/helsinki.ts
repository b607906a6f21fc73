// Tasks in which a feature's surroundings matter, beside a random forest. The test rows lie to the east.
import * as turf from '@turf/turf';
import { GeoMap } from 'tfjs-geo-encodings';
import { load } from './data.js';
import { forest } from './forest.js';
import { trainEach } from './runs.js';

/** A quarter of the features have the centre of their box east of this. */
const EAST = 24.94884;

/** Each feature's kind, from its neighbours. */
export async function kindsAround(by: string | null): Promise<Record<string, string>> {
  const [all, projected] = [await load('helsinki.geojson'), await load<string>('helsinki-utm.wkt')];
  const isTest = all.map(({ geometry }) => turf.center(geometry).geometry.coordinates[0] > EAST);
  const labels = all.map(({ properties }) => properties.kind);
  const shapes = projected.map(({ geometry }) => geometry);
  const scores = forest({ task: 'kinds', shapes, labels, isTest, groups: by && labels });
  const around = new GeoMap(all, { lonLat: true, by });
  const [west, test] = [false, true].map((part) => all.filter((_, i) => isTest[i] === part));
  return { ...(await trainEach(west, { label: 'kind', around, test })), Forest: scores };
}
