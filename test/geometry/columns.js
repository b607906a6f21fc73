// GeoJSON geometries as GeoArrow's arrays, and as the vectors and tables of two Arrow libraries.
import * as arrow from 'apache-arrow';
import { SHAPE_TYPES } from '../../dist/geometry/shape-types.js';

/** By GeoArrow's specification: the arrays of offsets, and the names of the items of each list. */
const LAYOUTS = {
  Point: {},
  LineString: { geomOffsets: 'vertices' },
  Polygon: { geomOffsets: 'rings', ringOffsets: 'vertices' },
  MultiPoint: { geomOffsets: 'points' },
  MultiLineString: { geomOffsets: 'linestrings', partOffsets: 'vertices' },
  MultiPolygon: { geomOffsets: 'polygons', partOffsets: 'rings', ringOffsets: 'vertices' },
};

/** The geometries are of one type, or null. */
export function arraysOf(type, geometries, { dimensions = 2, separated = false } = {}) {
  const arrays = { encoding: type.toLowerCase() };
  let items = geometries.map((geometry) => geometry?.coordinates ?? []);
  for (const name of Object.keys(LAYOUTS[type])) {
    let end = 0;
    arrays[name] = Int32Array.from([[], ...items], ({ length }) => (end += length));
    items = items.flat();
  }
  const positions = items.map(([x = NaN, y = NaN]) => [x, y, 7, NaN].slice(0, dimensions));
  const axes = [...'xyzm'.slice(0, dimensions)];
  const coordinates = separated
    ? Object.fromEntries(axes.map((axis, i) => [axis, Float64Array.from(positions, (p) => p[i])]))
    : Float64Array.from(positions.flat());
  if (geometries.includes(null)) {
    arrays.validity = new Uint8Array(Math.ceil(geometries.length / 8));
    geometries.forEach((geometry, i) => geometry && (arrays.validity[i >> 3] |= 1 << (i & 7)));
  }
  return { ...arrays, coordinates, dimensions };
}

export function dataOf(arrays, { itemName } = {}) {
  const { encoding, coordinates, dimensions, validity } = arrays;
  const layout = LAYOUTS[SHAPE_TYPES.find(({ name }) => name.toLowerCase() === encoding).name];
  const doubles = (data) => arrow.makeData({ type: new arrow.Float64(), data });
  const field = (name, type = new arrow.Float64()) => new arrow.Field(name, type);
  let props = coordinates.x
    ? {
        type: new arrow.Struct(Object.keys(coordinates).map((axis) => field(axis))),
        length: coordinates.x.length,
        children: Object.values(coordinates).map(doubles),
      }
    : {
        type: new arrow.FixedSizeList(dimensions, field('xyzm'.slice(0, dimensions))),
        length: coordinates.length / dimensions,
        child: doubles(coordinates),
      };
  for (const [level, name] of Object.entries(layout).reverse()) {
    const [child, valueOffsets] = [arrow.makeData(props), arrays[level]];
    const type = new arrow.List(field(itemName ?? name, child.type));
    props = { type, length: valueOffsets.length - 1, valueOffsets, child };
  }
  return arrow.makeData({ ...props, nullBitmap: validity });
}

/** Mixed types, in a dense union. */
export function unionOf(geometries) {
  const names = Object.keys(LAYOUTS);
  const groups = names.map((name) => geometries.filter(({ type }) => type === name));
  const children = groups.map((group, i) => dataOf(arraysOf(names[i], group)));
  const fields = children.map(({ type }, i) => new arrow.Field(names[i], type));
  const kinds = geometries.map(({ type }) => names.indexOf(type));
  const counts = names.map(() => 0);
  return arrow.makeData({
    type: new arrow.DenseUnion([1, 2, 3, 4, 5, 6], fields),
    length: geometries.length,
    typeIds: Int8Array.from(kinds, (kind) => kind + 1),
    valueOffsets: Int32Array.from(kinds, (kind) => counts[kind]++),
    children,
  });
}

/** A record batch for each chunk. Other columns are arrays, which only one chunk can have. */
export function tableOf(chunks, encoding, { name = 'geometry', others = {} } = {}) {
  const metadata = new Map([['ARROW:extension:name', `geoarrow.${encoding}`]]);
  const cells = Object.values(others).map((values) => arrow.vectorFromArray(values).data[0]);
  const fields = [
    ...Object.keys(others).map((key, i) => new arrow.Field(key, cells[i].type, true)),
    new arrow.Field(name, chunks[0].type, true, metadata),
  ];
  const [schema, type] = [new arrow.Schema(fields), new arrow.Struct(fields)];
  const batches = chunks.map((chunk) => {
    const data = arrow.makeData({ type, length: chunk.length, children: [...cells, chunk] });
    return new arrow.RecordBatch(schema, data);
  });
  return new arrow.Table(schema, batches);
}
