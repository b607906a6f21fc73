// How many of something a tile holds, from its roads alone. The test tiles lie to the east.
import * as turf from '@turf/turf';
import { extent, quantile } from 'd3-array';
import type { Geometry } from 'geojson';
import { GeoMap, tiles } from 'tfjs-geo-encodings';
import type { Tile } from 'tfjs-geo-encodings';
import wkx from 'wkx';
import { python } from '../../test/oracle/python.js';
import { load } from './data.js';
import { forest } from './forest.js';
import { trainEach } from './runs.js';

const [TILE, STRIDE] = [150, 20];

export async function countInHelsinki(counted: string): Promise<Record<string, string>> {
  const [all, projected] = [await load('helsinki.geojson'), await load<string>('helsinki-utm.wkt')];
  const shapesOf = (kind: string): string[] =>
    projected.filter((_, i) => all[i].properties.kind === kind).map(({ geometry }) => geometry);
  return countInTiles(shapesOf('road'), shapesOf(counted));
}

export function countInKotka(): Promise<Record<string, string>> {
  const { roads, buildings } = JSON.parse(String(python(['bench/models/kotka.py'], null, 'osm')));
  return countInTiles(roads, buildings);
}

/** Both are WKT, in metres. A shape counts in the tiles that hold the centre of its box. */
async function countInTiles(roads: string[], counted: string[]): Promise<Record<string, string>> {
  const centres = counted.map(
    (wkt) => turf.center(wkx.Geometry.parse(wkt).toGeoJSON() as Geometry).geometry.coordinates,
  );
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
  const scores = forest({ task: 'tiles', roads, training, validation, test });
  const options = { task: 'numbers', around: new GeoMap(roads), validation, test } as const;
  return { ...(await trainEach(training, options)), Forest: scores };
}
