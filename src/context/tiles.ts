import type { Feature, Polygon } from 'geojson';
import { LimitError, OptionError } from '../errors.js';
import { Survey } from '../grid/adapt.js';
import { FlatGeometry, SHELL } from '../geometry/flat.js';
import { wrap } from '../geometry/region.js';
import type { Region } from '../geometry/region.js';
import geodesy from '../projection/geodesy.cjs';
import { LIMITS } from '../limits.js';
import { checkMap } from '../options/around.js';
import { checkCoordinates, checkFlag, checkKeys, checkLength } from '../options/check.js';
import { invalidOption, optional } from '../options/check.js';
import { meeterIn } from './contacts.js';
import type { GeoMap } from './map.js';

export interface TilesOptions {
  /** The side of a tile. With `lonLat` it is in metres. */
  size: number;
  /** The step from a tile to the next. By default, `size`. */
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

/** Covers a region or a map with square tiles. They are made as they are asked for. */
export function tiles(options: TilesOptions): Iterable<Tile> {
  checkKeys(options, ['size', 'stride', 'region', 'over', 'occupied', 'lonLat']);
  const size = checkLength('size', options.size);
  const stride = optional(checkLength, 'stride', options.stride) ?? size;
  const map = optional(checkMap, 'over', options.over) as GeoMap | null;
  const lonLat = checkFlag('lonLat', options.lonLat ?? map?.lonLat);
  if (map && map.lonLat !== lonLat)
    throw invalidOption('lonLat', `${!lonLat}, as the map's`, lonLat);
  const occupied = checkFlag('occupied', options.occupied);
  if (occupied && !map) throw new OptionError('INVALID_OPTION', 'Option occupied needs a map');
  const [x0, y0, x1, y1] = checkRegion(options.region ?? boundsOf(map), lonLat);

  const height = lonLat ? (geodesy.wgs84().Inverse(y0, 0, y1, 0).s12 as number) : y1 - y0;
  const rows = countTiles(height, size, stride);
  const bandAt = (row: number): Band =>
    lonLat
      ? bandInDegrees(y0, row * stride, size, stride)
      : { bottom: y0 + row * stride, top: y0 + (row * stride + size), width: size, step: stride };
  const columnsOf = ({ width, step }: Band): number => countTiles(x1 - x0, width, step);
  const count = rows * Math.max(...[0, rows >> 1, rows - 1].map((row) => columnsOf(bandAt(row))));
  if (count > LIMITS.tiles) {
    const message = `That is about ${count} tiles, and the limit is ${LIMITS.tiles}`;
    throw new LimitError('TOO_MANY_TILES', `${message}. Use a larger size or stride`);
  }

  return {
    *[Symbol.iterator](): Generator<Tile> {
      const meets = map && occupied ? meeterIn(map) : null;
      const flat = new FlatGeometry();
      for (let row = 0, id = 0; row < rows; row++) {
        const band = bandAt(row);
        const { bottom, top, width, step } = band;
        for (let column = 0, columns = columnsOf(band); column < columns; column++, id++) {
          const start = x0 + column * step;
          const turn = lonLat ? -360 * Math.floor((start + 180) / 360) : 0;
          // Tiles that abut share their corners exactly.
          const end = x0 + (column + width / step) * step;
          const [left, right] = [start + turn, end + turn];
          const ring = [left, right, right, left, left].map((x, i) => [x, i & 2 ? top : bottom]);
          flat.clear();
          for (const [x, y] of ring) flat.add(x, y);
          flat.endPath(SHELL);
          if (meets && !meets(flat)) continue;
          const geometry: Polygon = { type: 'Polygon', coordinates: [ring] };
          yield { type: 'Feature', id, properties: { column, row }, geometry };
        }
      }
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
