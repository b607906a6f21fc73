/** The type that a file gives a column. */
export type ColumnType = 'string' | 'double' | 'int64' | 'uint64' | 'boolean' | 'bytes';
