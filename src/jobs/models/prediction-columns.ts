// The values that `predict` writes for a row, which are also the bands of a surface.
import { OptionError, show } from '../../errors.js';
import type { ModelCard } from '../../train/models/card.js';
import type { PredictOptions, Prediction } from '../../train/predict.js';
import type { RecordColumn } from '../../io/output/record-format.js';

type Classes = NonNullable<ModelCard['classes']>;

export interface PredictionColumn extends RecordColumn {
  read(row: Prediction): Prediction['prediction'];
}

/**
 * The prediction comes first. The types follow the model, not the rows, so that all outputs of one
 * model have one schema. An option that does not suit the model is left for `predict` to refuse.
 */
export function predictionColumnsOf(
  { classes }: ModelCard,
  { probabilities, interval }: Pick<PredictOptions, 'probabilities' | 'interval'>,
): PredictionColumn[] {
  if (!classes) {
    const bounds = interval === undefined ? [] : (['lower', 'upper'] as const);
    return (['prediction', ...bounds] as const).map(numberColumn);
  }
  return [
    { name: 'prediction', ...typeOf(classes), read: (row) => row.prediction },
    numberColumn('probability'),
    ...(probabilities ? probabilityColumns(classes) : []),
  ];
}

function numberColumn(name: 'prediction' | 'probability' | 'lower' | 'upper'): PredictionColumn {
  return { name, type: 'double', read: (row) => row[name] ?? null };
}

function probabilityColumns(classes: Classes): PredictionColumn[] {
  const seen = new Map<string, Classes[number]>();
  return classes.map((each, i) => {
    const name = `probability_${each}`;
    if (seen.has(name)) {
      const message = `Option probabilities would name two columns ${show(name)}, for the classes ${show(seen.get(name))} and ${show(each)}`;
      throw new OptionError('INVALID_OPTION', message);
    }
    seen.set(name, each);
    return { name, type: 'double', read: (row) => row.probabilities?.[i] ?? null };
  });
}

function typeOf(classes: Classes): Omit<RecordColumn, 'name'> {
  if (classes.every((each) => typeof each === 'boolean')) return { type: 'boolean' };
  if (classes.every((each) => typeof each === 'number')) {
    return { type: classes.every(Number.isSafeInteger) ? 'int64' : 'double' };
  }
  const width = classes.reduce<number>((most, each) => Math.max(most, String(each).length), 1);
  return { type: 'string', width };
}
