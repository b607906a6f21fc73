// `npm run suite -- inputs`: awkward files from real tools, each with its right result in `cases.json`.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { MPPEncoder } from 'tfjs-geo-encodings';
import { dataFolder } from '../../bench/workloads.js';
import { command } from '../cli/command.js';
import { assertMatrix, scratchFolder } from '../files.js';
import { python } from '../oracle/python.js';

const folder = path.resolve(dataFolder, '../inputs');
const CASES = ['.', '../more-inputs'].flatMap((from) =>
  JSON.parse(fs.readFileSync(path.join(folder, from, 'cases.json'), 'utf8')).map((each) => ({
    ...each,
    files: each.files.map((name) => path.join(from, name)),
  })),
);
const GRID = { region: [0, 0, 100, 100], resolution: 10 };

function encode(files, output, flags = [], { region, resolution } = GRID) {
  const paths = files.map((name) => path.join(folder, name));
  const grid = [`--region=${region}`, `--resolution=${resolution}`];
  return command(['encode', ...paths, '-o', output, ...grid, ...flags]);
}

describe('awkward inputs', () => {
  const at = scratchFolder();
  it('are there', () => assert(CASES.length >= 45));

  for (const { files, about, flags, grid = GRID, wkt, kept, ...expected } of CASES) {
    it(`${files.join(' and ')}: ${about}`, () => {
      const { status, stdout, stderr } = encode(files, '-', flags, grid);
      const { says, neverSays, refused, prints, orSays } = expected;
      if (says) assert.match(stderr, new RegExp(says));
      if (neverSays) assert.doesNotMatch(stderr, new RegExp(neverSays));
      if (refused) assert(status === 1 && new RegExp(refused).test(stderr), stderr);
      if (prints) assert(stdout.includes(prints), stderr);
      if (!wkt || (orSays && new RegExp(orSays).test(stderr))) return;
      assert.equal(status, 0, stderr);
      const rows = stdout
        .toString()
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
      const encoder = new MPPEncoder(grid);
      assertMatrix(
        rows.map(({ encoding }) => encoding),
        wkt.map((shape) => encoder.encode(shape).values()),
      );
      for (const [name, values] of Object.entries(kept ?? {}))
        assert.deepEqual(
          rows.map((row) => row[name]),
          values,
        );
    });
  }

  it('shards keep one schema, and pandas finds a kept cell of one space', () => {
    for (const name of ['types-a.parquet', 'types-b.parquet'])
      assert.equal(encode([name], at(name), ['--keep=height,floors']).status, 0);
    assert.equal(encode(['space-only-kept-cell.csv'], at('a.npy'), ['--keep=name']).status, 0);
    const script = `
import sys, pandas, pyarrow.parquet as pq
for file in sys.argv[1:3]: print(*pq.read_schema(file).types[:2])
print(len(pandas.read_csv(sys.argv[3])))`;
    const outputs = ['types-a.parquet', 'types-b.parquet', 'a.npy.kept.csv'].map((name) =>
      at(name),
    );
    assert.equal(
      String(python(['-c', script, ...outputs], null, 'files')),
      'double int64\ndouble int64\n3\n',
    );
  });
});
