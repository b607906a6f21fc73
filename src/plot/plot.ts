import { OptionError, show } from '../errors.js';
import type { Geometry } from '../geometry/read.js';
import { checkKeys } from '../options/check.js';
import { drawFigure } from './figure.js';
import { FIGURE_KEYS, PANEL_KEYS, resolveFigure } from './options.js';
import type { FigureOptions, Panel, PlotOptions, Plottable } from './options.js';
import { scenesOf } from './scene.js';

/** Draws a geometry over its encoding, with a map for each channel, and returns SVG text. */
export function plotEncoding(
  encoder: Plottable,
  geometry: Geometry,
  options: PlotOptions = {},
): string {
  checkKeys(options, [...PANEL_KEYS, ...FIGURE_KEYS]);
  const figure = resolveFigure(options);
  return drawFigure(scenesOf({ ...options, encoder, geometry }, 0), figure);
}

/** Draws several encodings in one picture, with one legend, and returns SVG text. */
export function plotPanels(panels: readonly Panel[], options: FigureOptions = {}): string {
  if (!Array.isArray(panels) || panels.length === 0) {
    const message = `Expected a list of { encoder, geometry } that is not empty, got ${show(panels)}`;
    throw new OptionError('INVALID_ARGUMENT', message);
  }
  checkKeys(options, FIGURE_KEYS);
  const figure = resolveFigure(options);
  const scenes = Array.from(panels, (panel: Panel, row) => {
    try {
      checkKeys(panel, ['encoder', 'geometry', ...PANEL_KEYS]);
      return scenesOf(panel, row);
    } catch (error) {
      if (!(error instanceof OptionError)) throw error;
      throw new OptionError(error.code, `Panel ${row}: ${error.message}`);
    }
  });
  return drawFigure(scenes.flat(), figure);
}
