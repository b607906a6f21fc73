import { interpolatePlasma, interpolateViridis } from 'd3-scale-chromatic';

/** The page shows around the maps, so text is a grey that reads on white and on black alike. */
export const TEXT = '#737d8c';
/** Behind the values, and as a casing that sets white marks off from the bright ones. */
export const GROUND = '#150e2b';
export const GEOMETRY = '#ffffff';
export const SUBJECT = '#ff9f40';
export const SAMPLE = '#ff5277';
export const TRAIL = '#c9c2e8';

/**
 * Viridis from 0 to 1. Signed values go on from its yellow down through plasma's reds, so the
 * boundary is the brightest place, and a colour means the same value in every picture.
 */
export function colourOf(value: number, top: number): string {
  if (top === 1 || value <= 1) return interpolateViridis(Math.min(value, 1));
  return interpolatePlasma(0.95 - 0.5 * (value - 1));
}
