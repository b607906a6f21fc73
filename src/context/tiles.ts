import type { Feature, Polygon } from 'geojson';
import { LimitError, OptionError } from '../errors.js';
import { Survey } from '../grid/adapt.js';
import { FlatGeometry, SHELL } from '../geometry/flat.js';
import { wrap } from '../geometry/region.js';
import type { Region } from '../geometry/region.js';
import geodesy from '../projection/geodesy.cjs';
import { LIMITS } from '../limits.js';
import { checkMap } from '../options/around.js';
import {
  checkChoice,
  checkCoordinates,
  checkFlag,
  checkKeys,
  checkLength,
} from '../options/check.js';
import { invalidOption, optional } from '../options/check.js';
import { meeterIn } from './contacts.js';
import { hexagons } from './hexagons.js';
import type { Lattice } from './hexagons.js';
import type { GeoMap } from './map.js';

export interface TilesOptions {
  /** The side of a tile. With `lonLat` it is in metres. */
  size: number;
  /** `'square'` by default. */
  shape?: 'square' | 'hex' | null;
  /** The step from a square to the next, or the side at which hexagons would abut. By default, `size`. */
  stride?: number | null;
  /** What to cover: by default, the box around `over`. With `lonLat`, west may exceed east. */
  region?: readonly number[] | null;
  over?: GeoMap | null;
  /** Gives only the tiles that touch a feature of `over`. */
  occupied?: boolean;
  /** The region and the tiles are in degrees. By default, as `over` is. */
  lonLat?: boolean;
}

/** `id` counts all tiles from the lower left, row by row, whether or not they are given. */
export type Tile = Feature<Polygon, { column: number; row: number }> & { id: number };

/** One row of tiles, in the region's coordinates. */
interface Band {
  bottom: number;
  top: number;
  width: number;
  step: number;
}

const RADIANS = Math.PI / 180;

/** Covers a region or a map with squares or hexagons. They are made as they are asked for. */
export function tiles(options: TilesOptions): Iterable<Tile> {
  checkKeys(options, ['size', 'shape', 'stride', 'region', 'over', 'occupied', 'lonLat']);
  const size = checkLength('size', options.size);
  const shape = checkChoice('shape', options.shape ?? undefined, ['square', 'hex']);
  const stride = optional(checkLength, 'stride', options.stride) ?? size;
  const map = optional(checkMap, 'over', options.over) as GeoMap | null;
  const lonLat = checkFlag('lonLat', options.lonLat ?? map?.lonLat);
  if (map && map.lonLat !== lonLat)
    throw invalidOption('lonLat', `${!lonLat}, as the map's`, lonLat);
  const occupied = checkFlag('occupied', options.occupied);
  if (occupied && !map) throw new OptionError('INVALID_OPTION', 'Option occupied needs a map');
  const region = checkRegion(options.region ?? boundsOf(map), lonLat);

  const { rows, rowAt } = (shape === 'hex' ? hexagons : squares)(region, size, stride, lonLat);
  const count =
    rows * Math.max(...[0, Math.floor(rows / 2), rows - 1].map((row) => rowAt(row).columns));
  if (!(count <= LIMITS.tiles)) {
    const message = `That is about ${count} tiles, and the limit is ${LIMITS.tiles}`;
    throw new LimitError('TOO_MANY_TILES', `${message}. Use a larger size or stride`);
  }

  return {
    *[Symbol.iterator](): Generator<Tile> {
      const meets = map && occupied ? meeterIn(map) : null;
      const flat = new FlatGeometry();
      for (let row = 0, id = 0; row < rows; row++) {
        const { columns, ringAt } = rowAt(row);
        for (let column = 0; column < columns; column++, id++) {
          const ring = ringAt(column);
          const west = Math.min(...ring.map(([x]) => x));
          const turn = lonLat ? -360 * Math.floor((west + 180) / 360) : 0;
          flat.clear();
          for (const corner of ring) flat.add((corner[0] += turn), corner[1]);
          flat.endPath(SHELL);
          if (meets && !meets(flat)) continue;
          const geometry: Polygon = { type: 'Polygon', coordinates: [ring] };
          yield { type: 'Feature', id, properties: { column, row }, geometry };
        }
      }
    },
  };
}

function squares([x0, y0, x1, y1]: Region, size: number, stride: number, lonLat: boolean): Lattice {
  const height = lonLat ? (geodesy.wgs84().Inverse(y0, 0, y1, 0).s12 as number) : y1 - y0;
  return {
    rows: countTiles(height, size, stride),
    rowAt(row) {
      const { bottom, top, width, step } = lonLat
        ? bandInDegrees(y0, row * stride, size, stride)
        : { bottom: y0 + row * stride, top: y0 + (row * stride + size), width: size, step: stride };
      return {
        columns: countTiles(x1 - x0, width, step),
        ringAt(column) {
          // Tiles that abut share their corners exactly.
          const [left, right] = [x0 + column * step, x0 + (column + width / step) * step];
          return [left, right, right, left, left].map((x, i) => [x, i & 2 ? top : bottom]);
        },
      };
    },
  };
}

function countTiles(length: number, size: number, stride: number): number {
  // Rounding must not add a tile, and a stride beyond the size must not put one outside.
  const needed = Math.ceil((length - size) / stride - 1e-9);
  return 1 + Math.max(0, Math.min(needed, Math.floor(length / stride)));
}

/** A tile lies between two parallels and two meridians, and has its size across its middle. */
function bandInDegrees(south: number, offset: number, size: number, stride: number): Band {
  const earth = geodesy.wgs84();
  const [bottom, middle, top] = [0, size / 2, size].map((metres) => {
    const { lat2 = NaN, azi2 } = earth.Direct(south, 0, 0, offset + metres);
    return offset + metres === 0 ? south : azi2 === 0 ? lat2 : NaN;
  });
  const squared = earth.f * (2 - earth.f) * Math.sin(middle * RADIANS) ** 2;
  const degree = (RADIANS * earth.a * Math.cos(middle * RADIANS)) / Math.sqrt(1 - squared);
  if (size / degree <= 90 && top > bottom) {
    return { bottom, top, width: size / degree, step: stride / degree };
  }
  const message = `Tiles of ${size} m cannot be square so near a pole. Use a smaller region`;
  throw new OptionError('INVALID_OPTION', `${message}, or a polar projection`);
}

function boundsOf(map: GeoMap | null): Region {
  if (!map?.size) {
    const message = map ? 'The map is empty, so give a region' : 'Give a region, or a map as over';
    throw new OptionError('INVALID_OPTION', message);
  }
  const { xy } = map.store;
  const survey = new Survey(map.lonLat);
  survey.add(Object.assign(new FlatGeometry(), { xy, vertexCount: xy.length / 2 }));
  return survey.bounds;
}

/** A side may have no length, as around one point. An east that is across 180° comes back beyond it. */
function checkRegion(value: unknown, lonLat: boolean): Region {
  const [x0, y0, x1, y1] = checkCoordinates('region', value, 4, '[x0, y0, x1, y1]');
  if (y0 > y1 || (x0 > x1 && !lonLat)) {
    throw invalidOption('region', '[x0, y0, x1, y1] with x0 < x1 and y0 < y1', value);
  }
  if (lonLat && (Math.max(-y0, y1) > 90 || Math.max(Math.abs(x0), Math.abs(x1), x1 - x0) > 360)) {
    throw invalidOption('region', 'in degrees', value);
  }
  return [x0, y0, x0 > x1 ? wrap(x1, x0 + 180) : x1, y1];
}
