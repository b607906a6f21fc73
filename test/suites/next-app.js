// Builds and serves one route of a Next.js app, with no settings for tfjs or for this package.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { run } from './app.js';

process.env.NEXT_TELEMETRY_DISABLED = '1';

export const NEXT = ['next@16', 'react@19', 'react-dom@19'];

/** Minifying and source maps would take most of the time. */
const CONFIG = {
  output: 'standalone',
  experimental: { turbopackMinify: false, turbopackSourceMaps: false, serverMinification: false },
};
const ROUTE = `
  import * as tf from '@tensorflow/tfjs';
  import { divLayer } from 'tfjs-geo-encodings';
  import { useFastestBackend } from 'tfjs-geo-encodings/node';

  export async function GET() {
    // Each copy of tfjs-core sets a platform of its own.
    const platforms = new Set([tf.env().platform]);
    const choice = await useFastestBackend();
    platforms.add(tf.env().platform);
    const layer = divLayer({ region: [0, 0, 2, 1], resolution: 1 });
    const model = tf.sequential({ layers: [layer, tf.layers.reLU()] });
    const values = await model.predict(layer.densify(['POINT(2 1)'])).array();
    return Response.json({ choice, values, copies: platforms.size });
  }`;

/** Leaves a server in `.next/standalone`. */
export function buildRoute(app) {
  fs.mkdirSync(path.join(app, 'app'), { recursive: true });
  fs.writeFileSync(path.join(app, 'app/route.js'), ROUTE);
  fs.writeFileSync(path.join(app, 'next.config.js'), `export default ${JSON.stringify(CONFIG)};`);
  const bundler = `--${process.env.NEXT_BUNDLER ?? 'turbopack'}`;
  run(process.execPath, ['node_modules/next/dist/bin/next', 'build', bundler], app);
}

async function freePort() {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** Starts the server in `folder`, and gives the route's answer. */
export async function askRoute(folder) {
  const port = await freePort();
  const server = spawn(process.execPath, ['server.js'], {
    cwd: folder,
    env: { ...process.env, HOSTNAME: '127.0.0.1', PORT: port },
  });
  const closed = once(server, 'close');
  let log = '';
  try {
    await new Promise((resolve, reject) => {
      for (const stream of [server.stdout, server.stderr])
        stream.on('data', (text) => (log += text).includes('Ready') && resolve());
      closed.then(() => reject(new Error(`The server stopped:\n${log}`)));
    });
    const response = await fetch(`http://127.0.0.1:${port}/`);
    if (!response.ok) throw new Error(`The route failed:\n${log}`);
    return await response.json();
  } finally {
    server.kill();
    await closed;
  }
}
