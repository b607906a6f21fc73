// Geometries of many polygons that touch or overlap.
import { createRequire } from 'node:module';
import type { MultiPolygon, Polygon, Position } from 'geojson';
import { feature } from 'topojson-client';

type County = { id: string; geometry: Polygon | MultiPolygon };

/** Each state as the polygons of its counties, every one grown about its first ring's mean. */
export function statesOfCounties(growth: number = 1): MultiPolygon[] {
  const topology = createRequire(import.meta.url)('us-atlas/counties-albers-10m.json');
  const { features } = feature(topology, topology.objects.counties) as unknown as {
    features: County[];
  };
  const states = new Map<string, Position[][][]>();
  for (const { id, geometry } of features) {
    const polygons = geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates;
    const grown = growth === 1 ? polygons : polygons.map((rings) => grow(rings, growth));
    states.set(id.slice(0, 2), [...(states.get(id.slice(0, 2)) ?? []), ...grown]);
  }
  return Array.from(states.values(), (coordinates) => ({ type: 'MultiPolygon', coordinates }));
}

function grow(rings: Position[][], growth: number): Position[][] {
  const mean = (axis: number): number =>
    rings[0].reduce((sum, position) => sum + position[axis], 0) / rings[0].length;
  const [cx, cy] = [mean(0), mean(1)];
  return rings.map((ring) =>
    ring.map(([x, y]) => [cx + growth * (x - cx), cy + growth * (y - cy)]),
  );
}

/** Discs of 32 sides and radius 60, all over the counties' region. */
export function heapOfDiscs(count: number, random: () => number): MultiPolygon {
  const coordinates = Array.from({ length: count }, () => {
    const [x, y] = [975 * random(), 600 * random()];
    const angles = Array.from({ length: 33 }, (_, i) => ((i % 32) * Math.PI) / 16);
    return [angles.map((angle) => [x + 60 * Math.cos(angle), y + 60 * Math.sin(angle)])];
  });
  return { type: 'MultiPolygon', coordinates };
}
