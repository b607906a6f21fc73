import path from 'node:path';
import type * as tf from '@tensorflow/tfjs';
import type { EncoderConfig } from '../../encoders/core/config.js';
import { LimitError, OptionError, TrainingError, show } from '../../errors.js';
import { wrap } from '../../geometry/region.js';
import type { Point, Region } from '../../geometry/region.js';
import type { OnInvalid } from '../../geometry/rows.js';
import { cellCentres } from '../../grid/raster.js';
import type { Raster } from '../../grid/raster.js';
import { LIMITS } from '../../limits.js';
import { loadModel } from '../../io/formats/model/load.js';
import { resolveBatch } from '../../options/batch.js';
import { checkCallback, checkFlag, checkText } from '../../options/check.js';
import { compareSystems } from '../../io/crs/compare.js';
import { WGS84, crsOfJson } from '../../io/crs/crs.js';
import type { Crs } from '../../io/crs/crs.js';
import { Input, withTarget } from '../../io/read/input.js';
import { resolveRead } from '../../io/rows/options.js';
import type { Reading } from '../../io/rows/options.js';
import { GeoMap } from '../../context/map.js';
import { cardOf } from '../../train/models/card.js';
import type { ModelCard } from '../../train/models/card.js';
import { PLACE } from '../../train/data/cells.js';
import { predict } from '../../train/predict.js';
import { GEOTIFF_SIDECARS, GeoTiffOutput } from '../../io/formats/geotiff/output.js';
import type { RasterImage } from '../../io/formats/geotiff/image.js';
import { ModelCrsCheck } from '../crs-check.js';
import { checkMapSource, loadMapFor } from '../load-map.js';
import type { MapSource } from '../load-map.js';
import { checkPathsApart } from '../overwrite.js';
import { predictionColumnsOf } from './prediction-columns.js';
import { encoderConfigOf } from './saved-model.js';
import { surfaceGridOf } from './surface-grid.js';

export interface SurfaceOptions {
  /**
   * The side of a cell, in the data's units, or in metres for a model of longitudes and latitudes.
   * Text may have a unit: `'250m'`, `'5km'` or `'0.1deg'`.
   */
  grid: number | string;
  /** By default, the box around the training data. In degrees, west may exceed east. */
  region?: Region | null;
  /** Declares the system of a model that has none: a code, or a file whose system to take. */
  crs?: string | number | null;
  /** Adds a band for each class. */
  probabilities?: boolean;
  /** Adds the bands `lower` and `upper`, which hold this share of the true values. */
  interval?: number | null;
  /** For a model that was trained with surroundings: their map, or its files. */
  around?: GeoMap | MapSource | string | null;
  /** For the rows of the map's files. */
  onInvalid?: OnInvalid;
  /** Takes the number and the size of the cells in words, once all has been checked. */
  onStart?: (description: string) => void;
  /** Takes the share of the cells that is written. */
  onProgress?: (share: number) => void;
  /** Takes the place of `console.warn`. */
  onWarning?: (message: string) => void;
}

export interface SurfaceSummary extends Raster {
  /** The names of the bands. */
  bands: string[];
  /** The paths written, the GeoTIFF first. */
  files: string[];
}

const KEYS = [
  ...['grid', 'region', 'crs', 'probabilities', 'interval', 'around', 'onInvalid'],
  ...['onStart', 'onProgress', 'onWarning'],
];

/** Streams the predictions at the centres of a grid's cells into a GeoTIFF. `-` is standard output. */
export async function writeSurface(
  modelOrPath: tf.LayersModel | string | URL,
  file: string,
  options: SurfaceOptions,
): Promise<SurfaceSummary> {
  const { onInvalid } = resolveBatch(options, KEYS);
  const warn = checkCallback('onWarning', options.onWarning, (message) => console.warn(message));
  const onStart = checkCallback('onStart', options.onStart, () => {});
  const onProgress = checkCallback('onProgress', options.onProgress, () => {});
  const probabilities = checkFlag('probabilities', options.probabilities);
  const interval = options.interval ?? undefined;
  const { around: given } = options;
  const source = given && !(given instanceof GeoMap) ? checkMapSource('around', given) : null;
  await checkOutput(checkText('output', file), source);

  const isPath = typeof modelOrPath === 'string' || modelOrPath instanceof URL;
  const model = isPath ? await loadModel(modelOrPath) : modelOrPath;
  const output = new GeoTiffOutput(file, warn);
  try {
    const card = cardOf(model);
    checkModel(card, warn);
    const crs = await systemOf(card, options.crs);
    const { raster, description } = surfaceGridOf(options.grid, options.region, card, crs);
    const columns = predictionColumnsOf(card, { probabilities, interval });
    const image = imageOf(
      raster,
      columns.map(({ name }) => name),
      card,
      crs,
    );
    const config = encoderConfigOf(model);
    const loading = { onInvalid, warn, crs: new ModelCrsCheck(card, warn) };
    const around = given instanceof GeoMap ? given : await loadMapFor(config, source, loading);

    const indices = new Map(card.classes?.map((name, i) => [name, i]));
    const cells = (): Iterable<Cell> => cellsOf(raster, card.facts.lonLat, config);
    let count = 0;
    for await (const row of predict(model, cells, {
      around,
      probabilities,
      interval,
      onWarning: warn,
    })) {
      // Only now has `predict` accepted its options, and a pipe cannot take a header back.
      if (count++ === 0) {
        await output.start(image);
        onStart(description);
      }
      const values = columns.map((column) => Number(column.read(row) ?? NaN));
      if (card.classes) values[0] = indices.get(row.prediction ?? NaN) ?? NaN;
      if (!output.take(values)) continue;
      await output.flush();
      onProgress(count / (raster.columns * raster.rows));
    }
    await output.commit();
    return { ...raster, bands: image.bands, files: output.paths };
  } finally {
    await output.close();
    if (isPath) model.dispose();
  }
}

async function checkOutput(file: string, map: MapSource | null): Promise<void> {
  if (!/^(\.(geo)?tiff?)?$/i.test(path.extname(file))) {
    const message = `A surface is a GeoTIFF, so end the name of the output, ${show(file)}, in .tif`;
    throw new OptionError('INVALID_OPTION', message);
  }
  const inputs = await Promise.all([map?.files ?? []].flat().map((name) => Input.find(name)));
  const sidecars = file === '-' ? [] : GEOTIFF_SIDECARS.map((ending) => file + ending);
  await checkPathsApart(inputs, [file], sidecars, {});
}

function checkModel({ extras, sizes }: ModelCard, warn: (message: string) => void): void {
  const names = extras.columns.map(({ name }) => JSON.stringify(name));
  if (names.length > 0) {
    const message =
      `The model takes the ${names.length > 1 ? 'columns' : 'column'} ${names.join(', ')}, but the cells of a grid have only a place. ` +
      'Train a model without other columns, or predict a file of points that has them';
    throw new TrainingError('MISSING_COLUMN', message);
  }
  if (sizes) {
    warn(
      'The model was trained on lines or polygons, but a surface asks it about points, so the values may mean little. ' +
        'For a model of tiles, predict a file that the tiles command makes.',
    );
  }
}

/** The model's system, or else the one that the option declares. Degrees are WGS 84 by default. */
async function systemOf(
  { crs, facts }: ModelCard,
  option: SurfaceOptions['crs'],
): Promise<Crs | null> {
  // The id of an authority that is unknown here may still be known to GDAL.
  const own = crs ? (crsOfJson(crs) ?? { id: crs, name: crs, kind: 'unknown' as const }) : null;
  const { target } = await withTarget<Pick<Reading, 'crs' | 'target'>>(
    resolveRead({ crs: option }),
  );
  if (!target) return own ?? (facts.lonLat ? WGS84 : null);
  const isOther = own
    ? compareSystems(own, target) === 'different'
    : facts.lonLat && target.kind === 'projected';
  if (isOther) {
    const message =
      `Option crs is ${target.name}, but a surface is in the system of the model's training data, ${own?.name ?? 'degrees'}. ` +
      'Leave it out, and reproject the surface with gdalwarp';
    throw new OptionError('INVALID_OPTION', message);
  }
  return own ?? target;
}

function imageOf(
  raster: Raster,
  bands: string[],
  { classes }: ModelCard,
  crs: Crs | null,
): RasterImage {
  // A float32 holds any index or probability, but would round a label such as a date.
  const sampleBytes = classes ? 4 : 8;
  const bytes = raster.columns * raster.rows * bands.length * sampleBytes;
  if (bytes > LIMITS.surfaceBytes) {
    const message = `Option grid gives ${(bytes / 1e9).toFixed(1)} GB in ${bands.length} bands, but the limit is ${LIMITS.surfaceBytes / 1e9} GB. Give a larger size, or leave out --probabilities`;
    throw new LimitError('GRID_TOO_LARGE', message);
  }
  return { raster, bands, sampleBytes, categories: classes?.map(String) ?? [], crs };
}

/** The centre of a cell, which warnings name by its coordinates. */
class Cell {
  readonly geometry: { type: 'Point'; coordinates: Point };

  constructor(coordinates: Point) {
    this.geometry = { type: 'Point', coordinates };
  }

  get [PLACE](): string {
    return `The cell at ${this.geometry.coordinates.map((value) => Number(value.toPrecision(9))).join(', ')}`;
  }
}

function* cellsOf(raster: Raster, lonLat: boolean, config: EncoderConfig): Generator<Cell> {
  // A grid that takes degrees as planar knows longitudes only as its data had them, such as 0 to 360.
  const { region } = config;
  const isPlanar = !config.lonLat && config.frame === 'region' && region;
  const meridian = isPlanar ? (region[0] + region[2]) / 2 : 0;
  for (const [x, y] of cellCentres(raster)) yield new Cell([lonLat ? wrap(x, meridian) : x, y]);
}
