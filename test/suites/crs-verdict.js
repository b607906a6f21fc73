// Holds one system, as `test/oracle/crs.py` describes it, against what the package makes of it.
import { WGS84, crsOfJson } from '../../dist/io/crs/crs.js';
import { projJsonOf } from '../../dist/io/crs/definitions.js';
import { reprojection } from '../../dist/io/crs/reproject.js';

const METRES_IN_DEGREE = 111_320;

function metresBetween([lon, lat], [x, y]) {
  const east = (((x - lon + 540) % 360) - 180) * Math.cos((lat * Math.PI) / 180);
  return METRES_IN_DEGREE * Math.hypot(east, y - lat);
}

/**
 * `exact` is within a metre and silent. `warned` is within the doubt that it states, which is no less
 * than PROJ's. `shifted` is a change of datum that only the package's newer registry has. Any verdict
 * but these and `refused` is a fault, in words.
 */
export function verdictOn({ points }, crs) {
  let apply;
  try {
    apply = reprojection(crs, WGS84, 'file');
  } catch (error) {
    if (error.code !== 'CRS_MISMATCH') throw error;
    return /ogr2ogr -t_srs EPSG:4326/.test(error.message) ? 'refused' : error.message;
  }
  const verdicts = points.map(({ own, back, accuracy }) => {
    let result;
    try {
      result = apply({ type: 'Point', coordinates: own });
    } catch (error) {
      return error.message;
    }
    const error = metresBetween(result.geometry.coordinates, back);
    const doubt = Number(/about (\d+) m off/.exec(result.doubt)?.[1] ?? 1);
    if (error > doubt && accuracy < 0 && error < 2000) return 'shifted';
    if (error > doubt) return `${error.toFixed(1)} m off, with a doubt of ${doubt} m`;
    // EPSG has given 999 for an unknown accuracy, and editions differ by a step of 1 m on some routes.
    if (accuracy > doubt + (result.doubt ? 1 : 0) && accuracy !== 999 && error < 1e-3)
      return `a doubt of ${doubt} m, where PROJ has ${accuracy}`;
    return result.doubt ? 'warned' : 'exact';
  });
  const rank = (verdict) => ['shifted', 'warned', 'exact'].indexOf(verdict);
  return verdicts.sort((a, b) => rank(a) - rank(b))[0];
}

/** By the system's code, and by its `.prj` file if Esri's dialect can state it. */
export async function verdictsOn(system) {
  const byCode = verdictOn(system, crsOfJson(system.id));
  if (!system.prj) return { byCode };
  const crs = crsOfJson(system.prj);
  // A file that is taken for the registry's entry is moved as that is.
  const { authority, code } = Object((await projJsonOf(crs))?.id);
  const isEntry = `${authority}:${code}` === system.id;
  return { byCode, byPrj: isEntry ? byCode : verdictOn(system, crs) };
}
