// What the tests of files share: a scratch folder, the samples, and ways to read a result back.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { encodeFiles, readFeatures } from 'tfjs-geo-encodings/node';
import yazl from 'yazl';

export const sample = (name) => path.join(import.meta.dirname, 'io/samples', name);
export const EXPECTED = JSON.parse(fs.readFileSync(sample('expected.json'), 'utf8'));
export const GRID = EXPECTED.options;

/**
 * Gives each test of a suite an empty folder, or with `before` and `after` all of them one.
 * `at(name, contents)` is a path in it, written if asked.
 */
export function scratchFolder(open = beforeEach, close = afterEach) {
  let folder;
  open(() => (folder = fs.mkdtempSync(path.join(os.tmpdir(), 'geo-files-'))));
  close(() => fs.rmSync(folder, { recursive: true }));
  return (name = '', contents) => {
    if (contents !== undefined) fs.writeFileSync(path.join(folder, name), contents);
    return path.join(folder, name);
  };
}

export function readNpy(file) {
  const bytes = typeof file === 'string' ? fs.readFileSync(file) : file;
  const start = 10 + bytes.readUInt16LE(8);
  const [, rows, size] = /'shape': \((\d+), (\d+)\)/
    .exec(bytes.toString('latin1', 0, start))
    .map(Number);
  const values = new Float32Array(new Uint8Array(bytes.subarray(start)).buffer);
  assert.equal(values.length, rows * size);
  return Array.from({ length: rows }, (_, i) => [...values.subarray(i * size, (i + 1) * size)]);
}

/** Encodes on the samples' grid, and gives the summary with `matrix` and `warnings`. */
export async function encodeTo(output, input, options = {}, encoder = GRID) {
  const warnings = [];
  const summary = await encodeFiles(input, output, encoder, {
    onWarning: (text) => warnings.push(text),
    ...options,
  });
  return { ...summary, warnings, matrix: output.endsWith('.npy') ? readNpy(output) : null };
}

export async function featuresOf(file, options) {
  const features = [];
  for await (const feature of readFeatures(file, options)) features.push(feature);
  return features;
}

export function assertMatrix(actual, expected, tolerance = 2e-5) {
  assert.equal(actual.length, expected.length, 'rows');
  expected.forEach((row, i) => {
    assert.equal(actual[i].length, row.length);
    const at = row.findIndex((value, k) => !(Math.abs(actual[i][k] - value) <= tolerance));
    assert(at < 0, `Row ${i}, value ${at}: expected ${row[at]}, got ${actual[i][at]}`);
  });
}

/** The bytes of a zip file with these members. */
export async function zipOf(members) {
  const zip = new yazl.ZipFile();
  for (const [name, contents] of Object.entries(members))
    zip.addBuffer(Buffer.from(contents), name);
  zip.end();
  return Buffer.concat(await zip.outputStream.toArray());
}

export const GPX = `<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">
<wpt lat="1" lon="2"><ele>12.5</ele><name>Well</name></wpt>
<rte><rtept lat="1" lon="2"/><rtept lat="3" lon="4"/></rte>
<trk><trkseg><trkpt lat="1" lon="2"/><trkpt lat="3" lon="4"/></trkseg><trkseg><trkpt lat="5" lon="6"/></trkseg></trk>
<trk><name>Not begun</name></trk>
</gpx>`;

/** Three shapes that share an edge and a point, quantized. */
export const TOPOLOGY = {
  type: 'Topology',
  transform: { scale: [0.5, 2], translate: [10, 20] },
  objects: {
    fields: {
      type: 'GeometryCollection',
      geometries: [
        { type: 'Polygon', arcs: [[0, 1]], id: 'west', properties: { crop: 'rye' } },
        { type: null },
        { type: 'LineString', arcs: [-1] },
        { type: 'Point', coordinates: [4, 1] },
      ],
    },
  },
  arcs: [
    [
      [20, 0],
      [0, 10],
    ],
    [
      [20, 10],
      [-20, 0],
      [20, -10],
    ],
  ],
};
