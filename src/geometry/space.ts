// One three-dimensional space for both kinds of coordinates. The plane is z = 0, and degrees lie on
// a sphere about the origin, in metres, where neither the poles nor the antimeridian are special.
import type { Point } from './region.js';
import { EARTH_RADIUS } from './sphere.js';

export type Vector = [x: number, y: number, z: number];

const RADIANS = Math.PI / 180;

export function writeVector(
  x: number,
  y: number,
  lonLat: boolean,
  out: Float64Array | Vector,
  at: number,
): void {
  if (lonLat) {
    // One place gets one vector, whichever longitude names it.
    const lon = (x >= 180 ? x - 360 : x < -180 ? x + 360 : x) * RADIANS;
    const radius = Math.abs(y) === 90 ? 0 : EARTH_RADIUS * Math.cos(y * RADIANS);
    out[at] = radius * Math.cos(lon);
    out[at + 1] = radius * Math.sin(lon);
    out[at + 2] = EARTH_RADIUS * Math.sin(y * RADIANS);
  } else {
    out[at] = x;
    out[at + 1] = y;
    out[at + 2] = 0;
  }
}

/** Vertex `i` of a list of x and y. */
export function vectorAt(xy: ArrayLike<number>, i: number, lonLat: boolean): Vector {
  const vector: Vector = [0, 0, 0];
  writeVector(xy[2 * i], xy[2 * i + 1], lonLat, vector, 0);
  return vector;
}

export function vectorIn(list: Float64Array, at: number): Vector {
  return [list[at], list[at + 1], list[at + 2]];
}

export function toDegrees([x, y, z]: Vector): Point {
  return [Math.atan2(y, x) / RADIANS, Math.atan2(z, Math.hypot(x, y)) / RADIANS];
}

/** The great-circle distance between the ends of a chord. */
export function arcOfChord(chord: number): number {
  return 2 * EARTH_RADIUS * Math.asin(Math.min(1, chord / (2 * EARTH_RADIUS)));
}

export function chordOfArc(arc: number): number {
  return 2 * EARTH_RADIUS * Math.sin(Math.min(Math.PI, arc / EARTH_RADIUS) / 2);
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** `s·a + t·b`. */
export function combine(s: number, a: Vector, t: number, b: Vector): Vector {
  return [s * a[0] + t * b[0], s * a[1] + t * b[1], s * a[2] + t * b[2]];
}

/** A vector of no length is taken to point up the z axis. */
export function withLength(a: Vector, length: number): Vector {
  const factor = length / Math.sqrt(dot(a, a));
  return Number.isFinite(factor) ? combine(factor, a, 0, a) : [0, 0, length];
}

/** A unit vector at a right angle to `a`. */
export function perpendicular(a: Vector): Vector {
  return withLength(cross(a, Math.abs(a[0]) < Math.abs(a[2]) ? [1, 0, 0] : [0, 0, 1]), 1);
}

export function distanceBetween(a: Vector, b: Vector, lonLat: boolean): number {
  const chord = Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
  return lonLat ? arcOfChord(chord) : chord;
}

/** The point a share `t` along the edge from a to b. Between antipodes, any way round is taken. */
export function pointAlong(a: Vector, b: Vector, t: number, lonLat: boolean): Vector {
  if (!lonLat) return combine(1, a, t, combine(1, b, -1, a));
  const normal = cross(a, combine(1, b, -1, a));
  const sine = Math.sqrt(dot(normal, normal));
  const angle = t * Math.atan2(sine, dot(a, b));
  const ahead = sine > 1 ? cross(normal, a) : perpendicular(a);
  return combine(Math.cos(angle), a, Math.sin(angle), withLength(ahead, EARTH_RADIUS));
}
