// `npm run generate -- table`: scores DIV, MPP and the best options on test data, into README.md.
import { createRequire } from 'node:module';
import path from 'node:path';
import { useTrainingBackend } from './training/backend.js';
import { ENCODINGS } from './training/options.js';
import { markdownTable, writeSection } from './training/report.js';
import { TASKS, trialsOf } from './training/trial.js';

const RESOLUTIONS = [25, 12.5, 6.25];
const best = createRequire(import.meta.url)('./best-options.json');

/** A task's scores by column. */
function scoreTask(name) {
  const trial = trialsOf(name, 'test');
  const options = { DIV: 'DIV', MPP: 'MPP', Best: best[name] };
  const scores = { Boxes: trial(null) };
  for (const resolution of RESOLUTIONS) {
    for (const [column, option] of Object.entries(options)) {
      scores[`${column} ${resolution}`] = trial(ENCODINGS[option](resolution));
    }
  }
  return scores;
}

function rowOf(name, scores, kind) {
  const cells = Object.entries(scores).map(([column, score]) => [column, score[kind]]);
  return { Task: name, ...Object.fromEntries(cells) };
}

await useTrainingBackend();
const tables = { properties: [], relations: [], 'near misses': [] };
for (const [name, { isRelation }] of Object.entries(TASKS)) {
  const scores = scoreTask(name);
  tables[isRelation ? 'relations' : 'properties'].push(rowOf(name, scores, 'all'));
  if (isRelation) tables['near misses'].push(rowOf(name, scores, 'withoutFarMisses'));
  console.error(`Scored ${name}, after ${Math.round(process.cpuUsage().user / 1e6)} CPU seconds`);
}
for (const [section, rows] of Object.entries(tables)) {
  console.log(`${section}\n\n${markdownTable(rows)}\n`);
  await writeSection(path.join(import.meta.dirname, 'README.md'), section, markdownTable(rows));
}
