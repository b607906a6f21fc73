// The ways that PROJ knows from one system to another.
import type { Point, Region } from '../../geometry/region.js';
import { NUMBER, TEXT, proj } from './proj.js';
import type { Handle } from './proj.js';

/** It takes and gives coordinates in the order of its systems' axes. */
export interface Operation {
  handle: Handle;
  /** In metres, as the registry states it. Null if it states none. */
  accuracy: number | null;
  /** Whether it only takes two datums to coincide, for want of anything better. */
  isBallpark: boolean;
  /** The files that it needs. This package has none. */
  grids: string[];
  /** Where it is meant to be used, in degrees. A west greater than the east crosses the antimeridian. */
  area: Region;
}

const WORLD: Region = [-180, -90, 180, 90];
/** Values of PROJ_GRID_AVAILABILITY_USE, and one of PROJ_SPATIAL_CRITERION. */
const [DISCARD_IF_MISSING, IGNORE_AVAILABILITY, PARTIAL_INTERSECTION] = [1, 2, 1];

/** Best first, found with the settings of `proj_create_crs_to_crs`, and so of pyproj and GDAL. */
export class Operations {
  readonly all: Operation[];
  private readonly list: Handle | null;

  constructor(from: Handle, to: Handle, { withGrids = false }: { withGrids?: boolean } = {}) {
    const { context } = proj();
    const search = proj().call('create_operation_factory_context', context, 0);
    const set = (name: string, value: number): number =>
      proj().call(`operation_factory_context_set_${name}`, context, search, value);
    set('spatial_criterion', PARTIAL_INTERSECTION);
    set('grid_availability_use', withGrids ? IGNORE_AVAILABILITY : DISCARD_IF_MISSING);
    const found = proj().call('create_operations', context, from, to, search);
    proj().call('operation_factory_context_destroy', search);
    const list = (this.list = proj().own(found, 'list_destroy'));
    this.all = Array.from({ length: list ? proj().call('list_get_count', list) : 0 }, (_, i) =>
      describe(proj().make('list_get', list as Handle, i) as Handle),
    );
    if ([from, to].some(isEquirectangular)) this.all.forEach(putOnSphere);
  }

  /** The most accurate whose area holds the point, or else the first. */
  at(point: Point): Operation {
    const { all, list } = this;
    return (all.length > 1 && all[proj().suggest(list as Handle, point)]) || all[0];
  }
}

export function covers(
  { area: [west, south, east, north] }: Operation,
  [lon, lat]: Point,
): boolean {
  const width = east - west + (east < west ? 360 : 0);
  return lat >= south && lat <= north && (lon - west + 720) % 360 <= width;
}

function hasMethod(system: Handle, method: string): boolean {
  return proj().asProjString(system)?.startsWith(`+proj=${method} `) ?? false;
}

export function isEquirectangular(system: Handle): boolean {
  return hasMethod(system, 'eqc');
}

export function isAdamsSquare(system: Handle): boolean {
  return hasMethod(system, 'spilhaus');
}

/** Esri, and PROJ before 9.8, take that projection on a sphere of the equator's radius. So do most files. */
function putOnSphere(operation: Operation): void {
  const steps = proj()
    .asProjString(operation.handle)
    ?.replace(/\+proj=eqc(?: (?!\+step)\S+)*/g, (step) =>
      step.includes('+R') ? step : `${step.replace(/ \+(rf|f|b)=\S+/g, '')} +f=0`,
    );
  operation.handle = (steps && proj().make('create', steps)) || operation.handle;
}

function describe(handle: Handle): Operation {
  const ask = (name: string): number =>
    proj().call(`coordoperation_${name}`, proj().context, handle);
  const accuracy = ask('get_accuracy');
  const area = proj().read<Region>('get_area_of_use', handle, NUMBER, NUMBER, NUMBER, NUMBER, 0);
  const grids = Array.from({ length: ask('get_grid_used_count') }, (_, i) =>
    String(proj().read('coordoperation_get_grid_used', handle, i, TEXT, 0, 0, 0, 0, 0, 0)),
  );
  return {
    handle,
    accuracy: accuracy < 0 ? null : accuracy,
    isBallpark: ask('has_ballpark_transformation') === 1,
    // The null grid is built in, and shifts nothing.
    grids: grids.filter((name) => !/^@?null$/.test(name)),
    // An unknown area is given as -1000.
    area: area && area[0] >= -180 ? area : WORLD,
  };
}
