// Boils PROJ's database down to the table that `src/io/crs/registry.ts` reads, so that a file can name
// its system without PROJ being started. It runs after `proj.ts`.
import { axesOf, horizontalOf } from '../../src/io/crs/axes.js';
import { proj } from '../../src/io/crs/proj.js';
import type { Handle } from '../../src/io/crs/proj.js';
import { nameKey } from '../../src/io/crs/registry.js';
import { withDatabase } from '../proj-database.js';
import { writeIfStale } from '../stamp.js';

/** `names` are its own and Esri's for it, with bars between. */
type Entry = Record<'authority' | 'code' | 'type' | 'names', string>;

/** Of those that share a name, the one to prefer comes first. */
const ENTRIES = `
  SELECT auth_name AS authority, code, type, name || coalesce((
    SELECT '|' || group_concat(alt_name, '|') FROM alias_name a
    WHERE (a.table_name, a.auth_name, a.code, a.source) = (c.table_name, c.auth_name, c.code, 'ESRI')
  ), '') AS names
  FROM crs_view c
  WHERE auth_name IN ('EPSG', 'ESRI') AND type IN ('geographic 2D', 'geographic 3D', 'projected', 'compound')
  ORDER BY deprecated, auth_name, code`;
/** What changes nothing. */
const IDLE = / \+(type=crs|no_defs|wktext|units=m|[xy]_0=0|k=1)(?!\S)/g;

/** By the rule that GDAL follows too. */
function isNorthFirst(system: Handle): boolean {
  const usual = proj().make('normalize_for_visualization', system) as Handle;
  return axesOf(system)[0].name !== axesOf(usual)[0].name;
}

/** None for a method that PROJ knows only by name. */
function linesOf({ authority, code, type, names }: Entry): string[] {
  const whole = proj().fromRegistry(authority, String(code));
  const system = whole && horizontalOf(whole);
  const definition = system && proj().asProjString(system);
  if (!definition) return [];
  const flags = (isNorthFirst(system) ? 'N' : '') + (axesOf(system)[0].unit === 'grad' ? 'G' : '');
  const keys = /2D|projected/.test(type) ? new Set(names.split('|').map(nameKey)) : [];
  return [[`${authority}:${code}`, definition.replace(IDLE, ''), flags, ...keys, ''].join('|')];
}

writeIfStale(
  'src/io/crs/registry.generated.cts',
  [import.meta.filename, ...['proj.generated.cts', 'axes.ts', 'registry.ts'].map((file) => `src/io/crs/${file}`)],
  () => {
    let entries: Entry[] = [];
    withDatabase((database) => (entries = database.all(ENTRIES) as Entry[]));
    return `export = ${JSON.stringify(`\n${entries.flatMap(linesOf).join('\n')}\n`)} as string;\n`;
  },
);
