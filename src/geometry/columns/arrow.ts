// The tables and vectors of apache-arrow and of flechette, known by their members. Neither is imported.
import { show } from '../../errors.js';
import { SHAPE_TYPES, typeOfEncoding } from '../shape-types.js';
import type { ShapeType } from '../shape-types.js';
import { checkLevels, checkOffsets, columnError, isNull, itemsOf, levelsOf } from './chunk.js';
import type { Chunk, Validity } from './chunk.js';
import { GeometryColumn } from './column.js';
import type { ChunkRun, Run } from './column.js';

/** Both libraries take these numbers from Arrow's schema. */
const [INT, FLOAT, STRUCT, UNION, FIXED_LIST] = [2, 3, 13, 14, 16];
const [LISTS, BYTES, TEXTS, VIEWS] = [
  [12, 21],
  [4, 19],
  [5, 20],
  [23, 24],
];
/** What GeoArrow calls the items of a row, which tells types of one depth apart. */
const ITEM_NAMES: Record<string, string> = {
  LineString: 'vertices',
  Polygon: 'rings',
  MultiPoint: 'points',
  MultiLineString: 'linestrings',
};

type Metadata = ReadonlyMap<string, string> | null;

interface Field {
  name: string;
  type: DataType;
  metadata?: Metadata;
}

interface DataType {
  typeId: number;
  children?: Field[] | null;
  precision?: number;
  typeIds?: ArrayLike<number>;
  listSize?: number;
  stride?: number;
}

/** apache-arrow's `Data` or flechette's `Batch`. Where they differ, the former's name comes first. */
export interface ArrowData {
  type: DataType;
  length: number;
  nullCount: number;
  children: ArrowData[];
  values: ArrayLike<number>;
  typeIds?: ArrayLike<number>;
  /** In a slice this applies to the bitmap alone, since the other buffers are cut. */
  offset?: number;
  nullBitmap?: Uint8Array;
  validity?: Uint8Array;
  valueOffsets?: ArrayLike<number | bigint>;
  offsets?: ArrayLike<number | bigint>;
}

export interface ArrowVector {
  type: DataType;
  length: number;
  data: readonly ArrowData[];
  get(row: number): unknown;
}

/** A record batch will do. */
interface ArrowTable {
  schema: { fields: Field[]; metadata?: Metadata };
  getChildAt(index: number): ArrowVector;
}

export function isArrowTable(input: object): input is ArrowTable {
  const { schema, getChildAt } = input as Partial<ArrowTable>;
  return typeof getChildAt === 'function' && Array.isArray(schema?.fields);
}

export function isArrowVector(input: unknown): input is ArrowVector {
  const { type, data } = Object(input);
  return typeof type?.typeId === 'number' && Array.isArray(data);
}

/** GeoArrow's name for how a field is stored, such as `wkb` or `polygon`. */
export function encodingIn(metadata?: Metadata): string | undefined {
  const name = /^(?:geoarrow|ogc)\.(\w+)$/.exec(metadata?.get('ARROW:extension:name') ?? '')?.[1];
  return name === 'box' ? undefined : name;
}

/** The column named `geometry`, or else the one that the table declares. Null if there is neither. */
export function columnOfTable(table: ArrowTable): GeometryColumn | null {
  const { fields, metadata } = table.schema;
  const geo = geoMetadataOf(metadata?.get('geo'));
  const encodingOf = ({ name, metadata }: Field): string | undefined =>
    geo.columns?.[name]?.encoding?.toLowerCase() ?? encodingIn(metadata);
  const declared = fields.filter(encodingOf);
  const named = (wanted?: string): Field | undefined => fields.find(({ name }) => name === wanted);
  const chosen = named('geometry') ?? named(geo.primary_column);
  if (!chosen && declared.length > 1) {
    const names = declared.map(({ name }) => show(name)).join(' and ');
    throw columnError(
      `The table has geometries in ${names}. Choose one with select() or getChild()`,
    );
  }
  const field = chosen ?? declared[0];
  if (!field) return null;
  const vector = table.getChildAt(fields.indexOf(field));
  const runs = runsOfVector(vector, encodingOf(field), `Column ${show(field.name)}`);
  let others: [string, ArrowVector][] | undefined;
  const cellsAt = (row: number): Record<string, unknown> => {
    others ??= fields.flatMap((each, i) =>
      each === field ? [] : [[each.name, table.getChildAt(i)]],
    );
    return Object.fromEntries(others.map(([name, cells]) => [name, cells.get(row)]));
  };
  return runs && new GeometryColumn(runs, { name: field.name, cellsAt });
}

/** GeoParquet's metadata, which GeoPandas also writes to Arrow files. */
function geoMetadataOf(text: string = '{}'): {
  primary_column?: string;
  columns?: Record<string, { encoding?: string } | undefined>;
} {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

/** Null if nothing says that it holds geometries, and it is not laid out as if it did. */
export function runsOfVector(
  vector: ArrowVector,
  encoding: string | undefined,
  name: string,
): Run[] | null {
  const { type, data } = vector;
  const nameOf = (i: number): string => (data.length > 1 ? `${name}, chunk ${i}` : name);
  if (encoding === undefined || encoding === 'wkb' || encoding === 'wkt') {
    if ([...BYTES, ...TEXTS].includes(type.typeId)) {
      return data.map((part, i) => runOfCells(part, nameOf(i)));
    }
    if (encoding || VIEWS.includes(type.typeId)) {
      return [{ length: vector.length, at: (row) => vector.get(row) }];
    }
  }
  if (encoding === 'geometry' || (!encoding && isMixed(type))) {
    return data.flatMap((part, i) => runsOfUnion(part, nameOf(i)));
  }
  const shapeType = encoding === undefined ? inferType(type, name) : typeOfEncoding(encoding);
  if (shapeType) return data.map((part, i) => runOfData(part, shapeType, nameOf(i)));
  if (encoding === undefined) return null;
  throw columnError(`${name} is encoded as ${show(encoding)}, which is not supported. Use WKB`);
}

/** The lists around a position, or -1 if the type is not one of GeoArrow's. */
export function depthOf({ typeId, children, listSize, stride }: DataType): number {
  if (LISTS.includes(typeId)) {
    const depth = depthOf((children as Field[])[0].type);
    return depth < 0 ? depth : depth + 1;
  }
  const isPosition =
    typeId === STRUCT
      ? /^x,y(,z)?(,m)?$/.test(`${children?.map(({ name }) => name)}`)
      : typeId === FIXED_LIST && [2, 3, 4].includes(listSize ?? stride ?? 0);
  return isPosition && children?.every(({ type }) => isNumber(type)) ? 0 : -1;
}

/** Half precision is stored as whole numbers, and would be misread. */
function isNumber({ typeId, precision }: DataType): boolean {
  return typeId === INT || (typeId === FLOAT && precision !== 0);
}

function isMixed({ typeId, children }: DataType): boolean {
  return typeId === UNION && (children ?? []).some(({ type }) => depthOf(type) >= 0);
}

function inferType(type: DataType, name: string): ShapeType | undefined {
  const depth = depthOf(type);
  const rivals = SHAPE_TYPES.filter((each) => each.depth === depth);
  if (rivals.length < 2) return rivals[0];
  const found = rivals.find((each) => ITEM_NAMES[each.name] === type.children?.[0].name);
  if (found) return found;
  const [a, b] = rivals.map((each) => show(each.name.toLowerCase()));
  throw columnError(`${name} could be ${a} or ${b}. Say which, as in { encoding: ${a}, vector }`);
}

function validityOf(data: ArrowData, name: string): Validity | null {
  const { offset = 0, nullBitmap, validity } = data;
  const bits = nullBitmap ?? validity;
  if (!bits?.length || data.nullCount === 0) return null;
  if (8 * bits.length >= offset + data.length) return { bits, offset };
  throw columnError(`${name}: a validity bitmap is too short for its ${data.length} values`);
}

function offsetsOf(data: ArrowData): ArrayLike<number | bigint> {
  return data.valueOffsets ?? data.offsets ?? [];
}

/** WKB or WKT. Both libraries would trust the offsets. */
function runOfCells(data: ArrowData, name: string): Run {
  const bytes = data.values as Uint8Array;
  const { length } = data;
  const given = { values: offsetsOf(data), limit: bytes.length, items: 'bytes' };
  const offsets = checkOffsets({ ...given, name: `${name}: offsets` }, 0, length);
  const validity = validityOf(data, name);
  const decoder = TEXTS.includes(data.type.typeId) ? new TextDecoder() : null;
  const at = (row: number): unknown => {
    if (isNull(validity, row)) return null;
    const cell = bytes.subarray(offsets[row], offsets[row + 1]);
    return decoder ? decoder.decode(cell) : cell;
  };
  return { length, at };
}

export function runOfData(data: ArrowData, type: ShapeType, name: string): ChunkRun {
  if (depthOf(data.type) !== type.depth) {
    const layout = `positions of x and y inside ${type.depth} levels of lists`;
    throw columnError(`${name} is not laid out as a ${type.name.toLowerCase()} is, with ${layout}`);
  }
  const nested = [data];
  for (let level = 0; level < type.depth; level++) nested.push(nested[level].children[0]);
  const names = levelsOf(type);
  const levels = names.map((level, i) => ({
    name: `${name}: ${level}`,
    values: offsetsOf(nested[i]),
    limit: nested[i + 1].length,
    items: itemsOf(names[i + 1]),
  }));
  const chunk: Chunk = {
    type,
    offsets: checkLevels(levels, data.length),
    validity: nested.map((each) => validityOf(each, name)),
    ...positionsOf(nested[type.depth], name),
  };
  return { length: data.length, chunk, first: 0 };
}

function positionsOf(data: ArrowData, name: string): Pick<Chunk, 'x' | 'y' | 'stride'> {
  const { type, children, length } = data;
  const stride = type.typeId === STRUCT ? 1 : ((type.listSize ?? type.stride) as number);
  const [x, y = x.subarray(1)] = children.slice(0, 2).map((numbers) => {
    const { values } = numbers;
    if (values.length < stride * length) {
      throw columnError(`${name}: ${length} positions have only ${values.length} coordinates`);
    }
    const validity = validityOf(numbers, name);
    if (values instanceof Float64Array && !validity) return values;
    return Float64Array.from(values, (value, i) => (isNull(validity, i) ? NaN : Number(value)));
  });
  return { x, y, stride };
}

/** Mixed types. A row's type id ends in the digit of its type in WKB, and its offset is its row there. */
function runsOfUnion(data: ArrowData, name: string): Run[] {
  const { typeIds, length, children } = data;
  const offsets = offsetsOf(data);
  if (data.type.typeId !== UNION || !typeIds || offsets.length < length) {
    throw columnError(`${name} is not laid out as mixed geometries are, in a dense union`);
  }
  const ids = Array.from(data.type.typeIds ?? []);
  const members = new Map<number, ChunkRun>();
  const runs: ChunkRun[] = [];
  for (let row = 0, end; row < length; row = end) {
    const [id, first] = [typeIds[row], offsets[row] as number];
    let member = members.get(id);
    if (!member) {
      const [child, type] = [children[ids.indexOf(id)], SHAPE_TYPES[(id % 10) - 1]];
      if (!child || !type) {
        const kinds = 'points, lines or polygons. For collections, use WKB';
        throw columnError(`${name}: typeIds[${row}] is ${id}, which is not that of ${kinds}`);
      }
      members.set(id, (member = runOfData(child, type, `${name}, type ${id}`)));
    }
    if (!(first >= 0 && first < member.length)) {
      const rule = `there are ${member.length} rows of type ${id}`;
      throw columnError(`${name}: offsets[${row}] is ${first}, but ${rule}`);
    }
    const last = Math.min(length, row + member.length - first);
    for (end = row + 1; end < last && typeIds[end] === id && offsets[end] === first + end - row;)
      end++;
    runs.push({ length: end - row, chunk: member.chunk, first });
  }
  return runs;
}
