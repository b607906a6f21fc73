import { openSource } from '../../datasets/source.js';
import { OptionError, TrainingError, show } from '../../errors.js';
import type { FlatGeometry } from '../../geometry/flat.js';
import { RowReader } from '../../geometry/rows.js';
import { checkLonLat } from '../../grid/projection.js';
import { TRAIN_LIMITS } from '../limits.js';
import type { Features, Settings } from '../options.js';
import { counted } from '../../words.js';
import { Column, columnOf, columnsOf, placeOf, toCell } from './cells.js';
import type { LabelledFeature } from './cells.js';
import { Shapes } from './shapes.js';

/** Rows that are left out for one reason. */
interface LeftOut {
  count: number;
  first: string;
}

/** The rows that can be learned from: their geometries, labels and other inputs. */
export class Table {
  count = 0;
  readonly shapes = new Shapes();
  readonly label: Column;
  readonly columns: Column[];
  /** Each row's index in its source, from 0. */
  readonly sourceRows: number[] = [];

  constructor(private readonly settings: Settings) {
    this.label = new Column(typeof settings.label === 'string' ? settings.label : 'label');
    this.columns = settings.features.map((name) => new Column(name));
  }

  /** Adds the rows of a source, and returns their indices here. */
  async read(source: Features): Promise<number[]> {
    const { onInvalid, lonLat, onWarning, onProgress, signal } = this.settings;
    const check = (flat: FlatGeometry): FlatGeometry => (checkLonLat(flat), flat);
    // A row that is left out is not "encoded as zeros", so the warning is our own.
    const reader = new RowReader(lonLat ? [check] : [], onInvalid === 'raise' ? 'raise' : 'ignore');
    const start = this.count;
    const leftOut = new Map<string, LeftOut>();
    const all = [this.label, ...this.columns];
    for (const column of all) column.isFound = false;
    let [row, first] = [0, undefined as unknown];
    for await (const feature of openSource(source, (feature) => feature)()) {
      signal?.throwIfAborted();
      const place = (): string => placeOf(feature, row);
      if (typeof feature !== 'object' || feature === null || !('geometry' in feature)) {
        const message = `${place()}: expected a Feature or { geometry, … }, got ${show(feature)}`;
        throw new OptionError('INVALID_ARGUMENT', message);
      }
      first ??= feature;
      const cells = all.map((column) => {
        const value = this.valueOf(feature, column, row);
        column.isFound ||= value !== undefined;
        return toCell(value, column.name, place);
      });
      const flat = reader.read(feature.geometry, row);
      const lack = cells[0] === null ? 'a label' : flat.vertexCount === 0 && 'a valid geometry';
      if (lack) {
        if (!leftOut.has(lack)) leftOut.set(lack, { count: 0, first: place() });
        (leftOut.get(lack) as LeftOut).count++;
      } else {
        this.checkRoom(flat, place);
        all.forEach((column, i) => column.add(cells[i], place));
        this.shapes.set(this.count++, flat);
        this.sourceRows.push(row);
      }
      if (++row % 4096 === 0) onProgress({ phase: 'reading', share: NaN, rows: row });
    }

    if (row === 0) throw new TrainingError('TOO_FEW_ROWS', 'There are no rows');
    const absent = all.find((column) => !column.isFound);
    if (absent) {
      const names = columnsOf(first).map((name) => show(name));
      const message = `No row has the column ${show(absent.name)}. The first has ${names.join(', ') || 'none'}`;
      throw new TrainingError('MISSING_COLUMN', message);
    }
    for (const [lack, { count, first }] of leftOut) {
      onWarning(`Leaving out ${counted(count, 'row')} without ${lack}. The first is: ${first}.`);
    }
    return Array.from({ length: this.count - start }, (_, i) => start + i);
  }

  private valueOf(feature: LabelledFeature, column: Column, row: number): unknown {
    const { label } = this.settings;
    return column === this.label && typeof label === 'function'
      ? (label(feature, row) ?? null)
      : columnOf(feature, column.name);
  }

  private checkRoom(flat: FlatGeometry, place: () => string): void {
    const { rows, vertices } = TRAIN_LIMITS;
    if (this.count < rows && this.shapes.vertexCount + flat.vertexCount <= vertices) return;
    const limits = `${counted(rows, 'row')} and ${vertices.toLocaleString('en')} vertices`;
    const message = `${place()}: training holds at most ${limits}. Train on a sample, or on simpler shapes`;
    throw new TrainingError('TOO_MUCH_DATA', message);
  }
}
