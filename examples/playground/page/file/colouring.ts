// Sorts features into a few groups by a value, each group with a colour.
import { bisectRight, quantileSorted, rollups } from 'd3-array';
import { interpolateViridis, schemeTableau10 } from 'd3-scale-chromatic';
import { cellText, rounded, shortened } from '../words.js';

export interface Group {
  name: string;
  colour: string;
}

export interface Colouring {
  groups: Group[];
  /** By feature, the index of its group. The last group is that of features without a value. */
  groupOf: number[];
}

/** Puts any value that is not missing into one of its groups. */
export interface Scale {
  groups: Group[];
  indexOf(value: unknown): number;
}

/** Tableau's last colour is a grey, which is kept for the rest. */
const PALETTE = [...schemeTableau10.slice(0, 9), '#a5f2ff', '#c8f77a', '#e14fe0'];
const [OTHER, MISSING] = [schemeTableau10[9], '#4d4763'];
const BINS = 7;

const isMissing = (value: unknown): boolean => cellText(value).trim() === '';

export function colourBy(
  values: readonly unknown[],
  scale: Scale = scaleOf(values),
  missing: string = 'no value',
): Colouring {
  return {
    groups: [...scale.groups, { name: missing, colour: MISSING }],
    groupOf: values.map((value) => (isMissing(value) ? scale.groups.length : scale.indexOf(value))),
  };
}

export function isNumeric(values: readonly unknown[]): boolean {
  return values.every((value) => isMissing(value) || Number.isFinite(Number(cellText(value))));
}

export function countDistinct(values: readonly unknown[]): number {
  return new Set(values.filter((value) => !isMissing(value)).map(cellText)).size;
}

function scaleOf(values: readonly unknown[]): Scale {
  const isQuantity = isNumeric(values) && countDistinct(values) > PALETTE.length;
  return isQuantity ? numberScale(values) : classScale(values);
}

/** The commonest values have a colour each. */
export function classScale(values: readonly unknown[]): Scale {
  const present = values.filter((value) => !isMissing(value));
  const names = rollups(present, ({ length }) => length, cellText)
    .sort(([, a], [, b]) => b - a)
    .slice(0, PALETTE.length)
    .map(([name]) => name);
  const groups = names.map((name, i) => ({ name: shortened(name), colour: PALETTE[i] }));
  const indices = new Map(names.map((name, i) => [name, i]));
  return {
    groups: [...groups, { name: 'all others', colour: OTHER }],
    indexOf: (value) => indices.get(cellText(value)) ?? names.length,
  };
}

/** Ranges that hold about as many values each. */
export function numberScale(values: readonly unknown[]): Scale {
  const present = values.filter((value) => !isMissing(value));
  const sorted = present.map(Number).sort((a, b) => a - b);
  const cuts = Array.from({ length: BINS - 1 }, (_, i) => quantileSorted(sorted, (i + 1) / BINS));
  // The dark end of the colours would be lost on the map's ground.
  return rangeScale(cuts as number[], (share) => interpolateViridis(0.25 + 0.75 * share));
}

/** `colourAt` takes a share from 0 to 1. */
export function rangeScale(limits: number[], colourAt: (share: number) => string): Scale {
  const cuts = [...new Set(limits)];
  const words = cuts.map(rounded);
  const names = [
    `below ${words[0]}`,
    ...words.map((low, i) => (words[i + 1] ? `${low} to ${words[i + 1]}` : `${low} or more`)),
  ];
  return {
    groups: names.map((name, i) => ({ name, colour: colourAt(i / cuts.length) })),
    indexOf: (value) => bisectRight(cuts, Number(value)),
  };
}
