import type { CoreEncoder } from '../encoders/core/encoder.js';
import { OptionError, show } from '../errors.js';
import type { Geometry } from '../geometry/read.js';
import type { GeometryLayer } from '../tfjs/layers/layer.js';
import { checkChoice, checkCount, checkFlag, invalidOption, optional } from '../options/check.js';

/** An MPP or DIV encoder, or a layer of either kind. */
export type Plottable = CoreEncoder | GeometryLayer;

export interface PanelOptions {
  /** The heading. It defaults to "MPP" or "DIV", and `''` leaves it out. */
  title?: string;
  /** Marks the point samples that a layer takes as its input. */
  samples?: boolean;
  /** Drawn in place of the geometry's own encoding: a stored row, say, or a layer's output. */
  values?: ArrayLike<number> | null;
}

export interface FigureOptions {
  /** The longer side of each map in pixels, from 40 to 4,000. The default is 360. */
  size?: number;
  /** Maps in a row. The default is 3. */
  columns?: number;
  /** `false` leaves out the colour scale and the key. */
  legend?: boolean;
  /** `false` leaves out the region's coordinates and the caption under each map. */
  labels?: boolean;
}

export interface PlotOptions extends PanelOptions, FigureOptions {}

export interface Panel extends PanelOptions {
  encoder: Plottable;
  geometry: Geometry;
}

export const PANEL_KEYS = ['title', 'samples', 'values'];
export const FIGURE_KEYS = ['size', 'columns', 'legend', 'labels'];

export function resolveFigure(options: FigureOptions): Required<FigureOptions> {
  const size = options.size ?? 360;
  if (typeof size !== 'number' || !(size >= 40 && size <= 4000)) {
    throw invalidOption('size', 'a number of pixels from 40 to 4000', size);
  }
  return {
    size,
    columns: optional(checkCount, 'columns', options.columns) ?? 3,
    legend: checkChoice('legend', options.legend, [true, false]),
    labels: checkChoice('labels', options.labels, [true, false]),
  };
}

export function resolvePanel(
  options: PanelOptions,
  defaultTitle: string,
): { title: string; samples: boolean } {
  const title = options.title ?? defaultTitle;
  if (typeof title !== 'string') throw invalidOption('title', 'text', title);
  return { title, samples: checkFlag('samples', options.samples) };
}

/** A value beyond the colour scale would pass for one at its end, so it is refused. */
export function checkValues(value: unknown, size: number, top: number): ArrayLike<number> {
  if (!(Array.isArray(value) || ArrayBuffer.isView(value))) {
    throw invalidOption('values', `an array or typed array of ${size} numbers`, value);
  }
  const values = value as ArrayLike<number>;
  if (values.length !== size) {
    const message = `Option values must have ${size} numbers, as the encoding has, got ${values.length}`;
    throw new OptionError('INVALID_OPTION', message);
  }
  for (let i = 0; i < size; i++) {
    // A GPU's exp(0) may be a rounding error above 1.
    if (typeof values[i] !== 'number' || !(values[i] >= 0 && values[i] <= top + 1e-5)) {
      throw invalidOption(`values[${i}]`, `a number from 0 to ${top}`, values[i]);
    }
  }
  return values;
}

/**
 * The encoder with the present values, and for a layer the one that it had before any learning.
 * They are told by their members, since `instanceof` would load tfjs.
 */
export function encodersOf(source: unknown): { present: CoreEncoder; initial: CoreEncoder } {
  const layer = Object(source) as GeometryLayer;
  const isLayer = typeof layer.toEncoder === 'function';
  const present = isLayer ? layer.toEncoder() : (Object(source) as CoreEncoder);
  if (typeof present.encode !== 'function' || !present.sampling) {
    const advice = 'layers' in layer ? '. For a model, pass its MPP or DIV layer' : '';
    const message = `Expected an MPP or DIV encoder or layer, got ${show(source)}${advice}`;
    throw new OptionError('INVALID_ARGUMENT', message);
  }
  return { present, initial: isLayer ? layer.encoder : present };
}
