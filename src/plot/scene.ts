import type { EncoderConfig } from '../encoders/core/config.js';
import type { CoreEncoder } from '../encoders/core/encoder.js';
import type { CoreMPP } from '../encoders/core/mpp.js';
import { FlatGeometry } from '../geometry/flat.js';
import { RowReader } from '../geometry/rows.js';
import { referenceLines } from '../grid/lines.js';
import { Plane } from '../projection/plane.js';
import { boundsOf } from '../geometry/region.js';
import type { Point, Region } from '../geometry/region.js';
import { samplerFor } from '../samples/arc-sampler.js';
import { channelOf } from '../samples/channels.js';
import { onMap, unroll } from './globe.js';
import { checkValues, encodersOf, resolvePanel } from './options.js';
import type { Panel } from './options.js';
import { describeLength } from './words.js';

/** Where the values of an encoding lie: at the tiles' centres, or at the reference points. */
export interface Sites {
  count: number;
  at(i: number): Point;
  /** The box around them. */
  box: Region;
  /** The distance between neighbours. For scattered points, that of a grid as dense. */
  pitch: number;
  /** Columns and rows, unless the points are scattered. */
  grid: [nx: number, ny: number] | null;
}

/** What one map shows. All coordinates are in the plane where the encoder measures. */
export interface Scene {
  title: string;
  config: EncoderConfig;
  /** This map's scale, of the encoder's several. Null for DIV. */
  scale: number | null;
  region: Region;
  sites: Sites;
  /** Where a layer's reference points were before it learned, if they have moved. */
  starts: Sites | null;
  valueAt(site: number): number;
  /** The multiplier of the scale at a site, if the sites have their own. */
  factorAt: ((site: number) => number) | null;
  geometry: FlatGeometry;
  /** If `geometry` is a group of the surroundings, the geometry that it surrounds. */
  subject: FlatGeometry | null;
  /** x, y, code, … from the region's origin. */
  samples: Float32Array | null;
}

/** The maps of one panel: one for each channel. */
export function scenesOf(panel: Panel, row: number): Scene[] {
  const { present, initial } = encodersOf(panel.encoder);
  const config = configOf(present);
  const options = resolvePanel(panel, config.type.toUpperCase());
  // Surroundings are cut to the window, so they must be whole a little beyond it, as far as is drawn.
  const [x0, y0, x1, y1] = present.sampling.bounds;
  const move = Math.max(x1 - x0, y1 - y0) / 4 + (config.resolution ?? 0);
  const sampling = present.samplingFor({ move });
  const { bounds, transforms, spacing, sphere } = sampling;
  const geometry = new RowReader(transforms, 'raise').read(panel.geometry, row);
  const values =
    panel.values === undefined || panel.values === null
      ? present.rowEncoder()(geometry, row).values.slice(0, present.size)
      : checkValues(panel.values, present.size, topOf(config));

  const sample = (flat: FlatGeometry): Float32Array => {
    const sampler = samplerFor(sampling, spacing);
    sampler.append(new FlatGeometry(Infinity).copy(flat), row);
    const samples = sampler.data.subarray(0, sampler.length);
    for (let i = 0; sphere && i < samples.length; i += 3) {
      const [x, y] = onMap([samples[i], samples[i + 1]], bounds);
      samples.set([x - x0, y - y0], i);
    }
    return samples;
  };
  const drawn = sphere ? unroll(geometry, bounds, row) : geometry;

  const sites = sitesOf(present);
  const starts = initial === present ? null : movedFrom(sitesOf(initial), sites);
  const scales = config.type === 'mpp' ? [config.scale].flat() : [null];
  const factors = config.type === 'mpp' ? config.scaleFactors : null;
  const { channels, groups } = present;
  return Array.from({ length: channels }, (_, channel) => {
    const [layer, scale] = [Math.floor(channel / scales.length), scales[channel % scales.length]];
    const index = (site: number): number => site * channels + channel;
    const group = groups.length > 0 && (groups[layer - 1] ?? 'itself');
    const which = scale !== null && scales.length > 1 && `scale ${describeLength(scale, config)}`;
    return {
      title: [options.title, group, which].filter(Boolean).join(', '),
      ...{ config, scale, region: bounds, sites, starts },
      geometry: channelOf(drawn, layer),
      subject: layer > 0 ? geometry : null,
      samples: options.samples ? sample(channelOf(geometry, layer)) : null,
      valueAt: (site) => values[index(site)],
      factorAt: factors && ((site) => factors[index(site)]),
    };
  });
}

/** The grid and the options that shape the values, such as "6 × 6 points, resolution 20". */
export function describeScene({ config, sites, scale }: Scene): string {
  const noun = `${config.type === 'div' ? 'tile' : 'point'}${sites.count === 1 ? '' : 's'}`;
  const facts = [`${sites.grid?.join(' × ') ?? sites.count} ${noun}`];
  if (sites.grid) facts.push(`resolution ${describeLength(sites.pitch, config)}`);
  if (scale !== null) facts.push(`scale ${describeLength(scale, config)}`);
  if (config.type === 'mpp') {
    if (config.sphere) facts.push('on the sphere');
    if (config.floor > 0) facts.push(`floor ${config.floor}`);
    if (config.signed) facts.push('signed');
    if (config.distance === 'samples') facts.push('to the nearest sample');
  }
  if (config.align) facts.push('aligned');
  if (config.frame === 'local') facts.push('shape centred in the window');
  if (config.frame === 'shape') facts.push('shape fitted to the region');
  return facts.join(', ');
}

/** The largest value that an encoder gives. */
export function topOf(config: EncoderConfig): number {
  return config.type === 'mpp' && config.signed ? 2 : 1;
}

function configOf(encoder: CoreEncoder): EncoderConfig {
  return encoder.toJSON() as EncoderConfig;
}

function sitesOf(encoder: CoreEncoder): Sites {
  const { nx, ny, sampling } = encoder;
  const [x0, y0, x1, y1] = sampling.bounds;
  const config = configOf(encoder);
  if (config.type === 'mpp' && (config.referencePoints || config.sphere)) {
    const plane = new Plane(config);
    const points = (encoder as CoreMPP).referencePoints.map(([x, y]) =>
      config.sphere ? onMap([x, y], sampling.bounds) : plane.toPlane([x, y]),
    );
    const pitch = Math.max(Math.sqrt(((x1 - x0) * (y1 - y0)) / nx), (x1 - x0) / nx, (y1 - y0) / nx);
    return { count: nx, at: (i) => points[i], box: boundsOf(points), pitch, grid: null };
  }
  const pitch = config.resolution as number;
  let [left, bottom] = [x0 + pitch / 2, y0 + pitch / 2];
  if (config.type === 'mpp') {
    const { xs, ys } = referenceLines(sampling.bounds, pitch, config.center);
    [left, bottom] = [xs[0], ys[0]];
  }
  const at = (i: number): Point => [left + (i % nx) * pitch, bottom + Math.floor(i / nx) * pitch];
  return { count: nx * ny, at, box: [...at(0), ...at(nx * ny - 1)], pitch, grid: [nx, ny] };
}

/** A move smaller than this tolerance is the rounding of a trip through degrees. */
function movedFrom(starts: Sites, sites: Sites): Sites | null {
  for (let i = 0; i < sites.count; i++) {
    const [[ax, ay], [bx, by]] = [starts.at(i), sites.at(i)];
    if (Math.hypot(bx - ax, by - ay) > 1e-4 * starts.pitch) return starts;
  }
  return null;
}
