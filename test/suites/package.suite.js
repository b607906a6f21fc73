// `npm run suite -- package`: the package as users install it. The git install takes the last commit.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { availableKernels } from 'tfjs-geo-encodings';
import { examplesIn, isPrinted } from '../examples.js';
import { EXPECTED, TOPOLOGY, assertMatrix, readNpy, sample } from '../files.js';
import { copyInto, makeApp, removeApp, root, run } from './app.js';

const SOURCES = { 'npm pack': undefined, 'a git URL': `git+${pathToFileURL(root)}` };
const { exports } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
const ENTRIES = Object.keys(exports)
  .filter((key) => exports[key].types)
  .map((key) => `tfjs-geo-encodings${key.slice(1)}`);

for (const [name, source] of Object.entries(SOURCES)) {
  describe(`installed from ${name}`, () => {
    let app;
    before(() => (app = makeApp({ source, flags: [] })));
    after(() => removeApp(app));

    function runFile(file, code, ...args) {
      fs.writeFileSync(path.join(app, file), code);
      return run(process.execPath, [...args, file], app);
    }

    it("runs the README's first example", () => {
      const [{ code, prints }] = examplesIn(path.join(root, 'README.md'));
      const printed = runFile('first.js', code);
      assert(isPrinted(printed, prints), printed);
    });

    it("works by require, on the user's own copy of tfjs", () => {
      const code = `
        const tf = require('@tensorflow/tfjs');
        const { DIVEncoder } = require('tfjs-geo-encodings');
        require('tfjs-geo-encodings/node').useFastestBackend().then(() => {
          const batch = new DIVEncoder({ region: [0, 0, 2, 1], resolution: 1 }).encodeBatch(['POINT(2 1)']);
          console.log(tf.getBackend(), tf.memory().numTensors, batch.dataSync().join());
        });`;
      assert.equal(runFile('required.cjs', code), 'wasm 1 0,1\n');
    });

    it('is one copy to a program that both imports and requires it, bundled or not', () => {
      const code = ENTRIES.map(
        (entry, i) => `
          import * as entry${i} from '${entry}';
          console.log(Object.keys(entry${i}).every((key) => require('${entry}')[key] === entry${i}[key]));`,
      ).join('');
      const header =
        "import { createRequire as make } from 'node:module'; const require = make(import.meta.url);";
      const expected = 'true\n'.repeat(ENTRIES.length);
      assert.equal(runFile('both.js', header + code), expected);
      const stdin = { contents: code, resolveDir: app };
      const { outputFiles } = buildSync({ stdin, bundle: true, platform: 'node', write: false });
      assert.equal(runFile('both.cjs', outputFiles[0].text), expected);
    });

    it('works in Jest, with no config', async () => {
      copyInto(app, 'test/suites/jest', 'test/io/samples');
      const names = {};
      for (const entry of ENTRIES) names[entry] = Object.keys(await import(entry)).sort();
      fs.writeFileSync(path.join(app, 'test/suites/jest/exports.json'), JSON.stringify(names));
      const jest = path.join(root, 'node_modules/jest/bin/jest.js');
      const result = JSON.parse(run(process.execPath, [jest, '--json', '--silent'], app));
      assert(result.success && result.numPassedTests > ENTRIES.length);
    });

    it('has the command, with its threads and the libraries that it loads late', () => {
      const inputs = ['mixed.csv', 'mixed-zstd.parquet', 'mixed.fgb', 'polygons.zip'].map(sample);
      fs.writeFileSync(path.join(app, 'a.topojson'), JSON.stringify(TOPOLOGY));
      const flags = ['--resolution=25', '--region=0,0,100,100', '--workers=2'];
      const bin = path.join(app, 'node_modules/.bin/geo-encodings');
      for (const output of ['a.npz', 'a.parquet', 'a.npy']) {
        run(bin, ['encode', 'a.topojson', ...inputs, '-o', output, ...flags], app);
      }
      assertMatrix(readNpy(path.join(app, 'a.npy')).slice(4, 13), EXPECTED.values);
      assert.match(run(bin, ['plot', 'POINT(1 2)', '--encoder', 'a.npy'], app), /<svg/);
    });

    it('has built its own native kernel, and does without it', () => {
      const folder = path.join(app, 'node_modules/tfjs-geo-encodings');
      const bin = path.join(app, 'node_modules/.bin/geo-encodings');
      assert.equal(run(bin, ['kernel'], app), `${availableKernels()[0]}\n`);
      assert.notEqual(availableKernels()[0], 'wasm');
      const code = `
        const { MPPEncoder, activeKernel } = require('tfjs-geo-encodings');
        const values = new MPPEncoder({ referencePoints: [[3, 4]], scale: 5 }).encode('POINT(0 0)').values();
        console.log(activeKernel() === 'wasm', values[0].toFixed(5));`;
      assert.equal(
        runFile('kernel.cjs', code, '--no-experimental-require-module'),
        'false 0.36788\n',
      );

      const binaries = path.join(folder, '.cache/native');
      const [name] = fs.readdirSync(binaries);
      fs.renameSync(path.join(binaries, name), path.join(app, name));
      run('env', ['CXX=no-such-compiler', 'npm', 'rebuild', 'tfjs-geo-encodings'], app);
      assert.equal(runFile('kernel.cjs', code), 'true 0.36788\n');
      fs.writeFileSync(path.join(binaries, name), 'not a library');
      assert.equal(runFile('kernel.cjs', code), 'true 0.36788\n');
      fs.renameSync(path.join(app, name), path.join(binaries, name));
    });

    it('has the geometry toolkit', () => {
      const code = `
        import { Point, buffer, contains, ready } from 'tfjs-geo-encodings/geometry';
        await ready();
        console.log(contains(buffer(new Point(0, 0), 1), ['POINT(0.5 0)', 'POINT(2 2)']).join());`;
      assert.equal(runFile('toolkit.js', code), 'true,false\n');
    });

    it('has type declarations', () => {
      const code = `
        import * as tf from '@tensorflow/tfjs';
        import { MPPEncoder, geometryDataset, mppLayer } from 'tfjs-geo-encodings';
        import { encodeFiles, readFeatures, saveModel } from 'tfjs-geo-encodings/node';
        const options = { region: [0, 0, 100, 100], resolution: 20 };
        const point = { type: 'Point', coordinates: [1, 2] };
        const values: Float32Array = new MPPEncoder(options).encode({ type: 'Point', coordinates: [1, 2] }).values();
        const layer = mppLayer({ ...options, name: 'mpp', learnScale: true });
        const samples: tf.Tensor3D = layer.densify(['POINT(1 2)', point, null, new Uint8Array()]);
        const model = tf.sequential({ layers: [layer] });
        await model.fitDataset(geometryDataset(layer, [{ geometry: point, label: 1 }]), { epochs: 1 });
        await saveModel(model, 'model');
        geometryDataset(layer, readFeatures('a.csv'), { label: (row) => Number(row.properties.kind) });
        await encodeFiles('a.csv', 'a.npy', layer.toEncoder(), { keep: ['id'] });
        const { rows }: { rows: number } = await encodeFiles(['a.csv'], '-', { method: 'div', resolution: 1 });
        // @ts-expect-error The types are real, and not \`any\`.
        mppLayer({ ...options, distance: 'fast' });`;
      const flags = '--noEmit --strict --skipLibCheck --module nodenext --target es2022'.split(' ');
      assert.equal(
        runFile('typed.ts', code, path.join(root, 'node_modules/typescript/bin/tsc'), ...flags),
        '',
      );
    });
  });
}
