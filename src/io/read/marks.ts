// What `train` and `predict` learn of a feature's file, so that they treat its rows as their commands do.
import { COMMA_DELIMITED, PLACE, SYSTEM } from '../../train/data/cells.js';
import type { DeclaredSystem } from '../../train/data/cells.js';
import type { Crs } from '../crs/crs.js';

export function declaredSystem(crs: Crs | null): DeclaredSystem {
  return {
    crs: crs?.id ?? crs?.definition ?? null,
    lonLat: !crs || crs.kind === 'unknown' ? null : crs.kind === 'geographic',
  };
}

/** The marks are not enumerable, so a feature still prints and compares as plain data. */
export function mark<Feature extends object>(
  feature: Feature,
  { file, place, isCommaDelimited }: { file: string; place: string; isCommaDelimited: boolean },
  system: DeclaredSystem,
): Feature {
  return Object.defineProperties(feature, {
    [PLACE]: { value: `${file}, ${place}` },
    [COMMA_DELIMITED]: { value: isCommaDelimited },
    [SYSTEM]: { value: system },
  });
}
