import { extent } from 'd3-array';
import { counted } from '../../words.js';
import type { Choice, Findings } from '../result.js';
import { metricOf } from '../summary.js';
import { markup } from './html.js';
import type { Html } from './html.js';
import { percent, shortened } from './text.js';

const MOST_BARS = 20;

export function drawImportance(findings: Findings): Html | null {
  const inputs = findings.importance.filter(({ loss }) => Number.isFinite(loss));
  if (inputs.length === 0) return null;
  const shown = inputs.filter(({ column }, i) => i < MOST_BARS || column === null);
  const [low, high] = extent([0, ...shown.map(({ loss }) => loss)]) as [number, number];
  const share = (length: number): string => percent(length / (high - low || 1));
  const bars = shown.map(({ column, loss }) => {
    const name =
      column === null ? markup`<em>${geometryName(findings.choice)}</em>` : shortened(column);
    const style = `margin-left:${share(Math.min(0, loss) - low)};width:${share(Math.abs(loss))}`;
    return markup`<span>${name}</span><div><i class="${loss < 0 && 'negative'}" style="${style}"></i></div><span>${loss.toFixed(3)}</span>`;
  });
  const rest = inputs.length - shown.length;
  return markup`<h2>What matters</h2>
<p>Permutation importance: the ${metricOf(findings)} that is lost when an input is taken from another row. The geometry counts as one input.${rest > 0 && ` Not shown: ${counted(rest, 'column')} of less importance.`}</p>
<div class="bars">${bars}</div>`;
}

/** What the model takes from the geometry. */
function geometryName({ grid, neighbours }: Choice): string {
  if (grid.groups) return 'shape and surroundings';
  if (grid.frame === 'region') return 'place';
  return neighbours ? 'shape and place' : 'shape';
}
