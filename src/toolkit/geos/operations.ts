// The kinds of GEOS function, by what they take and what they return.
import { coordinateError } from '../../geometry/flat.js';
import type { Geometry } from '../class-types.js';
import type { Position, Shape } from '../shape.js';
import { wrap } from '../value.js';
import { pointerOf } from './cache.js';
import { borrow, call, freeAfter, heap } from './runtime.js';
import { copyOut, destroy, take, upload } from './transfer.js';

/** A function that returns a new geometry. */
export function construct(name: string, shape: Shape, ...rest: number[]): Geometry {
  return wrap(take(call(name, pointerOf(shape), ...rest)));
}

/** A function that changes a geometry in place. It is given a copy. */
export function modify(name: string, shape: Shape, ...rest: number[]): Shape {
  const copy = upload(shape);
  return freeAfter(
    () => {
      call(name, copy, ...rest);
      return copyOut(copy);
    },
    () => destroy(copy),
  );
}

/** A function that writes a double to its last argument. */
export function measure(name: string, ...args: number[]): number {
  return borrow(8, (result) => {
    call(name, ...args, result);
    return heap().HEAPF64[result / 8];
  });
}

/** A function that returns true or false. */
export function holds(name: string, a: number, b?: number, c?: number): boolean {
  return call(name, a, b, c) === 1;
}

export function isValidShape(shape: Shape): boolean {
  return shape.isValidBy(checkValidity);
}

function checkValidity(shape: Shape): boolean {
  return holds('isValid', pointerOf(shape));
}

/** Overlays and indexes fail on NaN and Infinity, and GEOS leaks memory when they do. */
export function checkFinite(shape: Shape): Shape {
  if (shape.isFinite) return shape;
  const positions = shape.paths().flatMap((path) => path.positions());
  const [x, y] = positions.find(([x, y]) => !Number.isFinite(x + y)) as Position;
  throw coordinateError(x, y, '');
}
