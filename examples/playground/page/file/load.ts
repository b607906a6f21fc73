// Reads the user's files with the command's readers, and keeps what the map needs of each feature.
import type { FileFeature, FeatureOrigin, ReadFeaturesOptions } from 'tfjs-geo-encodings/browser';
import { getNumCoordinates, mapping } from 'tfjs-geo-encodings/geometry';
import type { Bounds, GeoJsonGeometry } from 'tfjs-geo-encodings/geometry';
import { fitsDegrees, fitsPad, readShape } from '../drawing/shape.js';

/** A feature as the map draws it. */
export interface Outline {
  /** The feature's index in the file. */
  index: number;
  geometry: GeoJsonGeometry;
  bounds: Bounds;
}

export interface FeatureFile {
  name: string;
  /** With these, the worker reads the same features again. */
  files: File[];
  options: ReadFeaturesOptions;
  features: FileFeature[];
  origins: FeatureOrigin[];
  /** Of the features that have a geometry. */
  outlines: Outline[];
  columns: string[];
  /** As the file declares, or else a guess. */
  isInDegrees: boolean;
  warnings: string[];
}

const [MAX_FEATURES, MAX_VERTICES, MAX_COLUMNS, MAX_WARNINGS] = [300_000, 5_000_000, 1000, 20];
/** Milliseconds of work between turns for the page. */
const SLICE = 40;

export function boundsOf(outlines: readonly Outline[]): Bounds {
  let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { bounds } of outlines) {
    [x0, y0] = [Math.min(x0, bounds[0]), Math.min(y0, bounds[1])];
    [x1, y1] = [Math.max(x1, bounds[2]), Math.max(y1, bounds[3])];
  }
  return [x0, y0, x1, y1];
}

/** Throws unless the files have a shape that can be shown. */
export async function loadFiles(
  files: File[],
  options: ReadFeaturesOptions,
  { signal, onCount }: { signal: AbortSignal; onCount: (features: number) => void },
): Promise<FeatureFile> {
  const { originOf, readFeatures } = await import('tfjs-geo-encodings/browser');
  const [features, outlines, warnings]: [FileFeature[], Outline[], string[]] = [[], [], []];
  const columns = new Set<string>();
  let [vertices, unsaid, since] = [0, 0, performance.now()];
  const onWarning = (message: string): void => {
    if (warnings.length < MAX_WARNINGS) warnings.push(message);
    else unsaid++;
  };
  for await (const feature of readFeatures(files, { ...options, onInvalid: 'warn', onWarning })) {
    const shape = readShape(feature.geometry);
    if (shape) {
      vertices += getNumCoordinates(shape);
      outlines.push({ index: features.length, geometry: mapping(shape), bounds: shape.bounds });
    }
    for (const name of Object.keys(feature.properties)) columns.add(name);
    const count = features.push(feature);
    if (count > MAX_FEATURES || vertices > MAX_VERTICES || columns.size > MAX_COLUMNS)
      throw tooLarge(originOf(feature));
    if (performance.now() - since < SLICE) continue;
    onCount(count);
    await new Promise((resolve) => setTimeout(resolve));
    signal.throwIfAborted();
    since = performance.now();
  }
  signal.throwIfAborted();
  const origins = features.map(originOf);
  if (outlines.length === 0) throw noGeometry(files[0].name, origins);
  if (unsaid > 0) warnings.push(`And ${unsaid.toLocaleString('en')} more.`);

  const names = [...new Set(origins.map(({ file }) => file))];
  const [box, { index }] = [{ bounds: boundsOf(outlines) }, outlines[0]];
  // GeoJSON is in degrees by its standard. Text that suits the pad was likely made for it.
  const isForPad = typeof features[index].geometry === 'string' && fitsPad(box);
  return {
    ...{ files, options, features, origins, outlines, warnings },
    name: names.length > 1 ? `${names[0]} and ${names.length - 1} more` : names[0],
    columns: [...columns],
    isInDegrees: origins[index].lonLat ?? (fitsDegrees(box) && !isForPad),
  };
}

function tooLarge({ file, place }: FeatureOrigin): Error {
  const [features, vertices, columns] = [MAX_FEATURES, MAX_VERTICES, MAX_COLUMNS].map((limit) =>
    limit.toLocaleString('en'),
  );
  const limits = `${features} features, ${vertices} vertices and ${columns} columns`;
  return new Error(`${file}, ${place}: the playground holds up to ${limits}. Use the command line`);
}

function noGeometry(name: string, origins: readonly FeatureOrigin[]): Error {
  const bad = origins.find(({ problem }) => problem !== null);
  return new Error(bad ? `${bad.file}, ${bad.place}: ${bad.problem}` : `${name} holds no geometry`);
}

export function columnOf({ features }: FeatureFile, name: string): unknown[] {
  return features.map(({ properties }) =>
    Object.hasOwn(properties, name) ? properties[name] : null,
  );
}
