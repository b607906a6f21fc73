import * as tf from '@tensorflow/tfjs';
import { coreEncoderOf } from '../../encoders/core/config.js';
import type { EncoderConfig } from '../../encoders/core/config.js';
import { GeometryError, LimitError, TrainingError, show } from '../../errors.js';
import { FlatGeometry } from '../../geometry/flat.js';
import { readGeometry } from '../../geometry/read.js';
import { wrap } from '../../geometry/region.js';
import type { OnInvalid } from '../../geometry/rows.js';
import type { GeometryLayer } from '../../tfjs/layers/layer.js';
import { LIMITS } from '../../limits.js';
import { withoutNearCopies } from '../../context/copies.js';
import type { GeoMap } from '../../context/map.js';
import { some } from '../../words.js';
import { toCell } from '../columns/column.js';
import { ColumnEncoder } from '../columns/encoder.js';
import type { ColumnReading } from '../columns/reading.js';
import { columnOf, placeOf } from '../data/cells.js';
import { factFinder, scaleFacts } from '../features/facts.js';
import type { NeighbourLabels } from '../features/neighbours.js';
import { ENCODING_LAYER, checkedCardOf } from './card.js';
import type { ModelCard } from './card.js';
import { openNeighbours } from './stored-neighbours.js';
import { openForests } from './stored-trees.js';
import { InputWarnings } from './warnings.js';

/** One feature, ready for a batch. */
export interface InputRow {
  samples: Float32Array;
  extras: Float32Array;
  /** The part of `extras` that the neighbours' labels gave. */
  neighbours: Float32Array;
  isEmpty: boolean;
}

export interface InputOptions {
  map: GeoMap | null;
  onInvalid: OnInvalid;
  reading: ColumnReading;
  warn: (message: string) => void;
}

/** A batch ends at this many rows, or samples with their padding. */
const [BATCH_ROWS, BATCH_SAMPLES] = [256, 2 ** 19];

/** Turns features into the tensors that a trained model takes. */
export class ModelInputs {
  readonly card: ModelCard;
  private readonly width: number;
  private readonly columns: ColumnEncoder[];
  private readonly neighbours: NeighbourLabels | null;
  private readonly addTrees: ReturnType<typeof openForests> | null;
  private readonly treeWidth: number;
  private readonly warnings: InputWarnings;
  private readonly sample: (flat: FlatGeometry, row: number) => Float32Array;
  private readonly factsOf: (flat: FlatGeometry) => number[];
  /** For a grid that takes degrees as planar, its middle longitude. */
  private readonly meridian: number | null;
  private readonly flat = new FlatGeometry();
  private rows: InputRow[] = [];
  private longest = 1;
  private count = 0;

  constructor(
    model: tf.LayersModel,
    private readonly options: InputOptions,
  ) {
    const card = (this.card = checkedCardOf(model));
    const { facts, extras, neighbours, trees } = card;
    this.columns = extras.columns.map((plan) => new ColumnEncoder(plan, options.reading));
    this.neighbours = neighbours ? openNeighbours(neighbours, facts.lonLat) : null;
    this.addTrees = trees ? openForests(trees) : null;
    this.treeWidth = trees ? (card.classes?.length ?? 1) : 0;
    this.width = [...this.columns, this.neighbours].reduce(
      (sum, each) => sum + (each?.width ?? 0),
      extras.facts.length + this.treeWidth,
    );
    const { encoder } = model.getLayer(ENCODING_LAYER) as GeometryLayer;
    const config = encoder.toJSON() as EncoderConfig & { sphere?: boolean };
    // The layer's own encoder is left as it is, since another call may bring another map.
    const own = coreEncoderOf(config);
    const map = options.map ?? encoder.map;
    const around = map?.by ? withoutNearCopies(map) : map;
    if (around) own.useMap(around);
    else if (facts.around) throw noMap(facts.around);
    this.sample = own.rowSampler();
    this.factsOf = factFinder(facts, around);
    const isPlain = facts.lonLat && !config.lonLat && !config.sphere;
    this.meridian = isPlain ? meridianOf(config.region) : null;
    this.warnings = new InputWarnings(card, config.frame, options.warn);
  }

  read(feature: unknown): InputRow {
    const { flat, card } = this;
    const row = this.count++;
    const place = (): string => placeOf(feature, row);
    const extras = new Float32Array(this.width);
    try {
      readGeometry(feature, flat);
      if (flat.vertexCount > 0) {
        const facts = this.factsOf(flat);
        scaleFacts(card.extras.facts, facts, extras, 0);
        const end = this.writeColumns(feature, extras, place);
        this.warnings.seeShape(flat, facts, place);
        this.neighbours?.transform(flat, extras, end);
        const last = this.width - this.treeWidth;
        this.addTrees?.(extras, extras.subarray(last));
        if (this.meridian !== null) turnTowards(flat, this.meridian);
        return {
          samples: this.sample(flat, row),
          extras,
          neighbours: extras.subarray(end, last),
          isEmpty: false,
        };
      }
    } catch (error) {
      if (!(error instanceof GeometryError)) throw error;
      const located = new GeometryError(error.code, error.reason, error.place, row);
      located.message = located.message.replace(/^Row \d+/, place);
      if (this.options.onInvalid === 'raise') throw located;
      if (this.options.onInvalid === 'warn')
        this.options.warn(`${located.message}. It has no prediction.`);
    }
    return { samples: new Float32Array(0), extras, neighbours: extras, isEmpty: true };
  }

  hasRoomFor({ samples }: InputRow): boolean {
    const rows = this.rows.length + 1;
    return rows <= BATCH_ROWS && rows * Math.max(this.longest, samples.length / 3) <= BATCH_SAMPLES;
  }

  add(row: InputRow): void {
    this.longest = Math.max(this.longest, row.samples.length / 3);
    if (this.rows.push(row) * this.longest > LIMITS.samplesPerBatch) {
      const message = `The batch exceeds ${LIMITS.samplesPerBatch} samples. Use smaller batches, or predict`;
      throw new LimitError('BATCH_TOO_LARGE', message);
    }
  }

  /** The tensors of the rows added since the last call. */
  take(): tf.Tensor[] {
    const { rows, longest, width } = this;
    [this.rows, this.longest] = [[], 1];
    const stack = (part: 'samples' | 'extras', ...shape: number[]): tf.Tensor => {
      const size = tf.util.sizeFromShape(shape);
      const values = new Float32Array(rows.length * size);
      rows.forEach((row, i) => values.set(row[part], i * size));
      return tf.tensor(values, [rows.length, ...shape]);
    };
    return [stack('samples', longest, 3), ...(width > 0 ? [stack('extras', width)] : [])];
  }

  /** Says what only shows once all the rows are seen. */
  finish(): void {
    this.warnings.finish();
  }

  /** Returns where the columns end. */
  private writeColumns(feature: unknown, out: Float32Array, place: () => string): number {
    return this.columns.reduce((at, column) => {
      const { name, hasGaps } = column.plan;
      const value = columnOf(feature, name);
      if (value === undefined && !hasGaps) {
        const message = `${place()}: the model takes the column ${show(name)}, which is not there`;
        throw new TrainingError('MISSING_COLUMN', message);
      }
      const cell = toCell(value, name, place);
      this.warnings.seeCell(name, cell, column.transform(cell, out, at, place), place);
      return at + column.width;
    }, this.card.extras.facts.length);
  }
}

/** The middle of a grid of the whole Earth is a little off 0 or 180, but its data is cut opposite those. */
function meridianOf([west, , east]: readonly number[]): number {
  const middle = (west + east) / 2;
  return [0, 180].find((usual) => Math.abs(middle - usual) < 10) ?? middle;
}

/** Takes a shape round the globe, if it is written as 262 where the grid has -98. */
function turnTowards({ xy, vertexCount }: FlatGeometry, meridian: number): void {
  let gap = Infinity;
  for (let i = 0; i < 2 * vertexCount; i += 2) gap = Math.min(gap, Math.abs(xy[i] - meridian));
  const turn = gap > 180 ? wrap(xy[0], meridian) - xy[0] : 0;
  for (let i = 0; turn && i < 2 * vertexCount; i += 2) xy[i] += turn;
}

function noMap({ by, groups }: NonNullable<ModelCard['facts']['around']>): TrainingError {
  const grouping = by === null ? 'type of geometry' : show(by);
  const message = `Option around is needed: the model was trained with a map of the surroundings, grouped by ${grouping} into ${some(groups.map((name) => show(name)))}`;
  return new TrainingError('MISSING_MAP', message);
}
