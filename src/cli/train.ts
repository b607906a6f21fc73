import path from 'node:path';
import type { TrainJob } from '../jobs/models/train-files.js';
import { show } from '../errors.js';
import type { AugmentOptions } from '../options/augment.js';
import type { TrainProgress } from '../train/options.js';
import type { TrainResult } from '../train/result.js';
import { AROUND_FLAGS, mapSourceOf } from './around-flags.js';
import { COLUMN_FLAGS, columnReadingOf } from './column-flags.js';
import { GENERAL_FLAGS } from './command.js';
import type { Command } from './command.js';
import { usageError } from './flags.js';
import type { Flags } from './flags.js';
import { GRID_FLAGS, gridOptionsOf } from './grid-flags.js';
import { JSON_FLAGS, printJson, scoreJson } from './json.js';
import { MODEL_BACKEND_FLAGS, startModelBackend } from './model-backend.js';
import { READ_FLAGS, readOptionsOf } from './read-flags.js';
import type { Terminal } from './terminal.js';

export const train: Command = {
  usage: 'geo-encodings train INPUT... --label COLUMN -o FOLDER [options]',
  about: `Trains a model that gives a feature's label from its geometry, and saves it in
the folder with a report. It chooses the grid and the network by cross-validation,
so far as flags leave them open. The inputs are any that encode reads.`,
  sections: {
    Task: {
      label: { value: 'COLUMN', help: 'the classes or numbers to learn (default: label)' },
      output: { short: 'o', value: 'FOLDER', help: 'for the model and report.html' },
      task: { value: 'classes|numbers', help: 'what the labels are, if they look otherwise' },
      features: { value: 'A,B…|all', help: 'other columns that join as inputs' },
      categorical: { value: 'A,B…', help: 'such columns whose numbers are codes' },
      ...AROUND_FLAGS,
    },
    Scoring: {
      folds: { value: 'K', help: 'folds on which choices are made (default: 6)' },
      validation: { value: 'SHARE|FILE', help: 'one set of such rows, in place of folds' },
      test: { value: 'SHARE|FILE', help: 'rows kept for the score (default: 0.1 from 1,000 rows)' },
      group: { value: 'COLUMN', help: 'rows of one value stay in one fold' },
      split: { value: 'random|blocks', help: 'set aside single rows, or whole areas' },
      'block-size': { value: 'L', help: 'the side of those areas' },
      ...JSON_FLAGS,
    },
    Choices: {
      ...GRID_FLAGS,
      scale: { value: 'S[,S…]', help: 'distance at which MPP falls to 1/e' },
      planar: { help: 'coordinates are not degrees, though they look so' },
      'no-align': { help: "keep each shape's direction" },
      'no-signed': { help: 'keep MPP at 1 inside polygons' },
      network: { value: 'dense|conv|pooled', help: 'the layers after the encoding' },
      augment: { value: 'LIST', help: 'none, or of turn[=DEG|quarter],mirror,shift=L,scale=S' },
      measures: { help: 'add size, area, length and type as inputs' },
      'no-measures': { help: 'leave those out' },
      points: { value: 'even|adapted', help: 'reference points on a grid, or where the rows are' },
      neighbours: { help: "add nearby training rows' labels as inputs" },
      'no-neighbours': { help: 'store no training labels in the model' },
      trees: { help: 'blend boosted trees with the networks' },
      'no-trees': { help: 'use the networks alone' },
      'log-label': { help: "learn the label's logarithm" },
      'no-log-label': { help: 'learn the label as it is' },
    },
    Input: {
      ...READ_FLAGS,
      ...COLUMN_FLAGS,
      'on-invalid': {
        value: 'raise|warn|ignore',
        help: 'stop at a bad row (default), or leave it out',
      },
    },
    Running: {
      seed: { value: 'N', help: 'the same seed gives the same model (default: 1)' },
      effort: { value: 'F', help: 'multiplies the work (default: 1)' },
      threads: { value: 'N', help: 'networks that train at once (default: one a core)' },
      epochs: { value: 'N', help: 'the most passes in the final training' },
      ...MODEL_BACKEND_FLAGS,
      ...GENERAL_FLAGS,
    },
  },
  examples: `  geo-encodings train buildings.geojson --label shape -o model
  geo-encodings train homes.csv --label price --features all -o model
  geo-encodings train points.gpkg --label kind --around city.gpkg -o model`,

  async run(flags, terminal) {
    const folder = flags.text('output');
    if (flags.operands.length === 0)
      throw usageError('Name an input file, or - for standard input');
    if (folder === undefined || folder === '-') throw usageError('Give -o FOLDER, for the model');
    const warnings: string[] = [];
    const job = {
      options: { ...optionsOf(flags), onProgress: progressOn(terminal) },
      reading: readOptionsOf(flags),
      map: mapSourceOf(flags),
      warn: (message) => void (warnings.push(message), terminal.warn(message)),
      warnOfRow: (message) => terminal.warn(`${message}. It is left out.`, 'row', true),
    } as TrainJob;
    await startModelBackend(flags);
    const { REPORT, trainFiles } = await import('../jobs/models/train-files.js');
    const result = await trainFiles(flags.operands, folder, job);
    for (const line of result.summary.split('\n')) terminal.say(line);
    if (flags.has('json')) printJson({ ...jsonOf(result), warnings });
    const seconds = Math.round(performance.now() / 1000);
    terminal.say(
      `Saved the model in ${folder} after ${seconds} s. See ${path.join(folder, REPORT)}`,
    );
  },
};

function jsonOf(result: TrainResult): object {
  const { label, classes, columns, folds, split, group, seed, importance, verdict } = result;
  const { on, rows, model, interval, rival, ...baselines } = result.scores;
  return {
    ...{ rows, ...scoreJson(model), interval, on, verdict, rival },
    baselines: Object.fromEntries(
      Object.entries(baselines).map(([name, score]) => [name, scoreJson(score)]),
    ),
    ...{ label, classes, columns, parts: result.rows, folds, split, group, seed },
    // A grid of adapted points is thousands of numbers, and the model has it.
    choice: { ...result.choice, grid: undefined },
    trials: result.trials,
    importance,
  };
}

function optionsOf(flags: Flags): object {
  const either = (yes: string, no: string): boolean | undefined => {
    if (flags.has(yes) && flags.has(no)) throw usageError(`Give --${yes} or --${no}, not both`);
    return flags.has(yes) || (flags.has(no) ? false : undefined);
  };
  const partOf = (name: string): number | string | undefined =>
    Number.isNaN(Number(flags.text(name))) ? flags.text(name) : flags.number(name);
  return {
    ...gridOptionsOf(flags),
    ...columnReadingOf(flags),
    lonLat: either('lon-lat', 'planar'),
    align: either('align', 'no-align'),
    signed: either('signed', 'no-signed'),
    measures: either('measures', 'no-measures'),
    neighbours: either('neighbours', 'no-neighbours'),
    logLabel: either('log-label', 'no-log-label'),
    trees: either('trees', 'no-trees'),
    points: flags.text('points'),
    folds: flags.number('folds'),
    group: flags.text('group'),
    threads: flags.number('threads'),
    label: flags.text('label') ?? 'label',
    task: flags.text('task'),
    features: flags.list('features'),
    categorical: flags.list('categorical'),
    validation: partOf('validation'),
    test: partOf('test'),
    split: flags.text('split'),
    blockSize: flags.number('block-size'),
    network: flags.text('network'),
    augment: flags.has('augment') ? augmentOf(flags.list('augment')) : undefined,
    onInvalid: flags.text('on-invalid'),
    seed: flags.number('seed'),
    effort: flags.number('effort'),
    epochs: flags.number('epochs'),
  };
}

function augmentOf(items: string[]): AugmentOptions {
  if (items.join() === 'none') return {};
  return Object.fromEntries(
    items.map((item) => {
      const [, name, value] = /^(turn|mirror|shift|scale)(?:=(.+))?$/.exec(item) ?? [];
      if (!name)
        throw usageError(
          `--augment takes none, or turn, mirror, shift and scale, got ${show(item)}`,
        );
      return [
        name,
        value === undefined ? true : Number.isNaN(Number(value)) ? value : Number(value),
      ];
    }),
  );
}

/** A terminal gets a bar. A log gets a line for each quarter of the final training. */
function progressOn(terminal: Terminal): (progress: TrainProgress) => void {
  let quarters = 0;
  return ({ phase, share, rows, score, message }) => {
    const note = score === undefined ? '' : `validation ${score.toFixed(3)}`;
    if (message) terminal.say(message);
    else if (terminal.canDraw) terminal.showProgress({ phase, share, rows, note });
    else if (phase === 'training' && note && share < 1 && Math.floor(4 * share) > quarters) {
      quarters = Math.floor(4 * share);
      terminal.say(`  training ${25 * quarters}%, ${note}`);
    }
  };
}
