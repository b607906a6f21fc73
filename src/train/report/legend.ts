// Legends are HTML, so that they wrap and keep their size when a map shrinks.
import { markup } from './html.js';
import type { Html } from './html.js';

export interface Key {
  colour: string;
  text: string;
  /** The dot's diameter in CSS pixels. */
  size?: number;
}

export function drawKeys(keys: readonly Key[]): Html {
  const items = keys.map(
    ({ colour, text, size = 12 }) =>
      markup`<li><i style="background:${colour};width:${size}px;height:${size}px"></i>${text}</li>`,
  );
  return markup`<ul class="keys">${items}</ul>`;
}

/** A bar of colours, with the value at which each gives way to the next, and words for its ends. */
export function drawScale(
  colours: readonly string[],
  edges: readonly string[],
  [low, high]: readonly [string, string],
): Html {
  const steps = colours.map((colour) => markup`<i style="background:${colour}"></i>`);
  const values = edges.map((edge) => markup`<span>${edge}</span>`);
  return markup`<div class="scale" style="--steps:${colours.length}"><div class="ends"><span>${low}</span><span>${high}</span></div><div>${steps}</div><div class="edges">${values}</div></div>`;
}
