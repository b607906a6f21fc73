// `npm run suite -- next`: a route of a real Next.js app, built by Turbopack.
// Set NEXT_BUNDLER=webpack for the other bundler, which is too slow to run each time.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { makeApp, removeApp } from './app.js';
import { NEXT, askRoute, buildRoute } from './next-app.js';

describe('in a Next.js route', () => {
  let app, deployed;
  before(() => {
    app = makeApp({ packages: NEXT });
    buildRoute(app);
    deployed = fs.mkdtempSync(path.join(os.tmpdir(), 'geo-deployed-'));
    fs.cpSync(path.join(app, '.next/standalone'), deployed, { recursive: true });
  });
  after(() =>
    [app, deployed].filter((folder) => folder && fs.existsSync(folder)).forEach(removeApp),
  );

  async function assertOnWasm(folder) {
    const { choice, values, copies } = await askRoute(folder);
    assert.equal(choice.backend, 'wasm', choice.reason);
    assert.deepEqual({ values, copies }, { values: [[0, 1]], copies: 1 });
  }

  it('useFastestBackend picks wasm, on one copy of tfjs', () =>
    assertOnWasm(path.join(app, '.next/standalone')));

  it("does so too when deployed without the app's node_modules", () => {
    removeApp(app);
    return assertOnWasm(deployed);
  });
});
