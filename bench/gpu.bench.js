// `npm run bench -- gpu` serves the benchmark page, to be opened in a browser that has a GPU.
// With `-- --software` it runs the page in headless Chromium, without one.
import { createRequire } from 'node:module';
import { root } from '../test/suites/app.js';
import { launchChromium, servePage } from '../test/suites/chromium.js';

const counties = createRequire(import.meta.url).resolve('us-atlas/counties-albers-10m.json');
const site = await servePage(root, 'bench/gpu-page.js', [counties]);
if (process.argv.includes('--software')) {
  const browser = await launchChromium();
  const page = await browser.newPage();
  await page.goto(site.url);
  const report = await page.textContent('#finished', { timeout: 1_200_000 });
  console.log(report);
  await browser.close();
  await site.close();
  process.exitCode = report.includes('Failed') ? 1 : 0;
} else {
  console.log(`Open ${site.url} in a browser. Ctrl+C stops the server.`);
}
