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
const FIGURE = /^(\w+), (.+): ([\d.]+) (.+)$/;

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
    const session = await browser.newBrowserCDPSession();
    await page.exposeFunction('cpuTime', async () => {
      const { processInfo } = await session.send('SystemInfo.getProcessInfo');
      return processInfo.reduce((sum, { cpuTime }) => sum + 1000 * cpuTime, 0);
    });
    page.on('console', (message) => message.type() === 'info' && console.error(message.text()));
    await page.goto(site.url + query);
    const report = (await page.textContent('#finished', { timeout: 0 })) ?? '';
    if (report.includes('Failed')) throw new Error(report);
    return report.trim().split('\n');
  } finally {
    await browser.close();
    await site.close();
  }
}

/** One cell: a figure, and the other checkout's in brackets. */
function cellOf(backend: string, row: string, reports: string[][]): string {
  const [ours, theirs] = reports.map((lines) => {
    const figures = lines.map((line) => line.match(FIGURE) ?? []);
    return figures.find(
      ([, by, name, , unit]) => by === backend && `${name}, ${unit}` === row,
    )?.[3];
  });
  return `${ours ?? ''}${theirs ? ` (${theirs})` : ''}`;
}

if (software) {
  const reports = [await runInSoftware(root)];
  if (against) reports.push(await runInSoftware(against));
  const figures = reports[0].map((line) => line.match(FIGURE)).filter((figure) => figure !== null);
  console.log('| Measurement | WebGL | WebGPU |\n| --- | --- | --- |');
  for (const row of new Set(figures.map(([, , name, , unit]) => `${name}, ${unit}`))) {
    console.log(
      `| ${row} | ${cellOf('webgl', row, reports)} | ${cellOf('webgpu', row, reports)} |`,
    );
  }
} else {
  console.log(`Open ${(await serve(root)).url}${query} in a browser. Ctrl+C stops the server.`);
}
