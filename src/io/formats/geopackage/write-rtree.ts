// A spatial index, packed straight into the tables behind SQLite's R*Tree module, which our build lacks.
// A node is big-endian: the tree's depth (in the root) and a count, of two bytes each, and then cells.
// A cell is an id of eight bytes and four float32: least x, greatest x, least y, greatest y.
import type { Region } from '../../../geometry/region.js';
import { union } from '../../../geometry/convert.js';
import { quoted } from './sql.js';
import type { NewDatabase, Statement } from './write-database.js';

const [CELLS, CELL_BYTES] = [51, 24];
/** So many entries are sorted at a time, which bounds memory. */
const RUN = CELLS ** 3;
const ROOT = 1;

/** `id` is a row's in a leaf, and a node's above. */
interface Entry {
  id: number;
  box: Region;
}

export class RTree {
  /** The entries that are in no node yet, from the leaves up. */
  private readonly levels: Entry[][] = [[]];
  private nodes = ROOT;
  private readonly name: string;
  private readonly insert: Record<'node' | 'rowid' | 'parent', Statement>;

  constructor(
    private readonly database: NewDatabase,
    private readonly layer: { table: string; key: string; geometry: string },
  ) {
    this.name = `rtree_${layer.table}_${layer.geometry}`;
    const create = (part: string, key: string, value: string): Statement => {
      const table = quoted(`${this.name}_${part}`);
      database.run(`CREATE TABLE ${table}(${key} INTEGER PRIMARY KEY,${value})`);
      return database.prepare(`INSERT INTO ${table} VALUES (?, ?)`);
    };
    this.insert = {
      node: create('node', 'nodeno', 'data'),
      rowid: create('rowid', 'rowid', 'nodeno'),
      parent: create('parent', 'nodeno', 'parentnode'),
    };
  }

  add(entry: Entry, level: number = 0): void {
    if ((this.levels[level] ??= []).push(entry) === RUN) this.pack(level);
  }

  /** Comes last of all, since this SQLite cannot use the table that it declares. */
  finish(): void {
    const { levels, database, name, layer } = this;
    let level = 0;
    while (level < levels.length - 1 || levels[level].length > CELLS) this.pack(level++);
    this.writeNode(ROOT, levels[level], level);
    for (const { id } of levels[level]) this.linksOf(level).run([id, ROOT]);

    const [table, key, geometry, tree] = [layer.table, layer.key, layer.geometry, name].map(quoted);
    const isThere = `(NEW.${geometry} NOT NULL AND NOT ST_IsEmpty(NEW.${geometry}))`;
    const sides = ['MinX', 'MaxX', 'MinY', 'MaxY'].map((side) => `ST_${side}(NEW.${geometry})`);
    const put = `INSERT OR REPLACE INTO ${tree} VALUES (NEW.${key}, ${sides.join(', ')});`;
    const drop = `DELETE FROM ${tree} WHERE id = OLD.${key};`;
    const reshaped = `UPDATE OF ${geometry} ON ${table} WHEN OLD.${key} = NEW.${key}`;
    const renumbered = `UPDATE ON ${table} WHEN OLD.${key} != NEW.${key}`;
    // The standard names these. They keep the index true when a GIS edits the layer.
    const triggers = {
      insert: `INSERT ON ${table} WHEN ${isThere} BEGIN ${put}`,
      update1: `${reshaped} AND ${isThere} BEGIN ${put}`,
      update2: `${reshaped} AND NOT ${isThere} BEGIN ${drop}`,
      update3: `${renumbered} AND ${isThere} BEGIN ${drop} ${put}`,
      update4: `${renumbered} AND NOT ${isThere} BEGIN DELETE FROM ${tree} WHERE id IN (OLD.${key}, NEW.${key});`,
      delete: `DELETE ON ${table} WHEN OLD.${geometry} NOT NULL BEGIN ${drop}`,
    };
    for (const [event, text] of Object.entries(triggers))
      database.run(`CREATE TRIGGER ${quoted(`${name}_${event}`)} AFTER ${text} END`);
    database.run(`INSERT INTO gpkg_extensions VALUES (?, ?, 'gpkg_rtree_index', ?, 'write-only')`, [
      layer.table,
      layer.geometry,
      'http://www.geopackage.org/spec120/#extension_rtree',
    ]);
    database.run('PRAGMA writable_schema = ON');
    database.run(`INSERT INTO sqlite_master VALUES ('table', ?1, ?1, 0, ?2)`, [
      name,
      `CREATE VIRTUAL TABLE ${tree} USING rtree(id, minx, maxx, miny, maxy)`,
    ]);
  }

  /** Sort-tile-recursive packing: slices by x, each cut into nodes by y. */
  private pack(level: number): void {
    const entries = this.levels[level].splice(0);
    const by = (axis: number) => (a: Entry, b: Entry) =>
      a.box[axis] + a.box[axis + 2] - b.box[axis] - b.box[axis + 2];
    const size = CELLS * Math.ceil(Math.sqrt(entries.length / CELLS));
    const links: [id: number, node: number][] = [];
    entries.sort(by(0));
    for (let start = 0; start < entries.length; start += size) {
      const slice = entries.slice(start, start + size).sort(by(1));
      for (let at = 0; at < slice.length; at += CELLS) {
        const [cells, id] = [slice.slice(at, at + CELLS), ++this.nodes];
        this.writeNode(id, cells, 0);
        for (const cell of cells) links.push([cell.id, id]);
        this.add({ id, box: cells.map(({ box }) => box).reduce(union) }, level + 1);
      }
    }
    for (const link of links.sort(([a], [b]) => a - b)) this.linksOf(level).run(link);
  }

  private linksOf(level: number): Statement {
    return this.insert[level === 0 ? 'rowid' : 'parent'];
  }

  private writeNode(node: number, cells: Entry[], depth: number): void {
    const bytes = Buffer.alloc(4 + CELLS * CELL_BYTES);
    bytes.writeUInt16BE(depth);
    let at = bytes.writeUInt16BE(cells.length, 2);
    for (const { id, box } of cells) {
      at = bytes.writeBigInt64BE(BigInt(id), at);
      for (const side of [0, 2, 1, 3])
        at = bytes.writeFloatBE(side < 2 ? -roundUp(-box[side]) : roundUp(box[side]), at);
    }
    this.insert.node.run([node, bytes]);
  }
}

/** A float32 that is no less than the value. */
function roundUp(value: number): number {
  const near = Math.fround(value);
  return near >= value ? near : Math.fround(near + Math.max(Math.abs(near) * 2 ** -23, 2 ** -149));
}
