import { deviation, extent, mean, median } from 'd3-array';
import { show } from '../errors.js';
import { extentFor } from '../frames/adapt.js';
import { measureShape } from '../frames/measures.js';
import type { Region } from '../geometry/region.js';
import { contactsIn } from '../surroundings/contacts.js';
import type { GeoMap } from '../surroundings/map.js';
import { mapOf } from './data/map.js';
import { overlapWarning } from './data/overlap.js';
import { Runs } from './data/runs.js';
import { boundsOfRows, looksLikeDegrees } from './data/site.js';
import { splitRows } from './data/split.js';
import type { Split } from './data/split.js';
import { Table } from './data/table.js';
import { targetOf } from './data/target.js';
import type { Target } from './data/target.js';
import { planColumn } from './inputs/columns.js';
import type { ColumnPlan } from './inputs/columns.js';
import { Extras } from './inputs/extras.js';
import { PLACE_FACTS, factFinder } from './inputs/facts.js';
import type { FactPlan } from './inputs/facts.js';
import type { Features, Settings } from './options.js';

/** Statistics are taken from this many training rows, which are in random order. */
const SURVEYED = 20_000;

/** The rows, split and measured: all that the trials and the final training share. */
export class Study {
  /** Around all the rows, since the model is to serve wherever they lie. It takes nothing from labels. */
  readonly bounds: Region;
  /** The side of a window that holds most shapes, or 0 if all are single points. */
  readonly extent: number;
  /** The least and the greatest size of the shapes that have one. */
  readonly sizes: [number, number] | null;
  readonly hasPolygons: boolean;
  readonly factPlan: FactPlan;
  /** Of the training labels, if they are numbers. */
  readonly labelMean: number;
  readonly labelDeviation: number;
  private readonly facts = new Runs(Float64Array);
  private readonly factsOf: ReturnType<typeof factFinder>;
  private readonly columns: ColumnPlan[];

  private constructor(
    readonly settings: Settings & { lonLat: boolean },
    readonly table: Table,
    readonly target: Target,
    readonly split: Split,
    readonly map: GeoMap | null,
  ) {
    const { lonLat, categorical } = settings;
    const bounds = (this.bounds = boundsOfRows(table, Object.values(split).flat(), lonLat));
    const measures = this.surveyed.map((row) => measureShape(table.shapes.get(row), lonLat));
    const sizes = measures.map(({ size }) => size);
    this.hasPolygons = measures.some(({ area }) => area > 0);
    const positive = sizes.filter((size) => size > 0);
    this.sizes = positive.length > 0 ? (extent(positive) as [number, number]) : null;
    // Points have no size, so a window on their surroundings goes by the gaps to their neighbours.
    const lengths = map && 4 * positive.length < sizes.length ? this.gapsIn(map) : positive;
    this.extent = extentFor(lengths, lonLat);
    this.factPlan = {
      lonLat,
      unit: (median(lengths) ?? 100) / 100,
      origin: [(bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2],
      around: map && { by: map.by, groups: map.groups },
    };
    this.factsOf = factFinder(this.factPlan, map);
    const labels = split.training.map((row) => target.values[row]);
    this.labelMean = mean(labels) as number;
    this.labelDeviation = deviation(labels) as number;
    this.columns = table.columns.map((column) =>
      planColumn(column, split.training, categorical.includes(column.name)),
    );
  }

  static async of(features: Features, options: Settings): Promise<Study> {
    const table = new Table(options);
    const own = (part: number | Features): Promise<number[]> | number[] =>
      typeof part === 'number' ? [] : table.read(part);
    const given = {
      training: await table.read(features),
      validation: await own(options.validation),
      test: await own(options.test),
    };
    const { around, by, onInvalid } = options;
    const lonLat = options.lonLat ?? looksLikeDegrees(table);
    const settings = { ...options, lonLat };
    const map = around && (await mapOf(around, { by, lonLat, onInvalid }));
    if (map?.by === options.label) {
      options.onWarning(
        `The map is grouped by the label, so neighbours' labels are inputs. The scores hold only where the neighbours' ${show(map.by)} is known.`,
      );
    }
    const target = targetOf(table.label, settings.task, settings.onWarning);
    const split = splitRows(given, table, target, settings);
    const overlap = map && overlapWarning(table, split);
    if (overlap) options.onWarning(overlap);
    return new Study(settings, table, target, split, map);
  }

  /** The bounds for a grid that takes degrees as they are, and so cannot cross the antimeridian. */
  get plainBounds(): Region {
    return boundsOfRows(this.table, Object.values(this.split).flat(), false);
  }

  get surveyed(): number[] {
    return this.split.training.slice(0, SURVEYED);
  }

  /** The numbers that a network gives for a row. */
  get outputs(): number {
    return this.target.classes?.length ?? 1;
  }

  factsAt(row: number): Float64Array {
    const known = this.facts.get(row);
    if (known) return known;
    const facts = this.factsOf(this.table.shapes.get(row));
    const run = this.facts.add(row, facts.length);
    run.set(facts);
    return run;
  }

  /** A few times the usual distance to the nearest member of a group, if there is one. */
  private gapsIn(map: GeoMap): number[] {
    const contactsOf = contactsIn(map);
    const gaps = this.surveyed
      .slice(0, 500)
      .flatMap((row) => [...contactsOf(this.table.shapes.get(row)).distances]);
    const typical = median(gaps.filter((gap) => gap > 0 && gap < Infinity));
    return typical ? [4 * typical] : [];
  }

  /** The second input: the user's columns, after the measures and the place if they are wanted. */
  extras(measures: boolean, place: boolean): Extras {
    const rows = measures ? this.surveyed.map((row) => this.factsAt(row)) : [];
    const facts = Array.from(rows[0] ?? [], (_, index) => ({
      index,
      mean: mean(rows, (facts) => facts[index]) as number,
      deviation: deviation(rows, (facts) => facts[index]) as number,
    }));
    // What varies by rounding alone would be blown up to noise.
    const varies = (fact: (typeof facts)[0]): boolean => fact.deviation > 1e-7;
    return new Extras({
      facts: facts.filter((fact) => varies(fact) && (place || fact.index >= PLACE_FACTS)),
      columns: this.columns,
    });
  }
}
