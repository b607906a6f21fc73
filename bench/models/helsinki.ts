// Tasks in which a feature's surroundings matter, beside a random forest. The test rows lie to the east.
import * as turf from '@turf/turf';
import { extent, quantile } from 'd3-array';
import { GeoMap, tiles } from 'tfjs-geo-encodings';
import type { Tile } from 'tfjs-geo-encodings';
import { python } from '../../test/oracle/python.js';
import { load } from './data.js';
import { SEEDS, spread, trainEach } from './runs.js';

/** A quarter of the features have the centre of their box east of this. */
const EAST = 24.94884;
const [TILE, STRIDE] = [150, 20];

function forest(task: object): number[] {
  return JSON.parse(
    String(python(['bench/models/forest.py'], { ...task, seeds: SEEDS }, 'forest')),
  );
}

/** Each feature's kind, from its neighbours. */
export async function kindsAround(by: string | null): Promise<Record<string, string>> {
  const [all, projected] = [await load('helsinki.geojson'), await load<string>('helsinki-utm.wkt')];
  const isTest = all.map(({ geometry }) => turf.center(geometry).geometry.coordinates[0] > EAST);
  const labels = all.map(({ properties }) => properties.kind);
  const shapes = projected.map(({ geometry }) => geometry);
  const scores = forest({ task: 'kinds', shapes, labels, isTest, groups: by && labels });
  const around = new GeoMap(all, { lonLat: true, by });
  const [west, test] = [false, true].map((part) => all.filter((_, i) => isTest[i] === part));
  return { ...(await trainEach(west, { label: 'kind', around, test })), Forest: spread(scores) };
}

/** The number of features of one kind whose box has its centre in a tile, from the roads alone. */
export async function countInTiles(counted: string): Promise<Record<string, string>> {
  const [all, projected] = [await load('helsinki.geojson'), await load<string>('helsinki-utm.wkt')];
  const shapesOf = (kind: string): string[] =>
    projected.filter((_, i) => all[i].properties.kind === kind).map(({ geometry }) => geometry);
  const centres = shapesOf(counted).map((wkt) => {
    const numbers = (wkt.match(/[\d.]+/g) ?? []).map(Number);
    const middle = (axis: number): number => {
      const [least, most] = extent(numbers.filter((_, i) => i % 2 === axis)) as number[];
      return (least + most) / 2;
    };
    return [middle(0), middle(1)];
  });
  const [[x0, x1], [y0, y1]] = [0, 1].map(
    (axis) => extent(centres, (centre) => centre[axis]) as number[],
  );
  const labelled = [...tiles({ size: TILE, stride: STRIDE, region: [x0, y0, x1, y1] })].map(
    (tile: Tile) => {
      const box = turf.bbox(tile);
      const count = centres.filter(
        ([x, y]) => x >= box[0] && x < box[2] && y >= box[1] && y < box[3],
      ).length;
      return { geometry: tile.geometry, box, label: count };
    },
  );
  // Tiles overlap within a part, but never between parts.
  const [east, north] = [x0 + 0.7 * (x1 - x0), quantile(centres, 0.75, ([, y]) => y) as number];
  const test = labelled.filter(({ box }) => box[0] >= east);
  const west = labelled.filter(({ box }) => box[2] <= east);
  const [training, validation] = [
    west.filter(({ box }) => box[3] <= north),
    west.filter(({ box }) => box[1] >= north),
  ];
  const roads = shapesOf('road');
  const scores = forest({ task: 'tiles', roads, training: [...training, ...validation], test });
  const options = { task: 'numbers', around: new GeoMap(roads), validation, test } as const;
  return { ...(await trainEach(training, options)), Forest: spread(scores) };
}
