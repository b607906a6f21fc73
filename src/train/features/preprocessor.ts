import type { GeoMap } from '../../context/map.js';
import { ridge } from '../algebra/ridge.js';
import type { Head } from '../heads/head.js';
import type { Fitting } from '../network/fit.js';
import type { Pacer } from '../pacer.js';
import type { Shapes } from '../data/shapes.js';
import { Table, joinBlocks, widthOf } from './block.js';
import type { Block } from './block.js';
import { factFinder, fitFactScaler, scaleFacts } from './facts.js';
import type { FactScaler } from './facts.js';
import { NeighbourFitter, WIDEST_TREND } from './fit-neighbours.js';
import type { FittedNeighbours } from './fit-neighbours.js';
import type { Covariance } from './kriging.js';
import { SURVEYED, fitSite } from './site.js';
import type { Site } from './site.js';

/** What joins the encoding and the user's columns. */
export interface FeatureChoice {
  measures: boolean;
  /** Whether the place counts among the measures. */
  place: boolean;
  neighbours: boolean;
}

/** The rows that preprocessors work on. Labels come apart, since each fit may see only some. */
export interface Material {
  shapes: Shapes;
  /** The user's columns, as inputs. */
  columns: Table;
  lonLat: boolean;
  groupOf(row: number): number;
  /** The map of the surroundings, less any row whose label it would give away, of those not listed. */
  mapKnowing(rows: Int32Array): GeoMap | null;
  seed: number;
  pacer: Pacer;
}

/** The second input of the networks that know the labels of some rows, and are asked about others. */
export interface Extras {
  map: GeoMap | null;
  facts: Block;
  columns: Table;
  neighbours: Table;
  scaler: FactScaler;
  fitted: FittedNeighbours | null;
  /** The row whose geometry is encoded and measured for a row. In a made-up gap it is another. */
  geometryOf(row: number): number;
}

/** Those that a network is asked about, and perhaps those that it learns from. */
export interface Request {
  known: Int32Array;
  asked: Int32Array[];
  /** In training, each row's fold, or -1. */
  foldOf?: Int8Array;
}

/** The folds' neighbours are kept for the next candidate, up to this many rows in all. */
const KEPT_ROWS = 500_000;

export function blocksOf({ facts, columns, neighbours }: Extras): Block[] {
  return [facts, columns, neighbours];
}

/** Everything that is learned from the training rows before a network sees them. */
export class Preprocessor {
  readonly site: Site;
  /** The surroundings, as the model will know them. */
  readonly map: GeoMap | null;
  private keptRows = 0;
  private madeFitter?: NeighbourFitter;
  private readonly facts = new Map<GeoMap | null, { table: Table; isFound: Uint8Array }>();
  private readonly covariances = new Map<Head, Covariance>();
  private readonly kept = new Map<Head, WeakMap<Request, Promise<[Table, FittedNeighbours]>>>();

  constructor(
    private readonly material: Material,
    /** The training rows, in random order, and the label of any of them. */
    private readonly rows: Int32Array,
    private readonly labelOf: (row: number) => number,
  ) {
    this.map = material.mapKnowing(rows);
    this.site = fitSite(material.shapes.pick(rows), material.lonLat, this.map);
  }

  get fitter(): NeighbourFitter {
    const { shapes, groupOf, lonLat, seed } = this.material;
    return (this.madeFitter ??= new NeighbourFitter(shapes, this.rows, groupOf, lonLat, seed));
  }

  async transform(choice: FeatureChoice, head: Head, request: Request): Promise<Extras> {
    const { columns, mapKnowing } = this.material;
    const map = mapKnowing(request.known);
    const scaler = choice.measures ? await this.fitScaler(choice.place) : [];
    const raw = await this.factsOf(map, scaler.length > 0 ? request.asked : []);
    const [neighbours, fitted] = choice.neighbours
      ? await this.neighboursOf(head, request)
      : [new Table(0, 0), null];
    // Surroundings are a row's own, in a gap or not.
    const standIns = choice.place ? fitted?.standIns : undefined;
    const geometryOf = (row: number): number => standIns?.get(row) ?? row;
    const facts: Block = {
      width: scaler.length,
      write: (row, out, at) => scaleFacts(scaler, raw.at(geometryOf(row)), out, at),
    };
    return { map, facts, columns, neighbours, scaler, fitted, geometryOf };
  }

  /** For numbers, the linear model of the extras from which a network starts: kriging, or a regression. */
  startOf(extras: Extras, head: Head, known: Int32Array): Fitting['start'] {
    const width = widthOf(blocksOf(extras));
    if (head.outputs > 1) return null;
    const weights = new Float32Array(width);
    const trend = extras.fitted?.trend;
    if (trend) {
      weights.set(trend.weights, extras.facts.width);
      weights[width - 1] = 1;
      return { weights, intercept: trend.intercept };
    }
    // Nearby rows share their surroundings, so a regression on those trusts them far too much.
    const blocks = extras.map ? [extras.columns] : blocksOf(extras);
    const [first, taken] = [extras.map ? extras.facts.width : 0, widthOf(blocks)];
    if (extras.map && taken === 0) return null;
    if (taken > WIDEST_TREND) return { weights, intercept: 0 };
    const rows = known.subarray(0, SURVEYED);
    const inputs = joinBlocks(blocks, rows);
    const targets = Float64Array.from(rows, (row) => head.targetOf(this.labelOf(row)));
    const linear = ridge(rows.length, (i) => inputs.subarray(i * taken, (i + 1) * taken), targets);
    weights.set(linear.weights, first);
    return { weights, intercept: linear.intercept };
  }

  private async fitScaler(takesPlace: boolean): Promise<FactScaler> {
    const rows = this.rows.subarray(0, SURVEYED);
    const raw = await this.factsOf(this.map, [rows]);
    const found = Array.from(rows, (row) => raw.at(row));
    return fitFactScaler(this.site.facts, found, takesPlace);
  }

  private async factsOf(map: GeoMap | null, parts: readonly Int32Array[]): Promise<Table> {
    const { shapes, pacer } = this.material;
    const find = factFinder(this.site.facts, map);
    const { table, isFound } = this.facts.get(map) ?? {
      table: new Table(shapes.count, find(shapes.get(this.rows[0])).length),
      isFound: new Uint8Array(shapes.count),
    };
    this.facts.set(map, { table, isFound });
    for (const rows of parts) {
      await pacer.each(rows.length, (i) => {
        if (isFound[rows[i]]) return;
        table.at(rows[i]).set(find(shapes.get(rows[i])));
        isFound[rows[i]] = 1;
      });
    }
    return table;
  }

  private neighboursOf(head: Head, request: Request): Promise<[Table, FittedNeighbours]> {
    const kept = this.kept.get(head) ?? new WeakMap();
    this.kept.set(head, kept);
    const found = kept.get(request) ?? this.findNeighbours(head, request);
    if (!kept.has(request) && request.foldOf && this.keptRows < KEPT_ROWS) {
      this.keptRows += this.rows.length;
      kept.set(request, found);
    }
    return found;
  }

  private async findNeighbours(
    head: Head,
    { known, asked, foldOf }: Request,
  ): Promise<[Table, FittedNeighbours]> {
    const { shapes, columns, pacer } = this.material;
    const targetOf = (row: number): number => head.targetOf(this.labelOf(row));
    const classes = head.outputs > 1 ? head.outputs : 0;
    const covariance =
      this.covariances.get(head) ?? this.fitter.fitCovariance(targetOf, { classes, columns });
    this.covariances.set(head, covariance);
    const task = { classes, columns, covariance };
    const fitted = this.fitter.fit(known, targetOf, task);
    const table = new Table(shapes.count, fitted.labels.width);
    for (const rows of asked) await fitted.transform(rows, table, pacer, foldOf);
    return [table, fitted];
  }
}
