import { geometryAt } from './chunk.js';
import type { Chunk } from './chunk.js';

/** Rows that are stored alike: those of a chunk from `first` on, or text or bytes. */
export type Run = ChunkRun | { length: number; at(row: number): unknown };

export interface ChunkRun {
  length: number;
  chunk: Chunk;
  first: number;
}

/** A column of geometries whose offsets have been checked. */
export class GeometryColumn {
  readonly runs: Run[];
  readonly length: number;
  /** The first row of each run. */
  private readonly starts: number[];

  constructor(
    runs: Run[],
    /** If it is part of a table: its name there, and the other cells of a row. */
    readonly table?: { name: string; cellsAt(row: number): Record<string, unknown> },
  ) {
    let length = 0;
    this.runs = runs.filter((run) => run.length > 0);
    this.starts = this.runs.map((run) => (length += run.length) - run.length);
    this.length = length;
  }

  /** Something that `readGeometry` takes. */
  at(row: number): unknown {
    const { starts } = this;
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= row) low = middle;
      else high = middle - 1;
    }
    const run = this.runs[low];
    const index = row - starts[low];
    return 'chunk' in run ? geometryAt(run.chunk, run.first + index) : run.at(index);
  }
}
