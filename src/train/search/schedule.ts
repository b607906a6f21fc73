// How a candidate is trained, and for how long. The number of steps depends on the data and not on the
// clock, so that a seed gives the same model on any machine. Work is in about a second of one core.
import { coreEncoderOf } from '../../encoders/core/config.js';
import { LAYERS, sizesOf } from '../network/architecture.js';
import type { Architecture } from '../network/architecture.js';
import type { Schedule } from '../network/fit.js';
import { isAdapted } from './candidate.js';
import type { Candidate } from './candidate.js';

export type Stage = 'trial' | 'baseline' | 'final';

/** What one network may take. */
export interface Allowance {
  stage: Stage;
  rows: number;
  work: number;
  effort: number;
  /** In place of the rest. */
  epochs: number | null;
}

/** What an encoded row is like on average. */
export interface RowCost {
  samples: number;
  active: number;
}

export function architectureOf(
  candidate: Candidate,
  extras: number,
  outputs: number,
): Architecture {
  const { grid, network, place } = candidate;
  const encoder = grid && coreEncoderOf(grid);
  const layers =
    network === 'linear' ? { convolutions: [], isPooled: false, widths: [] } : LAYERS[network];
  const isSmooth = network === 'dense' && (place || !grid);
  return {
    grid: encoder && [encoder.ny, encoder.nx, encoder.size / (encoder.nx * encoder.ny)],
    isSparse: isAdapted(grid),
    ...layers,
    ...(isSmooth && { widths: [128, 128] }),
    activation: isSmooth ? 'swish' : 'relu',
    extras,
    outputs,
  };
}

/** However large the data, the final training makes this many passes, at an effort of 1. */
const LEAST_EPOCHS = 3;

export function scheduleOf(
  candidate: Candidate,
  architecture: Architecture,
  cost: RowCost,
  { stage, rows, work, effort, epochs }: Allowance,
): Schedule {
  const isShape = candidate.grid !== null && !candidate.place;
  const batch = Math.min(rows, rows < 1000 ? 32 : isShape || rows < 4000 ? 64 : 128);
  const perEpoch = rows / batch;
  // Shapes are changed at random, so a network learns from them for longer. Neighbours give it a head start.
  const passes = isShape ? (stage === 'final' ? 150 : 30) : candidate.neighbours ? 25 : 80;
  const wanted = Math.max(passes * perEpoch, isShape && stage === 'final' ? 1000 : 200);
  const affordable = work / workOfStep(candidate, architecture, cost, batch);
  const least = stage === 'final' ? Math.max(50, LEAST_EPOCHS * perEpoch) : 50;
  const usual = Math.min(wanted, Math.max(affordable, least));
  // A step costs so little that the least effort need not leave a network untrained.
  const fewest = Math.min(usual, 2000 * effort, 150);
  const steps = Math.ceil(epochs ? epochs * perEpoch : Math.max(effort * usual, fewest));
  // The best of many looks at few rows is partly luck, which would sway the search.
  const checks = stage === 'final' && (isShape || rows >= 1000) ? 20 : isShape ? 2 : 4;
  return {
    steps,
    batch,
    rate: candidate.network === 'linear' ? 0.03 : isShape ? 0.003 : 0.004,
    dropout: 0.1,
    decay: isShape ? 0 : 0.1,
    checks: Math.min(checks, Math.ceil(steps / 10)),
  };
}

/** The most trees for a table of so many values. They mostly stop sooner. */
export function treesFor(
  values: number,
  outputs: number,
  { work, effort }: Pick<Allowance, 'work' | 'effort'>,
): number {
  const affordable = work / (2e-4 + 2e-9 * values * (1 + outputs));
  return Math.ceil(effort * Math.max(60, Math.min(400, affordable)));
}

function workOfStep(
  { augment }: Candidate,
  architecture: Architecture,
  { samples, active }: RowCost,
  batch: number,
): number {
  const size = architecture.grid?.reduce((a, b) => a * b) ?? 0;
  let [weights, products, values] = [0, 0, 0];
  sizesOf(architecture).forEach(({ inputs, units, places }, i) => {
    const skipped = i === 0 && architecture.isSparse ? size - 2 * active : 0;
    weights += inputs * units;
    // The first layer passes no gradient back.
    products += (i === 0 ? 2 : 3) * places * (inputs - skipped) * units;
    values += places * units;
  });
  const encoding = augment ? 1e-8 * size + 1e-7 * samples : 5e-10 * size;
  return (
    1.2e-9 * weights +
    batch * (1e-6 + 5e-11 * products + 2e-9 * values + encoding + 2e-8 * architecture.outputs)
  );
}
