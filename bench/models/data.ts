// The outside data sets, from the folder that GEO_DATA names.
import path from 'node:path';
import type { Feature } from 'geojson';
import { readFeatures } from 'tfjs-geo-encodings/node';
import { dataFolder } from '../workloads.js';

export type Row<Geometry = Feature['geometry']> = {
  geometry: Geometry;
  properties: Record<string, unknown>;
};

export async function load<Geometry = Row['geometry']>(name: string): Promise<Row<Geometry>[]> {
  const rows: Row<Geometry>[] = [];
  for await (const row of readFeatures(path.join(dataFolder, name)))
    rows.push(row as Row<Geometry>);
  return rows;
}
