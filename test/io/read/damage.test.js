// Seeded truncations and corruptions of every sample. DAMAGE_RUNS asks for more of them.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { FileError } from 'tfjs-geo-encodings/node';
import { GPX, TOPOLOGY, featuresOf, sample, scratchFolder } from '../../files.js';

const RUNS = Number(process.env.DAMAGE_RUNS ?? 60);
const NAMES = fs.readdirSync(sample('')).filter((name) => !/expected|^layers/.test(name));
const SAMPLES = new Map(NAMES.map((name) => [name, fs.readFileSync(sample(name))]));
SAMPLES.set('fields.topojson', Buffer.from(JSON.stringify(TOPOLOGY)));
SAMPLES.set('walk.gpx', Buffer.from(GPX));
const SHAPEFILE = NAMES.filter((name) => /\.(shp|shx|dbf|prj|cpg)$/.test(name));

/** Bytes that make lengths huge or negative, or that break syntax. */
const patch = fc.oneof(
  fc.uint8Array({ minLength: 1, maxLength: 4 }),
  fc
    .constantFrom(
      '00000000',
      'ffffffff',
      'ffffff7f',
      'feffffff07',
      'ffffffff07',
      '80',
      '22',
      '5b',
      '7d',
      '0a',
    )
    .map((hex) => Buffer.from(hex, 'hex')),
);

describe('damaged files', () => {
  const at = scratchFolder();

  /** The number of rows, or null after a clear error. Any other error fails the test. */
  async function rowsOf(name, bytes) {
    for (const part of SHAPEFILE.includes(name) ? SHAPEFILE : []) at(part, SAMPLES.get(part));
    at(name, bytes);
    const file = at(SHAPEFILE.includes(name) ? 'polygons.shp' : name);
    try {
      return (await featuresOf(file, { onInvalid: 'ignore', onWarning: () => {} })).length;
    } catch (error) {
      assert(error instanceof FileError && error.message.startsWith(file), error);
      assert.doesNotMatch(error.message, /\n\s+at /);
      return null;
    }
  }

  it('a Parquet page whose header lacks a length, on which the library would never return', async () => {
    const bytes = Buffer.from(SAMPLES.get('mixed-plain.parquet'));
    // The last field of a version 2 header says that the page is not compressed. This is the one before.
    const at = bytes.lastIndexOf(Buffer.from('150012', 'hex'));
    bytes.write('e738', at, 'hex');
    assert.equal(await rowsOf('mixed-plain.parquet', bytes), null);
  });

  for (const [name, bytes] of SAMPLES) {
    const position = fc.noBias(fc.nat(bytes.length - 1));
    // A list of lines that is cut short is another list. The other formats know their end.
    const knowsItsEnd = !/^\.(csv|tsv|wkt|ndjson|prj|cpg)$/.test(path.extname(name));
    // These end in an index, and all the rows can be read without it.
    const spare = /\.(feather|arrow|shx)$/.test(name) ? Infinity : 2;

    it(`${name}, cut short`, async () => {
      const whole = await rowsOf(name, bytes);
      assert(whole > 0);
      const property = fc.asyncProperty(position, async (length) => {
        const rows = await rowsOf(name, bytes.subarray(0, length));
        if (knowsItsEnd && length > 1)
          assert(
            rows === null || (rows === whole && length >= bytes.length - spare),
            `${rows} rows`,
          );
      });
      await fc.assert(property, { seed: 1, numRuns: RUNS / 2 });
    });

    it(`${name}, corrupted`, async () => {
      const property = fc.asyncProperty(
        fc.array(fc.tuple(position, patch), { minLength: 1, maxLength: 3 }),
        async (patches) => {
          const copy = Buffer.from(bytes);
          for (const [start, values] of patches) Buffer.from(values).copy(copy, start);
          assert((await rowsOf(name, copy)) < 30);
        },
      );
      await fc.assert(property, { seed: 2, numRuns: RUNS });
    });
  }
});
