export function concat<T extends Int32Array | Float32Array | Float64Array>(
  List: new (length: number) => T,
  parts: readonly T[],
): T {
  const all = new List(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return all;
}
