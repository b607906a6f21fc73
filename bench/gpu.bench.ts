// `npm run bench -- gpu` serves the benchmark page, to be opened in a browser that has a GPU.
//   --software       runs the page in headless Chromium, without one
//   --only PATTERN   picks measurements by their backend and name
//   --against DIR    with --software, also measures another built checkout, and compares
import { createRequire } from 'node:module';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { root } from '../test/suites/app.js';
import { launchChromium, servePage } from '../test/suites/chromium.js';

const { software, only, against } = parseArgs({
  options: {
    software: { type: 'boolean' },
    only: { type: 'string', default: '' },
    against: { type: 'string' },
  },
}).values;
const atlases = ['us-atlas/counties-albers-10m.json', 'world-atlas/countries-10m.json'].map(
  (file) => createRequire(import.meta.url).resolve(file),
);
const query = `?only=${encodeURIComponent(only)}`;
const FIGURE = /^(.+): ([\d.]+) (.+)$/;

function serve(checkout: string): ReturnType<typeof servePage> {
  return servePage(root, 'bench/gpu-page.ts', atlases, {
    'tfjs-geo-encodings': path.resolve(checkout, 'dist/index.js'),
    // An alias is resolved from here, so the other checkout shares this copy.
    '@tensorflow/tfjs': '@tensorflow/tfjs',
  });
}

async function runInSoftware(checkout: string): Promise<string[]> {
  const [site, browser] = [await serve(checkout), await launchChromium()];
  try {
    const page = await browser.newPage();
    await page.goto(site.url + query);
    const report = (await page.textContent('#finished', { timeout: 0 })) ?? '';
    if (report.includes('Failed')) throw new Error(report);
    return report.trim().split('\n');
  } finally {
    await browser.close();
    await site.close();
  }
}

function compare(line: string, others: string[]): string {
  const [, name, value, unit] = line.match(FIGURE) ?? [];
  const other = others.find((each) => each.startsWith(`${name}: `) && each.endsWith(unit));
  const theirs = Number(other?.match(FIGURE)?.[2]);
  if (Number.isNaN(theirs)) return line;
  const share = theirs ? ` (${(Number(value) / theirs).toPrecision(2)} of it)` : '';
  return `${line}, against ${theirs}${share}`;
}

if (software) {
  const lines = await runInSoftware(root);
  const others = against ? await runInSoftware(against) : [];
  for (const line of lines) console.log(compare(line, others));
} else {
  console.log(`Open ${(await serve(root)).url}${query} in a browser. Ctrl+C stops the server.`);
}
