import { LimitError, OptionError, show } from '../errors.js';
import { LIMITS } from '../limits.js';

/** Refuses anything but an object whose keys are all known, so that no typo passes unseen. */
export function checkKeys(options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new OptionError('INVALID_ARGUMENT', `Expected an options object, got ${show(options)}`);
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    const message = `Unknown option ${show(unknown)}. The options are ${known.join(', ')}`;
    throw new OptionError('UNKNOWN_OPTION', message);
  }
}

export function invalidOption(name: string, expected: string, got: unknown): OptionError {
  return new OptionError('INVALID_OPTION', `Option ${name} must be ${expected}, got ${show(got)}`);
}

export function checkLength(name: string, value: unknown): number {
  if (typeof value !== 'number' || !(value >= LIMITS.length && value <= LIMITS.coordinate)) {
    throw invalidOption(name, 'a positive number, from 1e-9 to 1e15', value);
  }
  return value;
}

export function checkCount(name: string, value: unknown): number {
  if (!Number.isSafeInteger(value) || (value as number) < 1) {
    throw invalidOption(name, 'a positive integer', value);
  }
  return value as number;
}

/** Null and undefined mean "not given". */
export function optional<T>(
  check: (name: string, value: unknown) => T,
  name: string,
  value: unknown,
): T | null {
  return value === undefined || value === null ? null : check(name, value);
}

/** The first choice is the default. */
export function checkChoice<const T>(name: string, value: unknown, choices: readonly T[]): T {
  const choice = (value ?? choices[0]) as T;
  if (!choices.includes(choice)) {
    throw invalidOption(name, choices.map((item) => show(item)).join(' or '), value);
  }
  return choice;
}

export function checkFlag(name: string, value: unknown): boolean {
  return checkChoice(name, value, [false, true]);
}

/** Copies a non-empty array or typed array, checking each item. */
export function checkList<T>(
  name: string,
  value: unknown,
  check: (name: string, value: unknown) => T,
): T[] {
  const list = value as ArrayLike<unknown>;
  if (!(Array.isArray(value) || ArrayBuffer.isView(value)) || !(list.length > 0)) {
    throw invalidOption(name, 'a list that is not empty', value);
  }
  return Array.from(list, (item, i) => check(`${name}[${i}]`, item));
}

/** Copies exactly `count` coordinates. `form` shows them in the message. */
export function checkCoordinates(
  name: string,
  value: unknown,
  count: number,
  form: string,
): number[] {
  if ((value as ArrayLike<unknown> | null)?.length !== count)
    throw invalidOption(name, form, value);
  return checkList(name, value, (place, item) => {
    if (typeof item === 'number' && Math.abs(item) <= LIMITS.coordinate) return item;
    throw invalidOption(place, 'a finite number, at most 1e15 in size', item);
  });
}

export function checkText(name: string, value: unknown): string {
  if (typeof value !== 'string' || value === '') throw invalidOption(name, 'some text', value);
  return value;
}

export function checkColumns(value: unknown, name: string = 'keep'): string[] {
  const names = Array.isArray(value) && value.length === 0 ? [] : checkList(name, value, checkText);
  if (new Set(names).size < names.length) throw invalidOption(name, 'without repeats', value);
  return names;
}

export function checkCallback<T>(name: string, value: T | undefined, fallback: T): T {
  if (typeof (value ?? fallback) !== 'function') throw invalidOption(name, 'a function', value);
  return value ?? fallback;
}

export function checkGridSize(size: number, what: string): void {
  if (size > LIMITS.gridSize) {
    const message = `An encoding can have ${LIMITS.gridSize} values, which is too few for ${what}`;
    throw new LimitError('GRID_TOO_LARGE', message);
  }
}
