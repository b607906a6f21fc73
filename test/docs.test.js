import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { mock } from 'node:test';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';
import { examplesIn, isPrinted } from './examples.js';

const root = path.resolve(import.meta.dirname, '..');
// Inside the package, so that the examples can import it by name.
const folder = path.join(root, '.cache/examples');
const pages = [
  'README.md',
  ...fs
    .readdirSync(path.join(root, 'docs'))
    .filter((page) => page.endsWith('.md'))
    .map((page) => `docs/${page}`),
];

describe('examples in the docs', () => {
  const cwd = process.cwd();
  before(() => {
    fs.mkdirSync(folder, { recursive: true });
    process.chdir(folder);
  });
  after(() => {
    process.chdir(cwd);
    fs.rmSync(folder, { recursive: true });
  });

  for (const page of pages) {
    examplesIn(path.join(root, page)).forEach(({ code, prints }, i) => {
      it(`${page}, example ${i + 1}`, async () => {
        const file = path.join(folder, `${path.basename(page)}.${i}.js`);
        fs.writeFileSync(file, code);
        const log = mock.method(console, 'log', () => {});
        await import(pathToFileURL(file)).finally(() => log.mock.restore());
        const printed = log.mock.calls.map((call) => format(...call.arguments)).join('\n');
        assert(prints.length > 0 && isPrinted(printed, prints), `It printed:\n${printed}`);
      });
    });
  }
});

const read = (file) => fs.readFileSync(path.join(root, file), 'utf8');

/** The text files that we write, as paths from the root. It needs no git, which a copy may lack. */
function filesIn(from) {
  return fs.readdirSync(path.join(root, from), { withFileTypes: true }).flatMap((entry) => {
    const file = path.posix.join(from, entry.name);
    if (/^(\.git|\.cache|node_modules|dist)$|\.generated\./.test(entry.name)) return [];
    if (entry.isDirectory()) return filesIn(file);
    return /\.(md|ipynb|c?ts|c?js|py|html|cc|h)$|^\.ci\//.test(file) ? [file] : [];
  });
}

/** Markdown without its code blocks. For a notebook, that of its Markdown cells. */
function proseOf(file) {
  const isProse = (cell) => cell.cell_type === 'markdown';
  const parts = file.endsWith('.ipynb')
    ? JSON.parse(read(file))
        .cells.filter(isProse)
        .map((cell) => [cell.source].flat().join(''))
    : [read(file)];
  return parts.join('\n').replace(/^```.*?^```$/gms, '');
}

/** As GitHub makes them from the headings. */
function anchorsOf(file) {
  return Array.from(proseOf(file).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

/** Whether `link`, a path from `base` with perhaps an anchor, leads anywhere. */
function resolves(base, link) {
  const [name, anchor] = link.split('#');
  const file = path.posix.join(base, name);
  return fs.existsSync(path.join(root, file)) && (!anchor || anchorsOf(file).includes(anchor));
}

describe('the manual', () => {
  const files = filesIn('');
  const matchesIn = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match[1]);

  it('has no broken link or anchor, and neither has any other page or notebook', () => {
    const links = files
      .filter((file) => /\.(md|ipynb)$/.test(file))
      .flatMap((file) =>
        matchesIn(proseOf(file), /\]\((?!\w+:)([^)\s]+)\)/g).map((link) => ({
          file,
          link: link.startsWith('#') ? path.basename(file) + link : link,
        })),
      );
    assert(links.length > 100);
    assert.deepEqual(
      links.filter(({ file, link }) => !resolves(path.posix.dirname(file), link)),
      [],
    );
  });

  it('has every page that the source, the scripts and the notebooks name', () => {
    const named = files.flatMap((file) =>
      matchesIn(read(file), /\b(docs\/[\w-]+\.md(#[\w-]+)?)/g).map((link) => ({ file, link })),
    );
    assert(named.some(({ file }) => file === '.ci/run'));
    assert.deepEqual(
      named.filter(({ link }) => !resolves('', link)),
      [],
    );
  });

  it('has every page in the README', () => {
    const readme = read('README.md');
    assert.deepEqual(
      pages.slice(1).filter((page) => !readme.includes(`(${page})`)),
      [],
    );
  });

  it('names every flag of train, evaluate and predict', () => {
    const flagsIn = (text) => matchesIn(text, /(--[a-z][a-z-]*)/g);
    const named = new Set(flagsIn(pages.map(read).join('\n')));
    const main = path.join(root, 'dist/cli/main.js');
    for (const command of ['train', 'evaluate', 'predict']) {
      const help = execFileSync(process.execPath, [main, command, '--help'], { encoding: 'utf8' });
      assert.deepEqual(
        flagsIn(help).filter((flag) => !named.has(flag)),
        [],
      );
    }
  });

  it('names every export', async () => {
    const page = read('docs/api.md');
    for (const entry of ['', '/train', '/node', '/browser', '/plot']) {
      const names = Object.keys(await import(`tfjs-geo-encodings${entry}`));
      // A layer's class is covered by its function, whose name differs only in case.
      const isNamed = (name) => page.toLowerCase().includes(`\`${name.toLowerCase()}\``);
      assert.deepEqual(
        names.filter((name) => !isNamed(name)),
        [],
      );
    }
  });

  it('names every folder of the source', () => {
    const page = read('docs/architecture.md');
    const folders = fs.readdirSync(path.join(root, 'src')).filter((name) => !name.includes('.'));
    assert.deepEqual(
      folders.filter((name) => !page.includes(`\`${name}\``)),
      [],
    );
  });

  it('quotes the recipes as they are, since their suite runs only the files', () => {
    const squeeze = (code) => code.replace(/\s/g, '');
    const recipes = files.filter((file) => /^examples\/recipes\/.*\.ts$/.test(file)).map(read);
    const quotes = matchesIn(read('docs/browser.md'), /^```ts\n(.*?)^```$/gms);
    assert.equal(quotes.length, 3);
    for (const quote of quotes) assert(squeeze(recipes.join('')).includes(squeeze(quote)), quote);
  });
});
