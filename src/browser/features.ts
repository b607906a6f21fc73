import { OptionError, show } from '../errors.js';
import { CrsAgreement } from '../io/read/crs-agreement.js';
import { systemOfCode } from '../io/read/crs-option.js';
import { placeFeatures } from '../io/read/features.js';
import type { FileFeature, ReadFeaturesOptions } from '../io/read/features.js';
import type { Reading } from '../io/rows/options.js';
import { COMMA_DELIMITED, PLACE, SYSTEM } from '../train/data/cells.js';
import type { DeclaredSystem } from '../train/data/cells.js';
import { toBlobs } from './blobs.js';
import type { FileData } from './blobs.js';
import { BlobInput } from './input.js';

/** Where a feature came from, and what its file says of its coordinates. */
export interface FeatureOrigin extends DeclaredSystem {
  file: string;
  /** As in messages, such as `line 12`. */
  place: string;
  /** Why its geometry is invalid, and so null. */
  problem: string | null;
}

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
  const rows = placeFeatures(inputs, { find: async (input) => input, withTarget }, options);
  return {
    async *[Symbol.asyncIterator](): AsyncGenerator<FileFeature> {
      const systems = new CrsAgreement(options.onWarning ?? console.warn);
      for await (const { feature, file, place, problem, crs, isCommaDelimited } of rows) {
        systems.add(crs, file, place);
        const system: DeclaredSystem = {
          crs: crs?.id ?? crs?.definition ?? null,
          lonLat: !crs || crs.kind === 'unknown' ? null : crs.kind === 'geographic',
        };
        ORIGINS.set(feature, { file, place, problem, ...system });
        // With these, `train` and `predict` treat the rows as their commands do.
        yield Object.defineProperties(feature, {
          [PLACE]: { value: `${file}, ${place}` },
          [COMMA_DELIMITED]: { value: isCommaDelimited },
          [SYSTEM]: { value: system },
        });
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

async function withTarget(reading: Reading): Promise<Reading> {
  if (reading.crs === null) return reading;
  const target = systemOfCode(reading.crs);
  if (target) return { ...reading, target };
  const message = `Option crs must be a known code such as EPSG:32633, got ${show(reading.crs)}`;
  throw new OptionError('INVALID_OPTION', message);
}
