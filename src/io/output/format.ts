import type { EncoderConfig } from '../../encoders/core/config.js';
import type { Row } from '../../kernels/cpu/row.js';
import type { DiskFile } from '../fs/file.js';
import type { ColumnType } from '../columns/column-types.js';

export const OUTPUT_FORMATS = ['npy', 'npz', 'parquet', 'csv', 'ndjson'] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

/** The key of the encoder's config in a Parquet file's footer. */
export const CONFIG_KEY = 'geo_encodings';

/** What is being written. */
export interface OutputTable {
  config: EncoderConfig;
  /** The values in a row. */
  size: number;
  keep: readonly string[];
}

/** Consecutive rows, ready to be encoded. */
export interface Block {
  rows: number;
  /** Call it for each row in turn. The result holds until the next call. */
  encode(row: number): Row;
  /** Each row's values of `keep`, filled in as it is encoded. */
  kept: unknown[][];
}

export interface Sink {
  write(bytes: Uint8Array): Promise<void>;
  /** Set if the output is a file, whose start can be written again. */
  file?: DiskFile;
  /** A scratch file, which lasts as long as the sink. */
  scratch(): Promise<DiskFile>;
  /** Where those are made. */
  readonly scratchFolder: string;
}

export interface Writer {
  /** Takes the types that an input gives its columns, before its rows. */
  declare?(types: ReadonlyMap<string, ColumnType>): void;
  /** Takes what `pack` gave for the next block. */
  write(parts: Uint8Array[], rows: number): Promise<void>;
  finish(rows: number): Promise<void>;
}

/** An output format. `pack` does the work on any thread, so that `open` is left only to write. */
export interface Format {
  pack(block: Block, table: OutputTable): Uint8Array[];
  open(sink: Sink, table: OutputTable): Promise<Writer>;
}

/** A matrix has no room for kept columns, so they go into a file beside it. */
export function isMatrix(name: OutputFormat): boolean {
  return name === 'npy' || name === 'npz';
}

export function denseValues(block: Block, size: number): Float32Array {
  const values = new Float32Array(block.rows * size);
  for (let row = 0; row < block.rows; row++) values.set(block.encode(row).values, row * size);
  return values;
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}
