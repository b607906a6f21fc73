import type { Region } from '../../../geometry/region.js';
import type { ColumnType } from '../../columns/column-types.js';
import { freeName, sqlCase } from '../../columns/names.js';
import type { Sink } from '../../output/format.js';
import { asWkb, boxAround, union } from '../../../geometry/convert.js';
import type { OpenRecords, RecordRow, RecordTable } from '../../output/record-format.js';
import type { RecordWriter } from '../../output/record-format.js';
import { Spool } from '../../output/spool.js';
import { TypedColumn } from '../../output/typed-column.js';
import { STORAGE, sqlNamesOf } from './write-columns.js';
import { identifier, writeDatabase } from './write-database.js';
import type { NewDatabase } from './write-database.js';
import { systemOf, writeMetadata } from './write-metadata.js';
import type { LayerMetadata, System } from './write-metadata.js';
import { RTree } from './write-rtree.js';

/** By WKB's code. */
const TYPES =
  'GEOMETRY POINT LINESTRING POLYGON MULTIPOINT MULTILINESTRING MULTIPOLYGON GEOMETRYCOLLECTION'.split(
    ' ',
  );

type Shape = [wkb: Uint8Array, box: Region];
type WaitingRow = [values: readonly unknown[], shape: Shape | null];

/** One layer with a spatial index. A column's type may depend on all its values, so the rows wait on disk. */
export const geopackage: OpenRecords = async (sink, table) =>
  new LayerWriter(sink, table, new Spool(await sink.scratch()));

class LayerWriter implements RecordWriter {
  private readonly names: string[];
  private readonly columns: TypedColumn[];
  /** The WKB codes met, in which 1000 stands for z and 2000 for m. */
  private readonly codes = new Set<number>();
  /** The column that can be the layer's key, as another GeoPackage's can: `fid`, in rising integers. */
  private key: number;
  private lastKey = 0;

  constructor(
    private readonly sink: Sink,
    private readonly table: RecordTable,
    private readonly spool: Spool<WaitingRow[]>,
  ) {
    this.names = sqlNamesOf(table);
    this.key = this.names.findIndex((name) => sqlCase(name) === 'fid');
    this.columns = table.columns.map(({ name, type }) => new TypedColumn(name, type));
  }

  write(rows: readonly RecordRow[], types: ReadonlyMap<string, ColumnType>): Promise<void> {
    const { columns } = this;
    for (const column of columns) column.declare(types);
    if (types.get(columns[this.key]?.name) !== 'int64') this.key = -1;
    const waiting = rows.map(({ values, geometry }): WaitingRow => {
      columns.forEach((column, i) => column.see(values[i]));
      const key = values[this.key] as number;
      if (!(Number.isSafeInteger(key) && key > this.lastKey)) this.key = -1;
      this.lastKey = key;
      const box = boxAround([geometry]);
      // Versions of GDAL's validator disagree on the flag of an empty geometry, and all take NULL.
      if (box[0] > box[2]) return [values, null];
      const wkb = asWkb(geometry) as Uint8Array;
      this.codes.add(new DataView(wkb.buffer, wkb.byteOffset).getUint32(1, wkb[0] === 1));
      return [values, [wkb, box]];
    });
    return this.spool.add(waiting);
  }

  async finish(): Promise<void> {
    const system = await systemOf(this.table.crs, this.table.warn);
    await writeDatabase(this.sink, (database) => this.fill(database, system));
  }

  private async fill(database: NewDatabase, system: System): Promise<void> {
    const { names } = this;
    const isTaken = (name: string): boolean => names.some((each) => sqlCase(each) === name);
    const layer = {
      table: this.table.layer.replace(/^(?=(gpkg|sqlite_|rtree_))/i, 'layer_'),
      key: names[this.key] ?? freeName('fid', isTaken),
      geometry: freeName('geom', isTaken),
      ...describeShapes([...this.codes]),
    };
    const fields = this.columns.flatMap(({ type }, i) => {
      const [sql, store] = STORAGE[type];
      return i === this.key ? [] : { i, sql, store };
    });
    const definitions = [
      `${identifier(layer.key)} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL`,
      `${identifier(layer.geometry)} ${layer.type}`,
      ...fields.map(({ i, sql }) => `${identifier(names[i])} ${sql}`),
    ];
    database.run(`CREATE TABLE ${identifier(layer.table)} (${definitions.join(', ')})`);
    const marks = [
      '?',
      '?',
      ...fields.map(({ sql }) => (sql === 'TEXT' ? 'CAST(? AS TEXT)' : '?')),
    ];
    const insert = database.prepare(`INSERT INTO ${identifier(layer.table)} VALUES (${marks})`);

    const index = new RTree(database, layer);
    let bounds: Region | null = null;
    let count = 0;
    for await (const rows of this.spool) {
      for (const [values, shape] of rows) {
        const id = (values[this.key] as number | undefined) ?? ++count;
        const cells = fields.map(({ i, store }) =>
          values[i] === null || values[i] === undefined ? null : store(values[i]),
        );
        insert.run([id, shape && blobOf(shape, system.id), ...cells]);
        if (!shape) continue;
        const [, box] = shape;
        index.add({ id, box });
        bounds = union(bounds ?? box, box);
      }
    }
    writeMetadata(database, { ...layer, bounds, system });
    index.finish();
  }
}

function describeShapes(codes: number[]): Pick<LayerMetadata, 'type' | 'z' | 'm'> {
  const types = new Set(codes.map((code) => TYPES[code % 1000]));
  const [z, m] = [1, 2].map((bit) => {
    const { length } = codes.filter((code) => Math.floor(code / 1000) & bit);
    return length === 0 ? 0 : length === codes.length ? 1 : 2;
  });
  return { type: types.size === 1 ? [...types][0] : 'GEOMETRY', z, m };
}

/** `GP`, a version, flags, the system's id, the box unless it is a point, and then WKB. */
function blobOf([wkb, [x0, y0, x1, y1]]: Shape, system: number): Uint8Array {
  const [LITTLE_ENDIAN, HAS_BOX] = [1, 2];
  const box = x0 === x1 && y0 === y1 ? [] : [x0, x1, y0, y1];
  const blob = Buffer.allocUnsafe(8 + 8 * box.length + wkb.length);
  blob.write('GP\0');
  blob[3] = LITTLE_ENDIAN | (box.length > 0 ? HAS_BOX : 0);
  let at = blob.writeInt32LE(system, 4);
  for (const value of box) at = blob.writeDoubleLE(value, at);
  blob.set(wkb, at);
  return blob;
}
