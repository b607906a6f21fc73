// Boils PROJ's database down to the table that `src/io/crs/registry.ts` reads, so that a file can name
// its system without PROJ being started. It runs after `proj.ts`.
import { proj } from '../../src/io/crs/proj.js';
import { axesOf, horizontalOf, isNorthFirst } from '../../src/io/crs/axes.js';
import { writeIfStale } from '../stamp.js';

/** PJ_TYPE_GEOGRAPHIC_CRS, PJ_TYPE_PROJECTED_CRS and PJ_TYPE_COMPOUND_CRS. */
const TYPES = [11, 15, 16];
/** What changes nothing. */
const IDLE = / \+(type=crs|no_defs|wktext|units=m|[xy]_0=0|k=1)(?!\S)/g;

function lineOf(authority: string, code: string): string[] {
  const whole = proj().fromRegistry(authority, code);
  const system = whole && horizontalOf(whole);
  const definition = system && proj().asProjString(system);
  if (!definition) return [];
  const flags = (isNorthFirst(system) ? 'N' : '') + (axesOf(system)[0].unit === 'grad' ? 'G' : '');
  return [`${authority}:${code}|${definition.replace(IDLE, '')}|${flags}`];
}

writeIfStale(
  'src/io/crs/registry.generated.cts',
  [import.meta.filename, 'src/io/crs/proj.generated.cts', 'src/io/crs/axes.ts'],
  () => {
    const lines = ['EPSG', 'ESRI'].flatMap((authority) =>
      TYPES.flatMap((type) => proj().codesOf(authority, type)).flatMap((code) =>
        lineOf(authority, code),
      ),
    );
    return `export = ${JSON.stringify(`\n${lines.join('\n')}\n`)} as string;\n`;
  },
);
