// The bundle that browsers get also runs in Node, where it is held to the readers that it was made of.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { FileError } from 'tfjs-geo-encodings/browser';
import { originOf, readFeatures } from '../../dist/browser/bundle/files.js';
import { GPX, TOPOLOGY, featuresOf, sample, scratchFolder } from '../files.js';
import { outcomeOf } from './outcome.js';

const NAMES = fs.readdirSync(sample(''));
const SHAPEFILE = NAMES.filter((name) => /\.(shp|shx|dbf|prj|cpg)$/.test(name));
const SAMPLES = new Map([
  ...NAMES.filter((name) => !/^expected|\.gpkg$/.test(name) && !SHAPEFILE.includes(name)).map(
    (name) => [name, fs.readFileSync(sample(name))],
  ),
  ['fields.topojson', Buffer.from(JSON.stringify(TOPOLOGY))],
  ['walk.gpx', Buffer.from(GPX)],
  ['wide.csv', Buffer.from('\ufeffx;y;name\n1,5;2;Åland\n', 'utf16le')],
  ['lenient.csv', Buffer.from('x, y, name\n1, 2, a "b" c\n3, 4, "open\n')],
]);

async function all(files, options) {
  const features = [];
  for await (const feature of readFeatures(files, options)) features.push(feature);
  return features;
}

describe("the browser's readFeatures", () => {
  const at = scratchFolder();

  async function assertAsOnDisk(name, data, options = {}) {
    const file = at(name, data);
    const expected = await outcomeOf((more) => featuresOf(file, { ...options, ...more }));
    const found = await outcomeOf((more) => all({ name: file, data }, { ...options, ...more }));
    assert.deepEqual(found, expected);
    return found;
  }

  for (const [name, bytes] of SAMPLES) {
    it(`reads ${name} as the command does: whole, gzipped and cut short`, async () => {
      await assertAsOnDisk(name, bytes);
      await assertAsOnDisk(`${name}.gz`, gzipSync(bytes));
      const cut = bytes.subarray(0, Math.floor(0.6 * bytes.length));
      const file = at(name, cut);
      // The words in brackets are a library's, or Node's.
      const brief = (outcome) => ({ ...outcome, error: outcome.error?.replace(/ \(.*\)$/s, '') });
      assert.deepEqual(
        brief(await outcomeOf((options) => all({ name: file, data: cut }, options))),
        brief(await outcomeOf((options) => featuresOf(file, options))),
      );
    });
  }

  it('takes the options of the command', async () => {
    const table = Buffer.from('a,b,name\n25,60,Tö\n', 'latin1');
    const options = { geometryColumn: 'a,b', encoding: 'windows-1252', keep: ['*'] };
    assert.match((await assertAsOnDisk('a.csv', table, options)).features, /Tö/);
    assert.throws(() => readFeatures(table, { crs: 'EPSG:4326' }), /browser reprojects nothing/);
  });

  it('reads every member of a gzip file, wherever they meet, and checks each', async () => {
    // Stored without compression, so that the first member ends just where a chunk of the file does.
    const stored = (size) => gzipSync('POINT(1 2)'.padEnd(size - 1) + '\n', { level: 0 });
    let size = 2 ** 18 - 100;
    while (stored(size).length < 2 ** 18) size++;
    assert.equal(stored(size).length, 2 ** 18);
    const last = gzipSync('POINT(3 4)\n');
    const members = Buffer.concat([stored(size), last, last]);
    assert.equal((await all(members)).length, 3);
    const cut = await assertAsOnDisk('a.wkt.gz', members.subarray(0, -3));
    assert.match(cut.error, /unexpected end of file/);
    members[members.length - 6] ^= 1;
    assert.match((await assertAsOnDisk('a.wkt.gz', members)).error, /incorrect data check/);
  });

  it('joins the parts of a Shapefile, and says where each feature is from', async () => {
    const parts = SHAPEFILE.map((name) => new File([fs.readFileSync(sample(name))], name));
    const features = await all(parts);
    assert.deepEqual(features, await featuresOf(sample('polygons.shp')));
    const { crs, ...origin } = originOf(features[1]);
    assert.deepEqual(origin, {
      file: 'polygons.shp',
      place: 'feature 2',
      problem: null,
      lonLat: false,
    });
    assert.match(crs, /^EPSG:3067|TM35FIN/);
    assert.throws(() => originOf({ ...features[1] }), /Expected a feature from readFeatures/);
  });

  it('refuses rows of two systems, unless both are of degrees', async () => {
    const data = new Blob(['SRID=4326;POINT(1 2)\nSRID=32635;POINT(1 2)']);
    await assert.rejects(all(data), /^FileError: data, line 2: it is in EPSG:32635, but/);
    const degrees = new Blob(['SRID=4326;POINT(1 2)\nSRID=4258;POINT(1 2)\nSRID=4258;POINT(3 4)']);
    const { warnings } = await outcomeOf((options) => all(degrees, options));
    assert.match(warnings.join('\n'), /^data: it is in EPSG:4258.*taken to be the same\.$/);
  });

  it("names a GeoPackage, with what to do, in the entry's own class of error", async () => {
    const file = new File([fs.readFileSync(sample('mixed.gpkg'))], 'a b.gpkg');
    await assert.rejects(all(file), FileError);
    await assert.rejects(all(file), /a b.gpkg: it is a GeoPackage.*ogr2ogr layer.fgb 'a b.gpkg'/);
  });

  it('refuses what is no file', () => {
    for (const files of ['a.csv', null, { name: 'a' }, [3], []])
      assert.throws(() => readFeatures(files), { code: 'INVALID_ARGUMENT' });
  });
});
