// The systems of EPSG and Esri, from lines of fields that `build/generate/registry.ts` writes.
import generated from './generated.cjs';

export interface RegisteredSystem {
  /** As a PROJ string, which may leave out the datum. */
  definition: string;
  isNorthFirst: boolean;
  /** Whether it counts 400 to a circle, as old French systems do. A PROJ string cannot say so. */
  isInGrads: boolean;
}

/** `id` is such as `EPSG:4326` or `ESRI:54009`. */
export function findSystem(id: string): RegisteredSystem | null {
  const table = generated.registry();
  const start = table.indexOf(`\n${id}|`) + 1;
  if (start === 0) return null;
  const [, definition, flags] = table.slice(start, table.indexOf('\n', start)).split('|');
  return { definition, isNorthFirst: flags.includes('N'), isInGrads: flags.includes('G') };
}
