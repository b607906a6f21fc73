import { resolveBatch } from '../options/batch.js';
import type { EncodeOptions } from '../options/batch.js';
import { checkChoice, checkCount, invalidOption, optional } from '../options/check.js';
import { checkCallback, checkColumns, checkText } from '../io/rows/options.js';
import { OUTPUT_FORMATS } from '../io/output/format.js';
import type { OutputFormat } from '../io/output/format.js';
import { outputFormatOf } from '../io/write/output.js';
import type { Backend } from './backend.js';
import { checkMapSource } from './load-map.js';
import type { MapSource } from './load-map.js';

export interface Progress {
  /** `'measuring'` is the first pass that finds the region. */
  phase: 'measuring' | 'encoding';
  rows: number;
  /** The share of the input read, from 0 to 1, or NaN for a pipe. */
  share: number;
}

/** An invalid row, the region that was taken from the data, or a doubt about the data or the grid. */
export type WarningKind = 'row' | 'region' | 'data';

export interface WriteOptions extends EncodeOptions {
  /** The format, in place of the one that the output's name says. Standard output gets NDJSON. */
  to?: OutputFormat | null;
  /** Columns to carry through, or `['*']` for all. `'id'` also finds a Feature's own id. */
  keep?: readonly string[] | null;
  /** The file of a map, each of whose groups adds a channel. */
  around?: string | MapSource | null;
  /** The layer to take from a saved model that has several. */
  encoderLayer?: string | null;
  /** One more path for the encoder's config. A pipe has no file beside it. */
  saveEncoder?: string | null;
  /** A tfjs backend to run the layer on, in one thread. `'auto'` is faster: it needs no tensors. */
  backend?: Backend;
  /** Takes the place of `console.warn`. */
  onWarning?: (message: string, kind: WarningKind) => void;
  onProgress?: (progress: Progress) => void;
}

export type Writing = Required<WriteOptions> & {
  to: OutputFormat;
  keep: readonly string[];
  around: MapSource | null;
  workers: number | null;
};

export const WRITE_KEYS = [
  'to',
  'keep',
  'onInvalid',
  'around',
  'encoderLayer',
  'saveEncoder',
  'backend',
  'onWarning',
  'onProgress',
];
const MAX_WORKERS = 256;

export function resolveWriting(
  output: string,
  options: WriteOptions & { workers?: number | null },
  known: string[],
): Writing {
  const { onInvalid } = resolveBatch(options, known);
  const backend = checkChoice('backend', options.backend, ['auto', 'cpu', 'wasm', 'tensorflow']);
  const workers = optional(checkCount, 'workers', options.workers);
  if ((workers ?? 1) > MAX_WORKERS)
    throw invalidOption('workers', `at most ${MAX_WORKERS}`, workers);
  if ((workers ?? 1) > 1 && backend !== 'auto')
    throw invalidOption('workers', `1 with backend ${backend}`, workers);
  checkText('output', output);
  return {
    to: options.to ? checkChoice('to', options.to, OUTPUT_FORMATS) : outputFormatOf(output),
    keep: checkColumns(options.keep ?? []),
    onInvalid,
    around: optional(checkMapSource, 'around', options.around),
    encoderLayer: optional(checkText, 'encoderLayer', options.encoderLayer),
    saveEncoder: optional(checkText, 'saveEncoder', options.saveEncoder),
    backend,
    workers: backend === 'auto' ? workers : 1,
    onWarning: checkCallback('onWarning', options.onWarning, (message) => console.warn(message)),
    onProgress: checkCallback('onProgress', options.onProgress, () => {}),
  };
}
