import { LimitError, OptionError, show } from '../errors.js';
import type { OnInvalid } from '../geometry/rows.js';
import { LIMITS } from '../limits.js';
import { resolveBatch } from './batch.js';
import { checkFlag, checkList, invalidOption, optional } from './check.js';
import type { PlaneOptions } from './plane.js';

export interface MapOptions {
  /** The property whose value names a feature's group. By default, the type of its geometry does. */
  by?: string | null;
  /** The features are in degrees. */
  lonLat?: boolean;
  /** `'raise'` (the default) throws. `'warn'` and `'ignore'` leave the feature out. */
  onInvalid?: OnInvalid;
}

/** What options ask of a `GeoMap`. */
export interface MapOutline {
  readonly groups: string[];
  readonly by: string | null;
  readonly lonLat: boolean;
  share(): unknown;
}

export interface AroundOptions {
  /** A `GeoMap`. Each of its groups adds a channel. It implies the frame `'local'`. */
  around?: MapOutline | null;
  /** The groups that have channels, in order. By default, the map's. */
  groups?: readonly string[] | null;
  /** The map's `by`, as a config stores it. */
  by?: string | null;
}

/** Both are absent without surroundings, since format 1 does not know them. */
export interface AroundConfig {
  groups?: string[];
  by?: string | null;
}

export const AROUND_KEYS = ['around', 'groups', 'by'];

export function resolveMap(options: MapOptions): Required<MapOptions> {
  const { onInvalid } = resolveBatch(options, ['by', 'lonLat', 'onInvalid']);
  const by = optional(checkName, 'by', options.by);
  return { by, lonLat: checkFlag('lonLat', options.lonLat), onInvalid };
}

/** Gives what a config stores of the surroundings, and the options of the plane that they imply. */
export function resolveAround(options: AroundOptions & PlaneOptions): [AroundConfig, PlaneOptions] {
  const map = optional(checkMap, 'around', options.around);
  const by = optional(checkName, 'by', options.by);
  if (map?.groups.length === 0 && !options.groups) {
    throw new OptionError('INVALID_OPTION', 'The map has no features, and so no groups');
  }
  const groups = optional(checkGroups, 'groups', options.groups ?? map?.groups);
  if (!groups) {
    if (by === null) return [{}, {}];
    throw new OptionError('INVALID_OPTION', 'Option by belongs to a map: new GeoMap(…, { by })');
  }
  if ((options.frame ?? 'local') !== 'local') {
    throw invalidOption('frame', '"local" with surroundings', options.frame);
  }
  return [
    { groups, by: options.by === undefined ? (map?.by ?? null) : by },
    { frame: 'local', lonLat: options.lonLat ?? map?.lonLat },
  ];
}

/** Throws unless a map can stand for the one that a config was made with. */
export function checkFit(map: unknown, config: AroundConfig & { lonLat: boolean }): void {
  const { groups, by, lonLat } = checkMap('around', map);
  const refuse = (message: string): never => {
    throw new OptionError('INVALID_ARGUMENT', message);
  };
  const known = config.groups ?? refuse('This encoding has no surroundings, so it takes no map');
  if (lonLat !== config.lonLat) {
    const kind = (isDegrees: boolean): string => (isDegrees ? 'in degrees (lonLat)' : 'planar');
    refuse(`The map is ${kind(lonLat)}, but the encoding's coordinates are ${kind(config.lonLat)}`);
  }
  if ((by === null) !== (config.by === null)) {
    refuse(`The map is grouped by ${nameBy(by)}, but the encoding by ${nameBy(config.by)}`);
  }
  const unseen = groups.filter((name) => !known.includes(name));
  if (unseen.length > 0) {
    refuse(
      `The map has ${unseen.length > 1 ? 'groups' : 'a group'} that the encoding has no channel ` +
        `for: ${listNames(unseen)}. Its groups are ${listNames(known)}. ` +
        'Leave those features out of the map, or rename them',
    );
  }
}

export function nameGroups({ groups = [], by }: AroundConfig): string {
  return `grouped by ${nameBy(by)} into ${listNames(groups)}`;
}

export function noMap(config: AroundConfig): OptionError {
  const message =
    `This encoding needs a map of its surroundings, ${nameGroups(config)}. ` +
    `A config or a saved model does not hold one: give it with useMap(map)`;
  return new OptionError('INVALID_ARGUMENT', message);
}

function nameBy(by: AroundConfig['by']): string {
  return by ? show(by) : 'type of geometry';
}

function listNames(names: readonly string[]): string {
  return names.map((name) => show(name)).join(', ');
}

function checkName(name: string, value: unknown): string {
  if (typeof value === 'string' && value !== '') return value;
  throw invalidOption(name, 'a name', value);
}

export function checkMap(name: string, value: unknown): MapOutline {
  if (typeof Object(value).share === 'function') return value as MapOutline;
  throw invalidOption(name, 'a GeoMap', value);
}

function checkGroups(name: string, value: unknown): string[] {
  const groups = checkList(name, value, checkName);
  if (groups.length > LIMITS.groups) {
    const message = `An encoding can have ${LIMITS.groups} groups, got ${groups.length}`;
    throw new LimitError('TOO_MANY_GROUPS', message);
  }
  if (new Set(groups).size < groups.length) throw invalidOption(name, 'distinct names', groups);
  return groups;
}
