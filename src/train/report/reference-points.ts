import { extent, groups } from 'd3-array';
import { interpolateViridis } from 'd3-scale-chromatic';
import type { EncoderConfig } from '../../encoders/core/config.js';
import { regionAround } from '../../geometry/region.js';
import { smallestScale } from '../../options/mpp.js';
import { takesDegrees } from '../../options/sphere.js';
import { describeLength } from '../../plot/words.js';
import { counted } from '../../words.js';
import { markup } from './html.js';
import type { Html } from './html.js';
import { drawKeys } from './legend.js';
import { ReportMap, paintDots } from './map.js';

const SIZES = 6;
/** Diameters in the map's pixels, of which about this many make one of the page's. */
const [SMALLEST, LARGEST, TO_PAGE] = [5, 36, 1.7];

/** Null for an even grid. */
export function drawReferencePoints(grid: EncoderConfig): Html | null {
  if (grid.type !== 'mpp' || !grid.referencePoints) return null;
  const { referencePoints: points, scaleFactors } = grid;
  const channels = (scaleFactors?.length ?? 0) / points.length;
  const scales = points.map(
    (_, i) => smallestScale(grid.scale) * (scaleFactors?.[i * channels] ?? 1),
  );
  const [least, most] = extent(scales) as [number, number];
  const sizeOf = (i: number): number =>
    Math.round(((SIZES - 1) * Math.log(scales[i] / least)) / (Math.log(most / least) || 1));
  const lonLat = takesDegrees(grid);
  const map = new ReportMap(regionAround(points, lonLat, least), lonLat);
  const levels = groups(points.keys(), sizeOf)
    .sort(([a], [b]) => b - a)
    .map(([size, members]) => {
      const share = size / (SIZES - 1);
      const scale = Number((least * (most / least) ** share).toPrecision(2));
      return {
        pixels: members.map((i) => map.locate(points[i])),
        colour: interpolateViridis(0.25 + 0.7 * share),
        diameter: LARGEST * Math.min(LARGEST / SMALLEST, most / least) ** (share - 1),
        text: describeLength(scale, grid),
      };
    });
  const marks = levels.map(({ pixels, colour, diameter }) =>
    paintDots(pixels, { stroke: colour, 'stroke-width': diameter }),
  );
  const keys = levels.map((level) => ({ ...level, size: Math.round(level.diameter / TO_PAGE) }));
  return markup`<h2>Reference points</h2>
<p>The model measures a row's nearness to ${counted(points.length, 'point')} that follow the training rows. A larger dot has a larger scale, the distance at which nearness falls to 1/e.</p>
${map.draw('A map of the reference points', marks.join(''))}${drawKeys(keys)}`;
}
