// `npm run suite -- notebooks`: runs the notebooks in a real kernel, and leaves the stored ones alone.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { root, run } from './app.js';

const stored = path.join(root, 'notebooks');
const execute = (...args) => run(process.execPath, ['notebooks/run.js', ...args], root);
const read = (folder, name) => JSON.parse(fs.readFileSync(path.join(folder, name), 'utf8'));
const outputsOf = ({ cells }) => cells.flatMap(({ outputs }) => outputs ?? []);

/** The numbers under a heading, in whichever table has it. */
function columnOf(notebook, heading) {
  for (const { data } of outputsOf(notebook)) {
    const [heads, , ...rows] = (data?.['text/markdown'] ?? ['']).map((row) => row.split(/ ?\| ?/));
    if (heads.includes(heading)) return rows.map((row) => Number(row[heads.indexOf(heading)]));
  }
  assert.fail(`No table has the column "${heading}"`);
}

/** What each notebook's text concludes from its tables. */
const CONCLUSIONS = {
  '1-encodings.ipynb'(column) {
    assert.deepEqual(column('value'), column('exp(-distance / 20)'));
    const [[mppChange, divChange], [mppStill, divStill]] = [
      column('largest change'),
      column('steps with no change'),
    ];
    assert(mppChange <= 0.0125 && mppStill === 0 && divChange === 1 && divStill > 190);
  },
  '2-similarity.ipynb'(column) {
    const [mpp, div] = column('share that are neighbours');
    assert(mpp > 0.9 && div < 0.5, `${mpp}, ${div}`);
  },
  '3-learning.ipynb'(column) {
    const [learned, few, many] = column('R²');
    assert(learned > few + 0.02 && Math.abs(learned - many) < 0.03, `${column('R²')}`);
    assert.deepEqual(column('weights'), [61, 16, 61]);
  },
  '4-decoding.ipynb'(column) {
    assert.deepEqual([...column('x'), ...column('y')], [23.456, 37.891]);
    assert(column('IoU from MPP').every((mpp, i) => mpp > column('IoU from DIV')[i]));
    assert(column('IoU')[0] < 0.6 && column('IoU').at(-1) > 0.9, `${column('IoU')}`);
  },
  '5-surroundings.ipynb'(column) {
    const [alone, surrounded] = column('R²');
    assert(alone < 0.1 && surrounded > 0.3, `${column('R²')}`);
  },
  '6-surface.ipynb'(column) {
    const [[r2], [error], [held]] = ['R²', 'mean error (m)', 'within the 90% bounds'].map(column);
    assert(r2 > 0.98 && error < 2, `${r2}, ${error}`);
    assert(held > 0.85 && held < 0.95, `${held}`);
  },
};

/** Each cell's outputs without their figures, which rounding may change from machine to machine. */
function outlineOf({ cells }) {
  return cells.map(({ execution_count: count, outputs = [] }) => [
    count,
    outputs.map(({ text, data }) =>
      (text ?? data['text/markdown'] ?? Object.keys(data)).join('').replace(/-?\d[\d.]*/g, '#'),
    ),
  ]);
}

describe('the notebooks', () => {
  let folder;
  before(() => void (folder = fs.mkdtempSync(path.join(os.tmpdir(), 'geo-notebooks-'))));
  after(() => fs.rmSync(folder, { recursive: true }));

  for (const name of fs.readdirSync(stored).filter((file) => file.endsWith('.ipynb'))) {
    it(`${name} runs, and its outputs bear out its text`, () => {
      execute('--out', folder, path.join(stored, name));
      const [fresh, kept] = [read(folder, name), read(stored, name)];
      for (const notebook of [fresh, kept]) {
        CONCLUSIONS[name]((heading) => columnOf(notebook, heading));
        assert(outputsOf(notebook).every((output) => output.name !== 'stderr'));
        const pictures = outputsOf(notebook).flatMap(({ data }) => data?.['image/svg+xml'] ?? []);
        assert.match(pictures.join(), /class="map"/);
        assert.doesNotMatch(pictures.join(), /NaN/);
      }
      assert.deepEqual(outlineOf(kept), outlineOf(fresh), 'Run `npm run generate -- notebooks`');
    });
  }

  it('fails on a broken cell, names it, and keeps the file as it was', () => {
    const file = path.join(folder, 'broken.ipynb');
    const notebook = read(stored, '1-encodings.ipynb');
    const cell = notebook.cells.find(({ outputs }) => outputs);
    const text = JSON.stringify({ ...notebook, cells: [{ ...cell, source: 'throw Error("no")' }] });
    fs.writeFileSync(file, text);
    assert.throws(() => execute(file), { status: 1, stderr: /cell 1, failed:.*Error: no/s });
    assert.equal(fs.readFileSync(file, 'utf8'), text);
  });
});
