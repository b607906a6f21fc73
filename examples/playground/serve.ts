// `npm run playground`: builds a static site in .cache/playground, and serves it to this machine.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { context } from 'esbuild';
import { sampleGeoJson } from './sample.js';

const root = path.resolve(import.meta.dirname, '../..');
const site = path.join(root, '.cache/playground');

function readPort(): number | undefined {
  const { port } = parseArgs({ options: { port: { type: 'string' } } }).values;
  if (port === undefined) return undefined;
  if (/^\d+$/.test(port) && Number(port) <= 65535) return Number(port);
  throw new Error(`--port must be a number from 0 to 65535, got ${JSON.stringify(port)}`);
}

/** Without a port, esbuild takes the first free one from 8000. */
async function serve(port: number | undefined): Promise<string> {
  fs.rmSync(site, { recursive: true, force: true });
  for (const model of ['models/box-and-area', 'models/building-shape']) {
    fs.cpSync(path.join(root, model), path.join(site, model), { recursive: true });
  }
  fs.writeFileSync(path.join(site, 'counties.geojson'), sampleGeoJson());
  const bundler = await context({
    absWorkingDir: path.join(import.meta.dirname, 'page'),
    entryPoints: ['index.html', 'style.css', 'main.ts', 'training/worker.ts'],
    entryNames: '[name]',
    // The readers, and each format's library, load when they are first needed.
    splitting: true,
    loader: { '.html': 'copy', '.wasm': 'file' },
    outdir: site,
    bundle: true,
    minify: true,
    format: 'esm',
    logLevel: 'silent',
  });
  await bundler.rebuild();
  const server = await bundler.serve({ host: '127.0.0.1', port, servedir: site });
  return `http://127.0.0.1:${server.port}/`;
}

function openBrowser(url: string): void {
  const openers: Record<string, string> = { darwin: 'open', win32: 'explorer' };
  const child = spawn(openers[process.platform] ?? 'xdg-open', [url], {
    stdio: 'ignore',
    detached: true,
  });
  child.on('error', () => console.log('Open that address in a browser.')).unref();
}

try {
  const url = await serve(readPort());
  console.log(`The playground is at ${url} until you press Ctrl-C.`);
  if (process.stdout.isTTY) openBrowser(url);
} catch (error) {
  console.error(`The playground did not start: ${(error as Error).message}`);
  process.exit(1);
}
