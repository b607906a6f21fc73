// Columns in the place of a list of geometries, or of a source of records.
import { show } from '../../errors.js';
import type { PackedShapes } from '../packed.js';
import { runOfArrays } from './arrays.js';
import type { GeometryArrays, NativeEncoding } from './arrays.js';
import { columnOfTable, isArrowTable, isArrowVector, runsOfVector } from './arrow.js';
import { columnError } from './chunk.js';
import { GeometryColumn } from './column.js';
import type { Run } from './column.js';
import { packColumn } from './pack.js';

/**
 * Many geometries with no object for each: points as x0, y0, x1, y1, …, GeoArrow's arrays in one
 * chunk or several, or a table or a vector of apache-arrow or flechette.
 */
export type GeometryColumns =
  | Float64Array
  | GeometryArrays
  | { chunks: readonly GeometryArrays[] }
  | { schema: object; getChildAt(index: number): unknown }
  | Vector
  | { encoding: NativeEncoding | 'geometry' | 'wkb' | 'wkt'; vector: Vector };

type Vector = { data: readonly object[]; get(row: number): unknown };

/** The key under which a list gives the column that it stands for. */
const COLUMN = Symbol('column');

/** What has one of these members is a batch of another kind, whatever else it has. */
const OTHER_BATCHES = [Symbol.iterator, Symbol.asyncIterator, 'features', 'iterator', 'toGeoJSON'];

function columnOf(input: object): GeometryColumn | null {
  if (isArrowTable(input)) return columnOfTable(input);
  const runs = runsOf(input);
  return runs && new GeometryColumn(runs);
}

function runsOf(input: object): Run[] | null {
  if (input instanceof Float64Array)
    return [runOfArrays({ encoding: 'point', coordinates: input })];
  if (isArrowVector(input)) return runsOfVector(input, undefined, 'The vector');
  if (OTHER_BATCHES.some((key) => key in input)) return null;
  const { encoding, vector, chunks } = input as Record<string, unknown>;
  if (Array.isArray(chunks))
    return chunks.map((each, i) => runOfArrays(Object(each), `chunks[${i}].`));
  if (encoding === undefined) return null;
  if (vector === undefined) return [runOfArrays(input as GeometryArrays)];
  if (isArrowVector(vector)) return runsOfVector(vector, String(encoding), 'The vector');
  throw columnError(`vector must be a vector of apache-arrow or flechette, got ${show(vector)}`);
}

/** A row of a table. Its other cells are read only if they are asked for. */
class TableRow {
  constructor(
    readonly geometry: unknown,
    private readonly column: GeometryColumn,
    private readonly row: number,
  ) {}

  get properties(): unknown {
    const cells = this.column.table?.cellsAt(this.row);
    return cells?.properties === undefined ? cells : cells.properties;
  }
}

/** A list that makes each row when it is asked for. Null if the input is not columns. */
export function listColumns(input: object): readonly unknown[] | null {
  const column = columnOf(input);
  if (!column) return null;
  const rowOf = (key: string | symbol): number => {
    const row = typeof key === 'string' ? Number(key) : NaN;
    return row >= 0 && row < column.length ? row : -1;
  };
  return new Proxy([], {
    has: (empty, key) => rowOf(key) >= 0 || key in empty,
    get(empty, key): unknown {
      if (key === 'length') return column.length;
      if (key === COLUMN) return column;
      const row = rowOf(key);
      if (row < 0) return Reflect.get(empty, key);
      return column.table ? new TableRow(column.at(row), column, row) : column.at(row);
    },
  });
}

/**
 * All the rows of a list that `listGeometries` made of columns. Null for any other list, a copy of
 * that one included, and if a row is invalid. `xy` may be the caller's own, and must not be changed.
 */
export function packedOf(list: readonly unknown[]): PackedShapes | null {
  const column = (list as { [COLUMN]?: GeometryColumn })[COLUMN];
  return column ? packColumn(column) : null;
}

/**
 * A record for each row, with its `geometry` and the other cells of its table. Null if the input is
 * not columns, or if its own rows will do: WKB or WKT, alone or under the name `geometry`.
 */
export function recordsOfColumns(input: object): Iterable<object> | null {
  const column = columnOf(input);
  if (!column) return null;
  const { table } = column;
  const name = table?.name ?? 'geometry';
  const isSerialized = !column.runs.some((run) => 'chunk' in run);
  if (isSerialized && name === 'geometry' && Symbol.iterator in input) return null;
  return {
    *[Symbol.iterator](): Generator<object> {
      for (let row = 0; row < column.length; row++) {
        const geometry = column.at(row);
        // It is also under its own name, but is not listed there, or it would be taken for a feature.
        const record = { ...table?.cellsAt(row), geometry };
        yield Object.defineProperty(record, name, { value: geometry });
      }
    },
  };
}
