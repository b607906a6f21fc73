// The two axes of one of PROJ's systems that place a shape on the map.
import { NUMBER, TEXT, proj } from './proj.js';
import type { Handle } from './proj.js';

export interface Axis {
  name: string;
  unit: string;
  /** The unit in metres or radians. */
  size: number;
}

/** Values of PJ_TYPE. */
const [GEOGRAPHIC_2D, GEOGRAPHIC_3D, PROJECTED, COMPOUND, BOUND] = [12, 13, 15, 16, 19];

/** Without any heights. Null for what is no map, such as a geocentric system. */
export function horizontalOf(system: Handle): Handle | null {
  const type = proj().call('get_type', system);
  if (type === COMPOUND) return horizontalOf(proj().make('crs_get_sub_crs', system, 0) as Handle);
  if (![GEOGRAPHIC_2D, GEOGRAPHIC_3D, PROJECTED, BOUND].includes(type)) return null;
  if (type === BOUND && !horizontalOf(unbound(system))) return null;
  return proj().make('crs_demote_to_2D', 0, system);
}

/** Without the shift to WGS 84 that a definition may state, as by `TOWGS84`. */
export function unbound(system: Handle): Handle {
  const isBound = proj().call('get_type', system) === BOUND;
  return isBound ? (proj().make('get_source_crs', system) as Handle) : system;
}

export function axesOf(system: Handle): Axis[] {
  const axes = proj().make('crs_get_coordinate_system', unbound(system)) as Handle;
  return [0, 1].map((i) => {
    const asked = [TEXT, 0, 0, NUMBER, TEXT, 0, 0];
    const found = proj().read('cs_get_axis_info', axes, i, ...asked);
    const [name, size, unit] = found as [string, number, string];
    return { name, size, unit };
  });
}
