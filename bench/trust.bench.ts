// `npm run bench -- trust [shuffled|rows]`: that the search does not flatter the printed score, and how
// time and memory grow with the rows.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { deviation, max, mean, shuffler } from 'd3-array';
import { randomLcg, randomNormal } from 'd3-random';
import { train } from 'tfjs-geo-encodings/train';
import { printTable } from './measure.js';
import { headline } from './models/runs.js';

const SHUFFLES = 30;
/** Printed by the command's own process as it ends. Its threads count too. */
const REPORT_PEAK = `data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))`;

/** Half of 60 points are of each class, at random, so no model can beat 0.5. */
async function shuffled(): Promise<void> {
  const runs = [];
  for (let seed = 1; seed <= SHUFFLES; seed++) {
    const random = randomLcg(seed / (SHUFFLES + 0.7));
    const labels = shuffler(random)(Array.from({ length: 60 }, (_, i) => 'ab'[i % 2]));
    const rows = labels.map((label) => ({
      geometry: `POINT(${1000 * random()} ${1000 * random()})`,
      label,
    }));
    const { model, scores, trials } = await train(rows, { seed });
    model.dispose();
    const best = max(trials, ({ score }) => score) as number;
    runs.push({ printed: headline(scores.model), best, wins: scores.rival.lead[0] > 0 });
  }
  const withError = (values: number[]): string =>
    `${mean(values)?.toFixed(3)} ± ${((deviation(values) as number) / Math.sqrt(SHUFFLES)).toFixed(3)}`;
  printTable('Accuracy on shuffled labels, with its standard error', [
    {
      'The best trial': withError(runs.map(({ best }) => best)),
      Printed: withError(runs.map(({ printed }) => printed)),
      'Said to beat every baseline': `${runs.filter(({ wins }) => wins).length} of ${SHUFFLES}`,
    },
  ]);
}

/** Points with two columns, whose label has waves of two sizes. */
function rows(): void {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rows-'));
  const table = [990, 20_000, 200_000].map((count) => {
    const random = randomLcg(0.5);
    const normal = randomNormal.source(random)();
    const lines = Array.from({ length: count }, () => {
      const [x, y, a, b] = [1e5 * random(), 1e5 * random(), normal(), normal()];
      const label =
        Math.sin(x / 900) * Math.cos(y / 1300) + Math.sin(x / 2e4) + a / 2 + normal() / 5;
      return [x, y, a, b, label].map((value) => value.toFixed(2)).join();
    });
    const file = path.join(folder, 'rows.csv');
    fs.writeFileSync(file, `x,y,a,b,label\n${lines.join('\n')}\n`);
    const command = [
      'dist/cli/main.js',
      'train',
      file,
      '--features',
      'a,b',
      '--json',
      '-o',
      folder,
    ];
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(process.execPath, [
      '--import',
      REPORT_PEAK,
      ...command,
    ]);
    if (status !== 0) throw new Error(String(stderr));
    const [{ r2, choice }, kilobytes] = String(stdout)
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    return {
      Rows: count.toLocaleString('en'),
      Time: `${((performance.now() - start) / 1000).toFixed(0)} s`,
      'Peak memory': `${(kilobytes / 1000).toFixed(0)} MB`,
      'R²': r2.toFixed(3),
      Neighbours: choice.neighbours ? 'kept' : 'left out',
    };
  });
  fs.rmSync(folder, { recursive: true });
  printTable('The train command, with its defaults', table);
}

const parts = { shuffled, rows };
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
for (const name of wanted) {
  if (!Object.hasOwn(parts, name))
    throw new Error(`There is no part ${name}. Give shuffled or rows`);
  await parts[name as keyof typeof parts]();
}
