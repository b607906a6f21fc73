// From the user's sources to rows that can be split and learned from.
import { GeometryError, TrainingError, show } from '../errors.js';
import { checkLonLat } from '../projection/projection.js';
import { withoutNearCopies } from '../context/copies.js';
import type { GeoMap } from '../context/map.js';
import { counted } from '../words.js';
import type { Column } from './columns/column.js';
import { ColumnEncoder } from './columns/encoder.js';
import { isIdColumn } from './columns/ids.js';
import { categoryKey } from './columns/keys.js';
import { fitLabels } from './columns/labels.js';
import type { ColumnContext } from './columns/reading.js';
import { concat } from './data/concat.js';
import { isCoordinateColumn } from './data/coordinates.js';
import { Dataset } from './data/dataset.js';
import { looksLikeDegrees } from './data/degrees.js';
import { Labels } from './data/labels.js';
import { mapOf } from './data/map.js';
import { readRows } from './data/read.js';
import type { Features, Settings } from './options.js';
import { Groups, findRepeats, groupByBlock } from './split/groups.js';
import { givesLabelsAway, mapsKnowing } from './split/map-leak.js';
import { Splitter } from './split/splitter.js';

const LEAST_ROWS = 10;

export interface Problem {
  dataset: Dataset;
  /** The labelled rows of each source. The last two are empty unless the user gave rows of their own. */
  sources: { training: Int32Array; validation: Int32Array; test: Int32Array };
  labels: Labels;
  /** By row: its number, or its class's index. */
  truths: Float64Array;
  /** The columns that may become inputs. */
  columns: Column[];
  context: ColumnContext;
  lonLat: boolean;
  split: 'random' | 'blocks';
  splitter: Splitter;
  /** Whether the map's groups tell the labels. */
  mapTells: boolean;
  mapKnowing(rows: Int32Array): GeoMap | null;
}

/** A column of the training rows that the user's own validation or test rows lack. */
interface Absence {
  column: Column;
  part: 'validation' | 'test';
}

export async function readProblem(features: Features, settings: Settings): Promise<Problem> {
  const { label, onWarning, onInvalid, by } = settings;
  const name = typeof label === 'string' ? label : 'label';
  const dataset = new Dataset(name, settings.features, settings.group);
  const [read, absences] = await readSources(dataset, features, settings);
  const { shapes } = dataset;
  const seen = concat(Int32Array, [read.training, read.validation]);
  if (read.training.length < LEAST_ROWS) throw tooFew(read.training);
  const lonLat = settings.lonLat ?? dataset.system?.lonLat ?? looksLikeDegrees(shapes.pick(seen));
  if (lonLat) checkDegrees(dataset, read.test);

  const context: ColumnContext = {
    ...settings.reading,
    isCommaDelimited: dataset.isCommaDelimited,
    placeOf: (row) => dataset.placeOf(row),
    warn: onWarning,
  };
  const labels = new Labels(fitLabels(dataset.label, seen, settings.task, context));
  const truths = new Float64Array(dataset.count);
  const [training, validation, test] = Object.values(read).map((rows) =>
    labels.read(dataset.label, rows, context, truths),
  );
  if (training.length < LEAST_ROWS) throw tooFew(training);
  const isClasses = labels.plan.classes !== null;
  const columns = dataset.columns.filter(
    (column) =>
      settings.features.includes(column.name) || !isCoordinateColumn(column, shapes, seen),
  );
  for (const { column, part } of absences)
    if (columns.includes(column)) checkAbsence(column, part, training, context);

  const whole = settings.around && (await mapOf(settings.around, { by, lonLat, onInvalid }));
  const map = whole?.by ? withoutNearCopies(whole) : whole;
  const mapTells =
    map !== null &&
    (map.by?.toLowerCase() === name.toLowerCase() ||
      givesLabelsAway(map, shapes, training, truths, isClasses));
  if (mapTells) {
    onWarning(
      `The map is grouped by the label, so neighbours' labels are inputs. The scores hold only where the neighbours' ${show(map.by)} is known. Rows that are being scored are hidden from the map.`,
    );
  }

  // Neighbours share their surroundings, so with a random split a model could learn the places by
  // heart. But a block that is hidden from the map has no surroundings left.
  const split = settings.split ?? (map && !mapTells ? 'blocks' : 'random');
  const sources = { training, validation, test };
  const groups = groupRows(dataset, sources, columns, isClasses ? null : truths, onWarning);
  if (split === 'blocks') {
    for (const rows of Object.values(sources))
      groupByBlock(groups, shapes, rows, { blockSize: settings.blockSize, lonLat });
  }
  const noun = split === 'blocks' ? 'block' : dataset.group ? 'group' : 'distinct row';
  return {
    ...{ dataset, sources, labels, truths, columns, context, lonLat, split, mapTells },
    splitter: new Splitter(groups, isClasses ? truths : null, settings.seed, noun),
    mapKnowing: mapTells ? mapsKnowing(map, shapes) : () => map,
  };
}

async function readSources(
  dataset: Dataset,
  features: Features,
  settings: Settings,
): Promise<[Problem['sources'], Absence[]]> {
  const { label, onProgress, takesAll } = settings;
  const reading = {
    ...settings,
    labelOf: typeof label === 'function' ? label : undefined,
    lonLat: settings.lonLat === true,
    onRows: (rows: number) => onProgress({ phase: 'reading', share: NaN, rows }),
  };
  const training = await readRows(dataset, features, { ...reading, takesAll });
  const optional = new Set([dataset.group, ...dataset.columns.slice(settings.features.length)]);
  const absences: Absence[] = [];
  const own = async (part: Absence['part']): Promise<Int32Array> => {
    const source = settings[part];
    if (source === null || typeof source === 'number') return new Int32Array(0);
    const onAbsent = (column: Column): void => void absences.push({ column, part });
    return readRows(dataset, source, { ...reading, takesAll: false, optional, onAbsent });
  };
  return [{ training, validation: await own('validation'), test: await own('test') }, absences];
}

/** Only a column that is left out may be absent unremarked. As in `predict`, one that had no gaps is needed. */
function checkAbsence(
  column: Column,
  part: Absence['part'],
  training: Int32Array,
  context: ColumnContext,
): void {
  const options = { isCategorical: false, isOptional: true };
  const encoder = ColumnEncoder.fit(column, training, options, { ...context, warn() {} });
  if (!encoder) return;
  const lack = `No ${part} row has the column ${show(column.name)}, which the model takes`;
  if (encoder.plan.hasGaps) return context.warn(`${lack}.`);
  throw new TrainingError('MISSING_COLUMN', `${lack}. Add it, or name the features without it`);
}

/** Joins repeats and the user's groups within each source, and says if those span two sources. */
function groupRows(
  { shapes, group, count }: Dataset,
  sources: Problem['sources'],
  columns: readonly Column[],
  numbers: Float64Array | null,
  warn: (message: string) => void,
): Groups {
  const groups = new Groups(count);
  let telling: Column[] | undefined;
  // Two numbers at one place are two measurements. Parting classes so would set each against its twin.
  const repeats = findRepeats(shapes, (row) => {
    telling ??= columns.filter((column) => !isIdColumn(column, sources.training));
    return JSON.stringify([
      numbers?.[row],
      ...telling.map((each) => categoryKey(each.cellAt(row))),
    ]);
  });
  const keys = {
    'repeat a training row': (row: number) => repeats[row],
    [`share their ${show(group?.name)} with a training row`]: (row: number) =>
      group && categoryKey(group.cellAt(row)),
  };
  for (const [what, keyOf] of Object.entries(keys)) {
    for (const [part, rows] of Object.entries(sources)) {
      groups.joinBy(rows, keyOf);
      if (part === 'training' || rows.length === 0) continue;
      const inTraining = new Set<unknown>(Array.from(sources.training, (row) => keyOf(row)));
      inTraining.delete(null);
      const shared = rows.filter((row) => inTraining.has(keyOf(row))).length;
      if (shared < 0.01 * rows.length) continue;
      warn(
        `Of the ${counted(rows.length, `${part} row`)}, ${shared} ${what}, so the score may be too high.`,
      );
    }
  }
  return groups;
}

function checkDegrees(dataset: Dataset, rows: Int32Array): void {
  for (const row of rows) {
    try {
      checkLonLat(dataset.shapes.get(row));
    } catch (error) {
      if (!(error instanceof GeometryError)) throw error;
      const message = `${dataset.placeOf(row)}: the training rows are in degrees, but here ${error.reason}`;
      throw new TrainingError('INVALID_VALUE', message);
    }
  }
}

function tooFew({ length }: Int32Array): TrainingError {
  const message = `Training needs at least ${LEAST_ROWS} labelled rows with a geometry, got ${length}`;
  return new TrainingError('TOO_FEW_ROWS', message);
}
