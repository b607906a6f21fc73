import assert from 'node:assert/strict';
import fs from 'node:fs';
import zlib from 'node:zlib';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { asyncBufferFromFile, parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { DIVEncoder, MPPEncoder } from 'tfjs-geo-encodings';
import { readFeatures, writeEncodings } from 'tfjs-geo-encodings/node';
import yauzl from 'yauzl';
import { FLOAT_WIDTH, writeFloat } from '../../../dist/io/text/floats.js';
import {
  EXPECTED,
  GRID,
  assertMatrix,
  encodeTo,
  readNpy,
  sample,
  scratchFolder,
} from '../../files.js';

const readCsv = (file) => parse(fs.readFileSync(file));
const readParquet = async (file) =>
  parquetReadObjects({ file: await asyncBufferFromFile(file), compressors });

async function readNpz(file) {
  const zip = await yauzl.fromBufferPromise(fs.readFileSync(file));
  const arrays = {};
  for await (const entry of zip.eachEntry()) {
    const bytes = Buffer.concat(await (await zip.openReadStreamPromise(entry)).toArray());
    assert.equal(zlib.crc32(bytes), entry.crc32, entry.fileName);
    const Type = { f4: Float32Array, i4: Int32Array, i8: BigInt64Array, S3: Uint8Array }[
      bytes.toString('latin1', 22, 24)
    ];
    arrays[entry.fileName.slice(0, -4)] = Array.from(
      new Type(new Uint8Array(bytes.subarray(128)).buffer),
      Number,
    );
  }
  const { shape, indptr, indices, data } = arrays;
  return Array.from({ length: shape[0] }, (_, row) => {
    const values = Array(shape[1]).fill(0);
    for (let k = indptr[row]; k < indptr[row + 1]; k++) values[indices[k]] = data[k];
    return values;
  });
}

/** Each gives the matrix, and the first kept column as text. */
const READERS = {
  npy: (file) => [readNpy(file), readCsv(`${file}.kept.csv`).slice(1).flat()],
  npz: async (file) => [await readNpz(file), readCsv(`${file}.kept.csv`).slice(1).flat()],
  csv: (file) => [
    readCsv(file)
      .slice(1)
      .map((row) => row.slice(1).map(Number)),
    readCsv(file)
      .slice(1)
      .map((row) => row[0]),
  ],
  ndjson(file) {
    const lines = fs.readFileSync(file, 'utf8').split('\n').slice(0, -1);
    return [
      lines.map((line) => JSON.parse(line).encoding),
      lines.map((line) => /:(\d+),/.exec(line)[1]),
    ];
  },
  async parquet(file) {
    const rows = await readParquet(file);
    return [rows.map((row) => row.encoding), rows.map((row) => String(row.code))];
  },
};

describe('output formats', () => {
  const at = scratchFolder();

  for (const [format, read] of Object.entries(READERS)) {
    it(`${format} holds Shapely's values, the ids and a config`, async () => {
      const file = at(`out.${format}`);
      await encodeTo(file, sample('mixed.geojson'), { keep: ['code'] });
      const [matrix, codes] = await read(file);
      assertMatrix(matrix, EXPECTED.values);
      assert.deepEqual(codes, EXPECTED.codes);
      assert.deepEqual(
        MPPEncoder.fromJSON(fs.readFileSync(`${file}.encoder.json`, 'utf8')).toJSON(),
        new MPPEncoder(GRID).toJSON(),
      );
    });

    it(`${format} keeps the order over many batches and threads, and can be empty`, async () => {
      const encoder = new DIVEncoder({ region: [0, 0, 7, 1], resolution: 1 });
      const codes = Array.from({ length: 9000 }, (_, i) => String(i));
      const input = at(
        'in.ndjson',
        codes.map((i) => `{"code":${i},"x":${(i % 7) + 0.5},"y":0.5}\n`).join(''),
      );
      await encodeTo(at(`out.${format}`), input, { keep: ['code'], workers: 2 }, encoder);
      const [matrix, kept] = await read(at(`out.${format}`));
      assert.deepEqual(
        matrix.map((row) => row.indexOf(1)),
        codes.map((i) => i % 7),
      );
      assert.deepEqual(kept, codes);
      await encodeTo(at(`out.${format}`), at('none.ndjson', ''), { keep: ['code'] });
      assert.deepEqual(await read(at(`out.${format}`)), [[], []]);
    });
  }

  it('writes text that gives each float32 back', () => {
    const bytes = Buffer.alloc(64);
    const examples = [0, 1, 2, 0.1, 1e-4, 1e-5, 1e-10, 1e-45, 0.99999994].map((value) => [
      Math.fround(value),
    ]);
    const property = fc.property(fc.float({ min: 0, max: 2, noNaN: true }), (value) => {
      const text = bytes.toString('latin1', 3, writeFloat(value, bytes, 3));
      assert(Math.fround(JSON.parse(text)) === value && text.length <= FLOAT_WIDTH, text);
    });
    fc.assert(property, { seed: 3, numRuns: 20000, examples });
  });

  it('keeps text from becoming a formula in CSV, and leaves it alone elsewhere', async () => {
    const texts = [
      '=1+1',
      '+A1',
      '-2+3',
      '@SUM(A1)',
      '\t=1',
      ' =1',
      '-5',
      '+1.5e3',
      'a;=b',
      'x\ny',
      '"',
    ];
    const rows = texts.map((text) => ({ geometry: null, '=h': text }));
    const guarded = ["'=h", ...texts.map((text, i) => (i < 6 ? `'${text}` : text))];
    for (const name of ['out.csv', 'out.npy', 'out.parquet'])
      await writeEncodings(rows, at(name), GRID, { keep: ['=h'] });
    assert.deepEqual(
      readCsv(at('out.csv')).map((row) => row[0]),
      guarded,
    );
    assert.deepEqual(readCsv(at('out.npy.kept.csv')).flat(), guarded);
    assert.match(fs.readFileSync(at('out.csv'), 'utf8'), /^"a;=b",/m);
    assert.deepEqual(
      (await readParquet(at('out.parquet'))).map((row) => row['=h']),
      texts,
    );
  });

  it('writes Parquet again when a value after the first row group changes a type', async () => {
    const rows = Array.from({ length: 2 ** 17 + 3000 }, (_, i) => ({
      geometry: { type: 'Point', coordinates: [i % 2, 0] },
      n: i,
    }));
    const grid = { region: [0, 0, 1, 0.5], resolution: 1 };
    for (const last of [7, 0.5]) {
      rows.at(-1).n = last;
      await writeEncodings(rows, at('out.parquet'), grid, { keep: ['n'] });
      const read = await readParquet(at('out.parquet'));
      assert.equal(typeof read[0].n, last === 7 ? 'bigint' : 'number');
      assert(rows.every(({ n }, i) => Number(read[i].n) === n && read[i].encoding[i % 2] === 1));
    }
  });

  it("gives a Parquet column the type that holds all its values, not just the first's", async () => {
    const rows = Array.from({ length: 3000 }, () => ({
      geometry: null,
      whole: 1,
      real: 1,
      big: 1,
      flag: true,
      mixed: 1,
      none: null,
    }));
    rows.push({
      geometry: null,
      whole: null,
      real: 0.5,
      big: 2n ** 64n - 1n,
      flag: false,
      mixed: { a: [1] },
    });
    await writeEncodings(rows, at('out.parquet'), GRID, { keep: Object.keys(rows[0]).slice(1) });
    const read = await readParquet(at('out.parquet'));
    const encoding = Array(25).fill(0);
    assert.deepEqual(read[0], {
      whole: 1n,
      real: 1,
      big: 1n,
      flag: true,
      mixed: '1',
      none: null,
      encoding,
    });
    assert.deepEqual(read[3000], {
      whole: null,
      real: 0.5,
      big: 2n ** 64n - 1n,
      flag: false,
      mixed: '{"a":[1]}',
      none: null,
      encoding,
    });
  });

  it('writes what readFeatures reads, but never over its file', async () => {
    await writeEncodings(readFeatures(sample('mixed.fgb')), at('out.npy'), GRID, {
      keep: ['code'],
    });
    assertMatrix(readNpy(at('out.npy')), EXPECTED.values);
    const input = at('in.csv', 'x,y\n1,2\n');
    await assert.rejects(writeEncodings(readFeatures(input), input, GRID), /it is also an input/);
    await assert.rejects(writeEncodings('POINT(1 2)', at('out.npy'), GRID), /Expected an iterable/);
  });

  it('refuses a kept name that the output uses, and an unknown format', async () => {
    await assert.rejects(
      writeEncodings([], at('out.csv'), GRID, { keep: ['e1'] }),
      /"e1" cannot be kept/,
    );
    await assert.rejects(
      writeEncodings([], at('out.parquet'), GRID, { keep: ['encoding'] }),
      /"encoding" cannot be kept/,
    );
    await assert.rejects(writeEncodings([], at('out.h5'), GRID), /End its name in .npy/);
    assert.deepEqual(fs.readdirSync(at()), []);
  });
});
