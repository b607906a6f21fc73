import { resolveBatch } from '../options/batch.js';
import { AROUND_FLAGS, mapSourceOf } from './around-flags.js';
import { COLUMN_FLAGS, columnReadingOf } from './column-flags.js';
import { GENERAL_FLAGS } from './command.js';
import type { Command } from './command.js';
import { usageError } from './flags.js';
import { JSON_FLAGS, printJson, scoreJson } from './json.js';
import { MODEL_BACKEND_FLAGS, startModelBackend } from './model-backend.js';
import { READ_FLAGS, readOptionsOf } from './read-flags.js';

export const evaluate: Command = {
  usage: 'geo-encodings evaluate MODEL INPUT... [options]',
  about: `Scores a model that train made on labelled features, and gives the score's
95% interval.`,
  sections: {
    Scoring: {
      label: { value: 'COLUMN', help: 'the true labels (default: as in training)' },
      interval: { value: 'P', help: "also count the labels that predict's intervals hold" },
      ...JSON_FLAGS,
    },
    Input: {
      ...AROUND_FLAGS,
      by: { value: 'COLUMN', help: 'what groups them (default: as in training)' },
      ...READ_FLAGS,
      ...COLUMN_FLAGS,
      'on-invalid': {
        value: 'raise|warn|ignore',
        help: 'stop at a bad row (default), or leave it out',
      },
    },
    Running: { ...MODEL_BACKEND_FLAGS, ...GENERAL_FLAGS },
  },
  examples: `  geo-encodings evaluate model sold-later.csv
  geo-encodings evaluate model sold-later.csv --interval 0.9 --json`,

  async run(flags, terminal) {
    const [model, ...files] = flags.operands;
    if (files.length === 0) throw usageError("Name the model's folder, and then a labelled file");
    const warnings: string[] = [];
    const job = {
      ...resolveBatch({ onInvalid: flags.text('on-invalid') as never }, ['onInvalid']),
      label: flags.text('label'),
      options: { ...columnReadingOf(flags), interval: flags.number('interval') },
      reading: readOptionsOf(flags),
      map: mapSourceOf(flags),
      warn: (message: string) => void (warnings.push(message), terminal.warn(message)),
      warnOfRow: (message: string) => terminal.warn(`${message}. It is left out.`, 'row', true),
    };
    await startModelBackend(flags);
    const { evaluateFiles } = await import('../jobs/models/evaluate-files.js');
    const { rows, score, interval, coverage, summary } = await evaluateFiles(model, files, job);
    // The score is this command's result, so it goes to standard output in either form.
    if (flags.has('json')) printJson({ rows, ...scoreJson(score), interval, coverage, warnings });
    else process.stdout.write(`${summary}\n`);
  },
};
