// `npm run generate -- table`: scores encodings and networks on test data, into README.md.
import path from 'node:path';
import { useFastestBackend } from 'tfjs-geo-encodings/node';
import { denseNetwork } from './training/dense-network.js';
import { ENCODINGS } from './training/options.js';
import { markdownTable, writeSection } from './training/report.js';
import { TASKS, trialsOf } from './training/trial.js';
import { windowNetwork } from './training/window-network.js';

const [FINE, COARSE] = [12.5, 25];
/** `frame: 'shape'` throws away size and position, which the other tasks need. */
const FRAMED_TASKS = ['orientation', 'sinuosity', 'convexity'];

function rowOf(name) {
  const trial = trialsOf(name);
  const isDense = TASKS[name].network === denseNetwork;
  return {
    Task: name,
    Network: isDense ? 'dense' : 'window',
    Boxes: trial(null),
    DIV: trial(ENCODINGS.DIV(FINE)),
    MPP: trial(ENCODINGS.MPP(FINE)),
    Coarse: trial(ENCODINGS.MPP(COARSE)),
    Signed: trial(ENCODINGS.signed(FINE)),
    Framed: FRAMED_TASKS.includes(name) ? trial(ENCODINGS.framed(FINE)) : '',
    'Other network': trial(ENCODINGS.MPP(FINE), isDense ? windowNetwork : denseNetwork),
  };
}

await useFastestBackend();
const rows = [];
for (const name of Object.keys(TASKS)) {
  rows.push(rowOf(name));
  console.error(`Scored ${name}, after ${Math.round(process.cpuUsage().user / 1e6)} CPU seconds`);
}
console.log(markdownTable(rows));
await writeSection(path.join(import.meta.dirname, 'README.md'), 'scores', markdownTable(rows));
