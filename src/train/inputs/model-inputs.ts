import * as tf from '@tensorflow/tfjs';
import { coreEncoderOf } from '../../encoders/core/config.js';
import type { EncoderConfig } from '../../encoders/core/config.js';
import { GeometryError, LimitError, TrainingError, show } from '../../errors.js';
import { FlatGeometry } from '../../geometry/flat.js';
import { readGeometry } from '../../geometry/read.js';
import type { OnInvalid } from '../../geometry/rows.js';
import type { GeometryLayer } from '../../layers/layer.js';
import { LIMITS } from '../../limits.js';
import type { GeoMap } from '../../surroundings/map.js';
import { ENCODING_LAYER, cardOf } from '../card.js';
import type { ModelCard } from '../card.js';
import { columnOf, placeOf, toCell } from '../data/cells.js';
import type { Cell } from '../data/cells.js';
import { some } from '../../words.js';
import { Doubts } from './doubts.js';
import { Extras } from './extras.js';
import { factFinder } from './facts.js';

/** One feature, ready for a batch. */
interface InputRow {
  samples: Float32Array;
  extras: Float32Array;
  isEmpty: boolean;
}

/** A batch ends at this many rows, or samples with their padding. */
const [BATCH_ROWS, BATCH_SAMPLES] = [256, 2 ** 19];

/** Turns features into the tensors that a trained model takes. */
export class ModelInputs {
  readonly card: ModelCard;
  private readonly extras: Extras;
  private readonly doubts: Doubts;
  private readonly sample: (flat: FlatGeometry, row: number) => Float32Array;
  private readonly factsOf: (flat: FlatGeometry) => number[];
  private readonly flat = new FlatGeometry();
  private rows: InputRow[] = [];
  private longest = 1;
  private count = 0;

  constructor(
    model: tf.LayersModel,
    map: GeoMap | null,
    private readonly onInvalid: OnInvalid,
    private readonly warn: (message: string) => void,
  ) {
    this.card = cardOf(model);
    this.extras = new Extras(this.card.extras);
    const { encoder } = model.getLayer(ENCODING_LAYER) as GeometryLayer;
    // The layer's own encoder is left as it is, since another call may bring another map.
    const own = coreEncoderOf(encoder.toJSON() as EncoderConfig);
    const around = map ?? encoder.map;
    if (around) own.useMap(around);
    else if (this.card.facts.around) throw noMap(this.card.facts.around);
    this.sample = own.rowSampler();
    this.factsOf = factFinder(this.card.facts, around);
    this.doubts = new Doubts(this.card, Object(encoder.toJSON()).frame, warn);
  }

  get isEmpty(): boolean[] {
    return this.rows.map((row) => row.isEmpty);
  }

  read(feature: unknown): InputRow {
    const { flat, doubts } = this;
    const row = this.count++;
    const place = (): string => placeOf(feature, row);
    const cells = this.cellsOf(feature, place);
    const extras = new Float32Array(this.extras.width);
    try {
      readGeometry(feature, flat);
      if (flat.vertexCount > 0) {
        const facts = this.factsOf(flat);
        doubts.seeShape(facts, place);
        this.extras.write(facts, cells, extras, 0, (column, cell) => {
          if ('categories' in column) return doubts.seeUnknown(column.name, cell, place);
          const message = `${place()}: ${show(column.name)} was a number in training, got ${show(cell)}`;
          throw new TrainingError('INVALID_VALUE', message);
        });
        return { samples: this.sample(flat, row), extras, isEmpty: false };
      }
    } catch (error) {
      if (!(error instanceof GeometryError)) throw error;
      const located = new GeometryError(error.code, error.reason, error.place, row);
      located.message = located.message.replace(/^Row \d+/, place);
      if (this.onInvalid === 'raise') throw located;
      if (this.onInvalid === 'warn') this.warn(`${located.message}. It has no prediction.`);
    }
    return { samples: new Float32Array(0), extras, isEmpty: true };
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
    const { rows, longest } = this;
    [this.rows, this.longest] = [[], 1];
    const stack = (part: 'samples' | 'extras', ...shape: number[]): tf.Tensor => {
      const width = tf.util.sizeFromShape(shape);
      const values = new Float32Array(rows.length * width);
      rows.forEach((row, i) => values.set(row[part], i * width));
      return tf.tensor(values, [rows.length, ...shape]);
    };
    const { width } = this.extras;
    return [stack('samples', longest, 3), ...(width > 0 ? [stack('extras', width)] : [])];
  }

  /** Says what only shows once all the rows are seen. */
  finish(): void {
    this.doubts.finish();
  }

  private cellsOf(feature: unknown, place: () => string): Cell[] {
    return this.card.extras.columns.map((column) => {
      const value = columnOf(feature, column.name);
      if (value === undefined && !column.hasGaps) {
        const message = `${place()}: the model takes the column ${show(column.name)}, which is not there`;
        throw new TrainingError('MISSING_COLUMN', message);
      }
      const cell = toCell(value, column.name, place);
      this.doubts.seeCell(column, cell, place);
      return cell;
    });
  }
}

function noMap({ by, groups }: NonNullable<ModelCard['facts']['around']>): TrainingError {
  const grouping = by === null ? 'type of geometry' : show(by);
  const message = `Option around is needed: the model was trained with a map of the surroundings, grouped by ${grouping} into ${some(groups.map((name) => show(name)))}`;
  return new TrainingError('MISSING_MAP', message);
}
