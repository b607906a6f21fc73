// The link between a public geometry and its shape. The classes have the functions as methods, and
// the functions return instances of the classes; both go through here, so no import is circular.
import type { Shape } from './shape.js';

export const SHAPE = Symbol('shape');

/** The type of each class, by name. `classes.ts` fills it in. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Classes {}

type Geometry = Classes['Geometry'];

/** The prototype of each class, by type id. `classes.ts` fills it in. */
export const PROTOTYPES: Geometry[] = [];

export function wrap<T extends Geometry = Geometry>(shape: Shape): T {
  const geometry = Object.create(PROTOTYPES[shape.type]);
  geometry[SHAPE] = shape;
  return Object.freeze(geometry);
}

/** Undefined for anything but an instance of the classes. */
export function unwrap(value: unknown): Shape | undefined {
  return typeof value === 'object' && value !== null ? (value as Geometry)[SHAPE] : undefined;
}
