// Which model of the Earth a system rests on, and how far that is from WGS 84.
import { parse } from './projection.js';
import type { Projection } from './projection.js';
import { WGS84 } from './crs.js';
import type { Crs } from './crs.js';
import { datumKey, findDatum } from './epsg.js';

export interface Datum {
  /** Equal for equal datums. */
  key: string;
  name: string;
  /** The three or seven numbers of its Helmert shift to WGS 84. Empty for none, null if unknown. */
  shift: number[] | null;
  /** Whether the registry has it. */
  isKnown: boolean;
  needsGrid: boolean;
}

const EARTH: Datum = { key: '4326', name: 'WGS 84', shift: [], isKnown: true, needsGrid: false };
/** WGS 84 itself is uncertain by about this many metres. */
const NEGLIGIBLE = 3;

export function datumOf(crs: Crs, { a, b, datum_params: own }: Projection): Datum {
  const names = crs.datum ?? [];
  const known = names.includes(4326) ? undefined : names.map(findDatum).find(Boolean);
  if (names.includes(4326) || known?.code === WGS84.datum?.[0]) return EARTH;
  const listed = known && parse(`+proj=longlat +datum=EPSG_${known.code}`).datum_params;
  const isStated = /towgs84/i.test(crs.definition ?? '');
  const numbers = (isStated ? own : (listed ?? (known?.shift || undefined)?.split(',')))?.map(
    Number,
  );
  // GRS 80 and WGS 84 differ by 0.1 mm.
  const isModern = Math.abs(a - 6378137) + Math.abs(b - 6356752.314) < 0.01;
  const isNear = isModern && !numbers?.some((value) => Math.abs(value) > NEGLIGIBLE);
  return {
    key: String(known?.code ?? [datumKey(String(names[0])), a.toFixed(2), b.toFixed(2), numbers]),
    name: known?.name ?? (typeof names[0] === 'string' ? names[0] : crs.name),
    shift: isNear ? [] : (numbers ?? null),
    isKnown: known !== undefined,
    needsGrid: known?.needsGrid ?? false,
  };
}

/** Gives two projections the datums that make proj4 shift between them. */
export function attachDatums(pairs: [Projection, Datum][]): void {
  for (const [projection, { shift }] of pairs) {
    const { a, b } = projection;
    const earth = shift?.length ? `+a=${a} +b=${b} +towgs84=${shift}` : '+datum=WGS84';
    const { datum, datumCode } = parse(`+proj=longlat ${earth}`);
    Object.assign(projection, { datum, datumCode });
  }
}

export function isWgs84(datum: Datum): boolean {
  return datum === EARTH;
}
