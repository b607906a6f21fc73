/** The type that a file gives a column. Narrow numbers are widened. Lists and dates are read as text. */
export type ColumnType =
  'string' | 'double' | 'int64' | 'uint64' | 'boolean' | 'bytes' | 'date' | 'datetime';

/** Pairs names with types, where there are any. */
export function typesOf(
  names: readonly string[],
  types: readonly (ColumnType | undefined)[],
): Map<string, ColumnType> {
  return new Map(names.flatMap((name, i) => (types[i] ? [[name, types[i]]] : [])));
}
