// How far a change of datum can be trusted, in words for the user.
import type { Point } from '../../geometry/region.js';
import { Operations, covers } from './operations.js';
import type { Operation } from './operations.js';
import { proj } from './proj.js';
import { hasRadii } from './projection.js';
import type { Datum, Projection } from './projection.js';

export interface Doubt {
  /** How far off shapes can be. */
  metres: number;
  message: string;
}

/** In metres. A doubt up to this is not spoken of. */
const NEGLIGIBLE = 1;
/** In metres: datums of the satellite age, a formula that states no accuracy, and older datums. */
const [MODERN, FORMULA, OLD] = [2, 20, 2000];
const MAX_SHIFT = 10_000;
const METRES_IN_DEGREE = 111_700;

export class DatumChange {
  private readonly name: string;
  /** The operations that do shift, and that can be run here. */
  private readonly shifts: Operation[];
  private gridded?: Operation[];
  /** By whole degrees of longitude and latitude. */
  private readonly spreads = new Map<string, number>();
  private readonly doubts = new Map<string, Doubt>();

  constructor(
    private readonly from: Projection,
    private readonly to: Projection,
    private readonly operations: Operations,
    /** The command that makes the change with GDAL. */
    private readonly viaGdal: string,
  ) {
    this.name = `the change of datum from ${from.datum.name} to ${to.datum.name}`;
    this.shifts = operations.all.filter(({ isBallpark, grids }) => !isBallpark && !grids.length);
  }

  /** Why it cannot be made at all, or null. */
  get obstacle(): string | null {
    const [a, b] = [this.from.datum, this.to.datum];
    const isRunnable = this.operations.all.some(({ grids }) => grids.length === 0);
    if (this.shifts.length > 0 || (isRunnable && isModern(a) && isModern(b))) return null;
    const [best] = this.withGrids();
    if (best) return `${this.name} needs ${gridsOf(best)}, which this package lacks. ${this.advice(best)}`;
    if (isRunnable && (hasRadii(a, b.radii) || isSphere(a) || isSphere(b))) return null;
    return `PROJ does not know ${this.name}, and leaving it out can put shapes hundreds of metres off. To leave it out: ${this.viaGdal}`;
  }

  /** For the operation that was used at a point of the source, which is `place` in degrees. */
  doubtAt(used: Operation, point: Point, place: Point): Doubt | null {
    const isMeant = !used.isBallpark && covers(used, place);
    let metres: number;
    let verdict: string;
    if (isMeant && used.accuracy !== null) {
      if (used.accuracy <= NEGLIGIBLE) return null;
      metres = Math.ceil(used.accuracy);
      verdict = 'has no more exact formula';
    } else if (isMeant) {
      if (isModern(this.from.datum) && isModern(this.to.datum) && this.spread(used, point, place) < NEGLIGIBLE) return null;
      metres = FORMULA;
      verdict = 'is made by a formula of no stated accuracy';
    } else if (this.shifts.length > 0) {
      const worst = Math.max(...this.shifts.map(({ accuracy }) => accuracy ?? FORMULA));
      metres = roundUp(this.spread(used, point, place) + worst);
      if (metres <= NEGLIGIBLE) return null;
      verdict = `has no formula for where some shapes lie, and ${used.isBallpark ? 'is left out there' : "another area's is used"}`;
    } else {
      metres = isModern(this.from.datum) && isModern(this.to.datum) ? MODERN : OLD;
      verdict = 'has no known formula, and is left out';
    }
    const better = this.withGrids().find((each) => covers(each, place) && (each.accuracy ?? 0) < metres);
    const key = `${metres} ${verdict} ${better?.grids}`;
    if (!this.doubts.has(key)) {
      const advice = better ? ` It is more exact with ${gridsOf(better)}. ${this.advice(better)}` : '';
      const message = `${this.name} ${verdict}, so shapes can be about ${metres} m off.${advice}`;
      this.doubts.set(key, { metres, message });
    }
    return this.doubts.get(key) as Doubt;
  }

  /** In metres: how far from the result those of the other formulas lie, and that of no shift. */
  private spread(used: Operation, point: Point, place: Point): number {
    const key = `${this.operations.all.indexOf(used)} ${place.map(Math.round)}`;
    if (!this.spreads.has(key)) {
      const { from, to } = this;
      const placeBy = ({ handle }: Operation): Point =>
        to.toDegrees(to.reorder(proj().transform(handle, 1, from.reorder(point))));
      const result = placeBy(used);
      const gaps = [place, ...this.shifts.map(placeBy)].map((other) => metresBetween(result, other));
      this.spreads.set(key, Math.max(0, ...gaps.filter(Number.isFinite)));
    }
    return this.spreads.get(key) as number;
  }

  /** Those whose grids PROJ publishes come first. */
  private withGrids(): Operation[] {
    return (this.gridded ??= new Operations(this.from.handle, this.to.handle, { withGrids: true }).all
      .filter(({ grids, isBallpark }) => grids.length > 0 && !isBallpark)
      .sort((a, b) => Number(isPublished(b)) - Number(isPublished(a))));
  }

  private advice(operation: Operation): string {
    const source = isPublished(operation) ? ', which projsync fetches' : '';
    return `With that installed${source}, convert it first: ${this.viaGdal}`;
  }
}

/** Whether two places, on two datums, are further apart than any change of datum would put them. */
export function isImplausible(before: Point, after: Point): boolean {
  return metresBetween(before, after) > MAX_SHIFT;
}

/** For places in degrees that are near each other. NaN if one is infinite. */
function metresBetween([lon, lat]: Point, [x, y]: Point): number {
  const east = (((x - lon + 540) % 360) - 180) * Math.cos((Math.max(Math.abs(lat), Math.abs(y)) * Math.PI) / 180);
  return Number.isFinite(east) ? METRES_IN_DEGREE * Math.hypot(east, y - lat) : NaN;
}

/** PROJ has turned all the grids that it may hand out into GeoTIFF or JSON. */
function isPublished({ grids }: Operation): boolean {
  return grids.every((name) => /\.(tif|json)$/.test(name));
}

function gridsOf({ grids }: Operation): string {
  return `the grid ${grids.join(' and ')}`;
}

/** GRS 80 and WGS 84 differ by 0.1 mm. */
function isModern(datum: Datum): boolean {
  return hasRadii(datum, [6_378_137, 6_356_752.314]);
}

/** Maps on a sphere, such as those of MODIS, mostly take their degrees from WGS 84 unchanged. */
function isSphere({ radii }: Datum): boolean {
  return radii[0] === radii[1];
}

/** To one figure, so that many shapes share a message. */
function roundUp(metres: number): number {
  const step = 10 ** Math.max(0, Math.floor(Math.log10(metres)));
  return Math.ceil(metres / step) * step;
}
