// Boils the 40 MB of epsg-index down to the table that `src/io/crs/epsg.ts` reads.
import { createHash } from 'node:crypto';
import fs from 'node:fs';

interface Entry {
  code: string;
  kind: string;
  name: string;
  wkt: string | null;
  proj4: string | null;
}

/** CommonJS, so that it can be loaded at first use without waiting. */
const TARGET = 'src/io/crs/epsg.generated.cts';
const PACKAGE = 'node_modules/epsg-index';
/** What concerns the datum or heights, or changes nothing. */
const IDLE =
  / \+(towgs84|nadgrids|geoid\w+|vunits|vto_meter|type)=("[^"]*"|\S+)| \+(no_defs|wktext|units=m|[xy]_0=0|k=1)(?!\S)/g;

const hash = createHash('sha256').update(fs.readFileSync(import.meta.filename));
const stamp = `// ${hash.update(fs.readFileSync(`${PACKAGE}/package.json`)).digest('hex')}\n`;

function table(): string {
  const all: Entry[] = Object.values(JSON.parse(fs.readFileSync(`${PACKAGE}/all.json`, 'utf8')));
  const usable = all.filter(({ proj4 }) => /\+proj=(?!geocent)/.test(proj4 ?? ''));
  const bases = usable.filter(({ kind }) => kind === 'CRS-GEOGCRS');
  const codes = new Map(
    bases.map(({ name, code }) => [name, code]).reverse() as [string, string][],
  );

  const systems = usable.map(({ code, name, wkt, proj4 }) => {
    const flat = wkt?.split(',VERT_CS[')[0] ?? '';
    const base =
      /AUTHORITY\["EPSG","(\d+)"\]\](,PROJECTION|$)/.exec(flat)?.[1] ??
      codes.get(/GEOGCS\["([^"]*)/.exec(flat)?.[1] ?? name.split(/ [/+] /)[0]);
    // This dialect of WKT leaves the axes out unless they point east and north, in that order.
    const isNorthFirst =
      /=(longlat|col_urban)/.test(proj4 ?? '') ||
      (wkt !== null && !flat.includes('AXIS[') && !/=stere |lat_0=-?90 |\+axis/.test(proj4 ?? ''));
    return [code, proj4?.replace(IDLE, ''), base, isNorthFirst ? 'N' : ''].join('|');
  });
  const datums = bases.map(({ code, name, wkt, proj4 }) => {
    // The index gives some rotations in the wrong unit, so only plain translations are taken.
    const shift = /towgs84=(\S+),0,0,0,0 /.exec(proj4 ?? '')?.[1];
    const datum = /DATUM\["([^"]*)/.exec(wkt ?? '')?.[1];
    return [code, name, datum, shift, /nadgrids=[^@]/.test(proj4 ?? '') ? 'G' : ''].join('|');
  });
  const text = (lines: string[]): string => JSON.stringify(`\n${lines.join('\n')}\n`);
  return `export = { systems: ${text(systems)} as string, datums: ${text(datums)} as string };\n`;
}

if (!fs.existsSync(TARGET) || !fs.readFileSync(TARGET, 'utf8').startsWith(stamp)) {
  fs.writeFileSync(TARGET, `${stamp}// prettier-ignore\n${table()}`);
}
