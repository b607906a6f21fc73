/** The type that a file gives a column. Narrow numbers are widened, and dates and lists are text. */
export type ColumnType = 'string' | 'double' | 'int64' | 'uint64' | 'boolean' | 'bytes';

/** Pairs names with types, where there are any. */
export function typesOf(
  names: readonly string[],
  types: readonly (ColumnType | undefined)[],
): Map<string, ColumnType> {
  return new Map(names.flatMap((name, i) => (types[i] ? [[name, types[i]]] : [])));
}
