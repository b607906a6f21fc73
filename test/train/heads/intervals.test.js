import assert from 'node:assert/strict';
import { mean } from 'd3-array';
import { fitIntervals, intervalAround } from '../../../dist/train/heads/intervals.js';
import { NumberHead } from '../../../dist/train/heads/numbers.js';
import { close } from '../../conformance/assertions.js';
import { draws, upTo } from '../pieces.js';

function planFor(rows, takesLog = false) {
  const [guesses, labels] = ['guess', 'label'].map((key) => Float64Array.from(rows, (r) => r[key]));
  const { scale } = NumberHead.fit(labels, takesLog);
  return JSON.parse(JSON.stringify(fitIntervals(scale, guesses, labels, (i) => rows[i].hints)));
}

function coverage(plan, share, rows) {
  return mean(rows, ({ guess, label, hints }) => {
    const [lower, upper] = intervalAround(plan, share, guess, hints);
    return Number(lower <= label && label <= upper);
  });
}

describe('prediction intervals', () => {
  const sampler = (make) => {
    const random = draws(4);
    return (count) => Array.from(upTo(count), () => make(random));
  };
  const uneven = ({ normal, uniform }) => {
    const [guess, hint] = [10 * normal(), 2 * uniform() - 1];
    return { guess, label: guess + Math.exp(1.5 * hint) * normal(), hints: [hint] };
  };

  it('hold the share that is asked for, of easy rows and of hard ones', () => {
    const rows = sampler(uneven);
    const [plan, later] = [planFor(rows(3000)), rows(6000)];
    for (const share of [0.5, 0.9, 0.99]) close(coverage(plan, share, later), share, 0.025);
    for (const sign of [-1, 1]) {
      const part = later.filter(({ hints }) => sign * hints[0] > 0.5);
      close(coverage(plan, 0.9, part), 0.9, 0.06);
    }
  });

  it('hold it for the few rows that are far from their neighbours', () => {
    // No line through the logarithms of the errors fits both kinds of row.
    const rows = sampler(({ normal, uniform }) => {
      const [guess, isFar] = [10 * normal(), uniform() < 0.1];
      const error = isFar ? 2 * normal() ** 3 : 1 + uniform();
      return { guess, label: guess + error, hints: [uniform() / 2 + (isFar ? 1 : -0.5)] };
    });
    const [plan, later] = [planFor(rows(8000)), rows(20_000)];
    for (const isFar of [true, false]) {
      const part = later.filter(({ hints }) => hints[0] > 0 === isFar);
      for (const share of [0.5, 0.9]) close(coverage(plan, share, part), share, 0.04);
    }
  });

  it('hold it on average when they come from very few rows', () => {
    // The 18th of 19 errors is above a new one 18 times in 20.
    const rows = sampler(uneven);
    const shares = Array.from(upTo(400), () => coverage(planFor(rows(19)), 0.9, rows(50)));
    close(mean(shares), 0.9, 0.015);
  });

  it('hold it for prices, and never reach below zero', () => {
    const rows = sampler(({ normal }) => {
      const guess = Math.exp(normal());
      return { guess, label: guess * Math.exp(0.7 * normal()), hints: [] };
    });
    for (const takesLog of [false, true]) {
      const plan = planFor(rows(3000), takesLog);
      close(coverage(plan, 0.9, rows(4000)), 0.9, 0.025);
      assert(intervalAround(plan, 0.99, 0.01, [])[0] >= 0);
    }
  });
});
