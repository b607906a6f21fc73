import { FileError, OptionError, show } from '../errors.js';
import type { Crs } from '../io/crs/crs.js';
import { placeFeatures } from '../io/read/features.js';
import type { FileFeature, ReadFeaturesOptions as NodeOptions } from '../io/read/features.js';
import { declaredSystem, mark } from '../io/read/marks.js';
import { keepsAll } from '../io/rows/all-columns.js';
import type { DeclaredSystem } from '../train/data/cells.js';
import { toBlobs } from './blobs.js';
import type { FileData } from './blobs.js';
import { BlobInput } from './input.js';

/** Reprojection takes megabytes of code and tables, which a page is spared. */
export type ReadFeaturesOptions = Omit<NodeOptions, 'crs'>;

/** Where a feature came from, and what its file says of its coordinates. */
export interface FeatureOrigin extends DeclaredSystem {
  file: string;
  /** As in messages, such as `line 12`. */
  place: string;
  /** Why its geometry is invalid, and so null. */
  problem: string | null;
}

const REPROJECT = 'A browser reprojects nothing, so do that first, as with ogr2ogr -t_srs';
const ORIGINS = new WeakMap<object, FeatureOrigin>();

/**
 * Streams the features of one or more files, with the command line's readers and messages. Give
 * the parts of a Shapefile together. Each loop over the result reads the files anew.
 */
export function readFeatures(
  files: FileData | Iterable<FileData>,
  options: ReadFeaturesOptions = {},
): AsyncIterable<FileFeature> {
  const inputs = BlobInput.of(toBlobs(files));
  if (Object(options).crs != null)
    throw new OptionError('INVALID_OPTION', `Option crs is for Node. ${REPROJECT}`);
  const rows = placeFeatures(
    inputs,
    { find: async (input) => input, withTarget: async (reading) => reading },
    keepsAll(options?.keep) ? { ...options, keep: null } : options,
  );
  return {
    async *[Symbol.asyncIterator](): AsyncGenerator<FileFeature> {
      const check = systemCheck(options.onWarning ?? console.warn);
      for await (const row of rows) {
        const { feature, file, place, problem, crs } = row;
        if (crs) check(crs, file, place);
        const system = declaredSystem(crs);
        ORIGINS.set(feature, { file, place, problem, ...system });
        yield mark(feature, row, system);
      }
    },
  };
}

/** For a feature that this entry's `readFeatures` gave. */
export function originOf(feature: FileFeature): FeatureOrigin {
  const origin = ORIGINS.get(feature);
  if (origin) return origin;
  const message = `Expected a feature from readFeatures of tfjs-geo-encodings/browser, got ${show(feature)}`;
  throw new OptionError('INVALID_ARGUMENT', message);
}

/**
 * Holds each declared system against the first. Without PROJ, all that can be told is whether their
 * codes or definitions are the same. Two systems of degrees differ little, and so pass with a warning.
 */
function systemCheck(
  warn: (message: string) => void,
): (crs: Crs, file: string, place: string) => void {
  const seen = new Set<string>();
  let first: { crs: Crs; file: string } | undefined;
  return (crs, file, place) => {
    const key = crs.id ?? crs.definition ?? crs.name;
    if (seen.has(key)) return;
    seen.add(key);
    if (!first) return void (first = { crs, file });
    const contrast = `it is in ${crs.name}, but ${first.file} starts in ${first.crs.name}`;
    if (crs.kind !== 'geographic' || first.crs.kind !== 'geographic')
      throw new FileError('CRS_MISMATCH', file, `${contrast}. ${REPROJECT}`, place);
    warn(`${file}: ${contrast}. Both are in degrees, so they are taken to be the same.`);
  };
}
