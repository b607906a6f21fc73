// The ops as tfjs kernels: their names, inputs and attributes. `composed/` states the maths.

/** `(samples [batch, n, 3], points [size, 2]) → [batch, size]` */
export const GeoDistance = 'GeoDistance';
/**
 * `(samples, points, dy [batch, size]) → [dSamples, dPoints]`, for plain distances. A kernel may
 * give just the one that `by` names, in no list.
 */
export const GeoDistanceGrad = 'GeoDistanceGrad';
/** `(samples [batch, n, 3], tiles [size, 4]) → [batch, size]`. A tile is x0, y0, x1, y1. */
export const GeoTiles = 'GeoTiles';
/** `(samples [batch, n, 3], changes [batch, 4, 3]) → [batch, n, 3]` */
export const GeoMove = 'GeoMove';
/** `(samples [batch, n, 3]) → [batch * channels, n, 3]`, with the attribute `channels`. */
export const GeoPart = 'GeoPart';
/** `(samples [batch, n, 3]) → [batch, 1]` */
export const GeoPresence = 'GeoPresence';
/** `(samples [batch, n, 3], points [size, 3]) → [batch, size]`: metres on the sphere, from unit vectors. */
export const GeoSphereDistance = 'GeoSphereDistance';
/** `(samples, points, rates [size or 1, scales]) → [batch, size * scales]`, with the attribute `floor`. */
export const GeoSphereProximity = 'GeoSphereProximity';

/** The distance to an empty shape. It is finite so that gradients through it are. */
export const FAR = 1e18;

/** A chord or a distance with a smaller square counts as 0, since dividing by it could overflow. */
export const TINY_SQUARE = 1e-30;

export type Measure = {
  /** Measures to the chords between samples, rather than to the samples alone. */
  chords: boolean;
  /** Inside a polygon, gives minus the distance to the nearest ring, rather than 0. */
  signed: boolean;
};

export type DistanceAttrs = Measure & {
  /** 1 / scale, to give MPP values in the same pass, or 0 to give distances. */
  rate: number;
  floor: number;
};

export type GradientAttrs = Measure & {
  /** The input whose gradient is wanted. */
  by: 'samples' | 'points';
};

export type TilesAttrs = {
  /** The tiles form a grid with this many in a row, from the lower left. */
  columns: number;
};
