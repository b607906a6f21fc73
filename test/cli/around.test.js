import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as tf from '@tensorflow/tfjs';
import { GeoMap, MPPEncoder, mppLayer } from 'tfjs-geo-encodings';
import { encodeFiles, saveModel, writeEncodings } from 'tfjs-geo-encodings/node';
import { assertMatrix, readNpy, scratchFolder } from '../files.js';
import { GROUPS, TOWN } from '../context/town.js';
import { shell } from './command.js';

const WINDOW = { extent: 40, resolution: 10 };
const GRID = '--extent 40 --resolution 10';
const around = new GeoMap(TOWN, { by: 'Land_Use' });
const CSV = `Land_Use,wkt\n${TOWN.map((f) => `${f.properties.Land_Use},"${f.geometry}"\n`).join('')}`;

const collection = (code, coordinates) =>
  JSON.stringify({
    type: 'FeatureCollection',
    crs: { type: 'name', properties: { name: `EPSG:${code}` } },
    features: coordinates.map((each) => ({
      type: 'Feature',
      properties: {},
      geometry: { type: 'Point', coordinates: each },
    })),
  });

describe('surroundings in files', () => {
  const at = scratchFolder();
  const expected = () =>
    tf.tidy(() => new MPPEncoder({ ...WINDOW, around }).encodeBatch(TOWN).arraySync());
  const run = (line) => shell(`geo-encodings ${line}`, at());
  const writing = { onWarning: () => {} };
  beforeEach(() => at('town.csv', CSV));

  it('are encoded with --around and --by, and again on other threads from the config', () => {
    const first = run(`encode town.csv -o a.npy --around town.csv --by land_use ${GRID}`);
    assert.equal(first.status, 0, first.stderr);
    assertMatrix(readNpy(at('a.npy')), expected(), 0);
    run('encode town.csv -o b.npy --around town.csv --encoder a.npy --workers 2');
    assertMatrix(readNpy(at('b.npy')), expected(), 0);
  });

  it("come from a model's layer, a backend, or an encoder's own map", async () => {
    await saveModel(tf.sequential({ layers: [mppLayer({ ...WINDOW, around })] }), at('model'));
    const options = { around: at('town.csv'), backend: 'wasm' };
    const { config } = await encodeFiles(at('town.csv'), at('a.npy'), at('model'), options);
    assert.deepEqual(config.groups, GROUPS);
    assertMatrix(readNpy(at('a.npy')), expected());
    await writeEncodings(TOWN, at('b.npy'), { ...WINDOW, around });
    assertMatrix(readNpy(at('b.npy')), expected(), 0);
  });

  it('are drawn with a panel for each channel', () => {
    const { stdout } = run(`plot town.csv --row 5 --around town.csv --by Land_Use ${GRID}`);
    const titles = Array.from(stdout.matchAll(/>MPP, ([^<:]*)</g), (match) => match[1]);
    assert.deepEqual(titles, ['itself', ...GROUPS]);
  });

  const stored = () => new MPPEncoder({ ...WINDOW, around }).toJSON();
  const byUse = (files) => ({ files, by: 'Land_Use' });
  for (const [name, files, encoder, source, message] of [
    ['no map', {}, stored, () => null, /grouped by "Land_Use" .* Give their map with --around/],
    ['no window', {}, () => ({ resolution: 1 }), () => at('town.csv'), /needs an extent/],
    [
      'a missing column',
      {},
      () => WINDOW,
      () => ({ files: at('town.csv'), by: 'use' }),
      /town.csv.*"use"/,
    ],
    [
      'an unseen group',
      { 'm.csv': `${CSV}pond,POINT(0 0)\n` },
      stored,
      () => at('m.csv'),
      /no channel for: "pond"/,
    ],
    [
      'a bad row',
      { 'm.csv': `${CSV}pond,POINT(0)\n` },
      () => WINDOW,
      () => byUse(at('m.csv')),
      /m.csv, line 9: in the map/,
    ],
    [
      'a map that is the output',
      { 'out.csv': CSV },
      () => WINDOW,
      () => at('out.csv'),
      /also an input/,
    ],
    [
      'a map for a plain config',
      {},
      () => new MPPEncoder({ ...WINDOW, frame: 'local' }),
      () => at('town.csv'),
      /leave out --around/,
    ],
  ]) {
    it(`refuse ${name}`, async () => {
      for (const [file, text] of Object.entries(files)) at(file, text);
      const options = { ...writing, around: source() };
      await assert.rejects(encodeFiles(at('town.csv'), at('out.csv'), encoder(), options), message);
    });
  }

  it('refuse a map in another coordinate system, and doubt one that does not say', async () => {
    const [shops, map] = [3067, 32634].map((code) =>
      at(`${code}.geojson`, collection(code, [[1, 2]])),
    );
    await assert.rejects(
      encodeFiles(shops, at('a.npy'), WINDOW, { around: map }),
      /it is in EPSG:3067, but .*32634.geojson is in EPSG:32634/,
    );
    const said = [];
    const options = {
      around: at('m.wkt', 'LINESTRING(24.9 60.1, 25 60.2)\n'),
      onWarning: (text) => said.push(text),
    };
    await encodeFiles(at('s.wkt', 'POINT(385000 6672000)\n'), at('a.npy'), WINDOW, options);
    assert.match(said[0], /far smaller than one window.* --lon-lat/);
    assert.match(said[1], /far from the map .* Only one looks like degrees/);
  });

  it('are covered by tiles that say their system, and can be encoded', () => {
    at(
      'trees.geojson',
      collection(3067, [
        [1000, 5000],
        [1025, 5015],
      ]),
    );
    const { stderr } = run('tiles trees.geojson --size 10 --occupied -o tiles.geojson');
    assert.match(stderr, /Wrote 2 tiles/);
    const { crs, features } = JSON.parse(fs.readFileSync(at('tiles.geojson')));
    assert.match(crs.properties.name, /EPSG::3067$/);
    assert.deepEqual(
      features.map(({ id }) => id),
      [0, 5],
    );
    const line = 'encode - -o - --around trees.geojson --method div --extent 10 --resolution 10';
    const { stdout } = run(`tiles trees.geojson --size 10 -o - | geo-encodings ${line}`);
    const points = stdout
      .trim()
      .split('\n')
      .map((text) => JSON.parse(text).encoding[2]);
    assert.deepEqual(points, [1, 0, 0, 0, 0, 1]);
  });
});
