// What Parquet and Arrow files share: GeoParquet's metadata, GeoArrow's fields, and their encodings.
import { FileError, show } from '../../../errors.js';
import { encodingIn } from '../../../geometry/columns/arrow.js';
import { typeOfEncoding } from '../../../geometry/shape-types.js';
import type { ShapeType } from '../../../geometry/shape-types.js';
import type { Origin } from '../../rows/batch.js';
import { typesOf } from '../../columns/column-types.js';
import type { ColumnType } from '../../columns/column-types.js';
import { keptColumns, pointOf } from '../../columns/columns.js';
import { WGS84, crsOfJson } from '../../crs/crs.js';
import type { Crs } from '../../crs/crs.js';
import { describeChoice, findGeometry } from '../../rows/geometry-column.js';
import type { InputTable } from '../../rows/geometry-column.js';
import { tryParseJson } from '../../text/json.js';
import type { Reading } from '../../rows/options.js';
import type { Source } from '../../rows/source.js';

/** What a file says of a column of geometries. */
export interface Declaration {
  encoding: string;
  crs: Crs | null;
}

export interface ColumnarTable extends Pick<InputTable, 'sample' | 'isWhole'> {
  columns: { name: string; type: ColumnType; declaration?: Declaration }[];
  /** GeoParquet's `geo` metadata, which overrules the columns' own. */
  geo: string | undefined;
}

/** How to make rows of a table's values. */
export interface Plan {
  origin: Omit<Origin, 'format'>;
  /** The columns to read, those of the geometry first. */
  indices: number[];
  /** The type of the geometries, if they are in one of GeoArrow's own encodings. */
  native?: ShapeType;
  /** Takes their values. Gives the geometry, its rough size, and the kept cells. */
  split(values: unknown[]): [item: unknown, bytes: number, cells: unknown[]];
}

interface Geo {
  primary_column?: string;
  columns?: Record<string, { encoding?: string; crs?: unknown } | undefined>;
}

/** From the metadata of an Arrow field. Unlike in GeoParquet, no system means an unknown one. */
export function declarationOf(
  metadata?: ReadonlyMap<string, string> | null,
): Declaration | undefined {
  const encoding = encodingIn(metadata);
  if (!encoding) return undefined;
  const { crs, crs_type } = Object(tryParseJson(metadata?.get('ARROW:extension:metadata') ?? ''));
  return { encoding, crs: crs ? crsOfJson(crs_type === 'srid' ? `srid:${crs}` : crs) : null };
}

export async function planRows(
  source: Source,
  table: ColumnarTable,
  reading: Reading,
): Promise<Plan> {
  const file = source.name;
  const geo: Geo = JSON.parse(table.geo ?? '{}');
  const names = table.columns.map(({ name }) => name);
  const declarations = table.columns.map(({ name, declaration }): Declaration | undefined => {
    const entry = Object.hasOwn(geo.columns ?? {}, name) && geo.columns?.[name];
    if (!entry) return declaration;
    const crs = entry.crs === undefined ? WGS84 : crsOfJson(entry.crs);
    return { encoding: entry.encoding?.toLowerCase() ?? 'wkb', crs };
  });
  const declared = declarations.flatMap((declaration, i) => (declaration ? [i] : []));
  // A tool that drops or renames a column may leave the metadata as it was.
  const primary = declared.find((i) => names[i] === geo.primary_column);
  const geometry = await findGeometry(source, { ...table, names, declared, primary }, reading);
  const { encoding = 'wkb', crs = null } = declarations[geometry[0]] ?? {};
  const native = typeOfEncoding(encoding);
  if (!native && encoding !== 'wkb' && encoding !== 'wkt') {
    const reason = `its geometries are encoded as ${show(encoding)}. Write them as WKB`;
    throw new FileError('UNSUPPORTED_FORMAT', file, reason);
  }

  const partition = source.partition?.filter(({ name }) => !names.includes(name)) ?? [];
  const all = [...table.columns, ...partition];
  const { kept, columns } = keptColumns(
    file,
    all.map(({ name }) => name),
    reading.keep,
    geometry,
  );
  const indices = [...geometry, ...kept.filter((i) => i < names.length)];
  const types = typesOf(
    columns,
    kept.map((i) => all[i].type),
  );
  return {
    origin: {
      file,
      unit: 'row',
      holds: 'geometry',
      columns,
      types,
      crs,
      ...describeChoice(names, geometry),
    },
    indices,
    native: geometry.length === 1 ? native : undefined,
    split(values) {
      let item = geometry.length === 2 ? pointOf(values[0], values[1]) : values[0];
      let bytes = (item as { length?: number } | null)?.length ?? 0;
      if (native && item !== null)
        item = { type: native.name, coordinates: coordinatesOf(item, () => (bytes += 40)) };
      let next = geometry.length;
      const cells = kept.map((i) =>
        i < names.length ? values[next++] : partition[i - names.length].value,
      );
      return [item, bytes, cells];
    },
  };
}

/** A position is `{ x, y }`, or a list of numbers. */
function coordinatesOf(value: unknown, onVertex: () => void): unknown {
  const isList = Array.isArray(value);
  if (isList && typeof value[0] !== 'number')
    return value.map((item) => coordinatesOf(item, onVertex));
  const [x, y] = isList ? value : [Object(value).x, Object(value).y];
  onVertex();
  return Number.isNaN(x) && Number.isNaN(y) ? [] : [x, y];
}
