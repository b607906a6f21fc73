import { OptionError, messageOf, show } from '../errors.js';
import { checkChoice, checkKeys } from './check.js';

/**
 * The newest version of stored encoder and layer configs, and of the samples that those layers read.
 * A config has the oldest version that can hold it, so that earlier releases open all that they can.
 */
export const FORMAT_VERSION = 3;

/** What every stored config holds beside its options. */
export interface Stored<Type extends string> {
  type: Type;
  formatVersion: number;
}

/** Checks the keys of options, which may also be a stored config of the given type. */
export function checkOptions(options: object, type: string, known: readonly string[]): void {
  const stored = Object(options) as Partial<Stored<string>>;
  const isStored = stored.formatVersion !== undefined;
  // A newer format may have keys that are unknown here, and its version says more than they do.
  if (isStored) checkVersion(stored.formatVersion);
  if (isStored) checkChoice('type', stored.type, [type]);
  checkKeys(options, isStored ? [...known, 'type', 'formatVersion'] : known);
}

export function checkVersion(version: unknown): void {
  if (version === 1 || version === 2 || version === FORMAT_VERSION) return;
  const isNewer = typeof version === 'number' && version > FORMAT_VERSION;
  const advice = isNewer ? '. Upgrade tfjs-geo-encodings to open it' : '';
  const message = `Expected a config with formatVersion 1, 2 or ${FORMAT_VERSION}, got ${show(version)}`;
  throw new OptionError('UNSUPPORTED_VERSION', message + advice);
}

/** Takes a stored config as an object or as JSON text. */
export function parseConfig<Config>(json: Config | string): Config {
  let config: unknown = json;
  try {
    if (typeof json === 'string') config = JSON.parse(json.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new OptionError('INVALID_ARGUMENT', `The config is not JSON: ${messageOf(error)}`);
  }
  checkVersion(Object(config).formatVersion);
  return config as Config;
}
