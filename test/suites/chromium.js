// Bundles a page as a user's app would, serves it on this machine, and opens it in Chromium.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { context } from 'esbuild';
import { chromium } from 'playwright-core';

/** WebGL and WebGPU in software, and no traffic of the browser's own. */
const FLAGS = [
  ...['--enable-unsafe-webgpu', '--enable-unsafe-swiftshader', '--use-angle=swiftshader'],
  ...['--use-webgpu-adapter=swiftshader', '--disable-background-networking'],
  ...['--disable-component-update', '--disable-sync', '--disable-quic', '--no-first-run'],
];

/**
 * Serves `entry` as page.js, beside the files of the wasm backend and any in `files`. `alias` puts
 * other modules in the place of packages.
 * @param {string[]} files
 */
export async function servePage(app, entry, files = [], alias = {}) {
  const site = fs.mkdtempSync(path.join(os.tmpdir(), 'geo-site-'));
  fs.writeFileSync(
    path.join(site, 'index.html'),
    '<!doctype html><script type="module" src="page.js"></script>',
  );
  const wasm = path.join(app, 'node_modules/@tensorflow/tfjs-backend-wasm/dist');
  const binaries = fs.readdirSync(wasm).filter((file) => file.endsWith('.wasm'));
  for (const file of [...binaries.map((name) => path.join(wasm, name)), ...files]) {
    fs.copyFileSync(file, path.join(site, path.basename(file)));
  }
  const bundler = await context({
    entryPoints: { page: path.join(app, entry) },
    outdir: site,
    bundle: true,
    minify: true,
    format: 'esm',
    alias,
  });
  const close = () => bundler.dispose().then(() => fs.rmSync(site, { recursive: true }));
  // An open context would keep the process alive.
  await bundler.rebuild().catch(async (error) => {
    await close();
    throw error;
  });
  const { port } = await bundler.serve({ host: '127.0.0.1', port: 0, servedir: site });
  return { url: `http://127.0.0.1:${port}/`, close };
}

/** Takes the browser that `CHROMIUM` names, or else the one on the PATH. */
export function launchChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const candidates = process.env.PATH.split(path.delimiter).flatMap((folder) =>
    names.map((name) => path.join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? candidates.find((file) => fs.existsSync(file));
  if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM to its path');
  return chromium.launch({ executablePath, args: FLAGS });
}
