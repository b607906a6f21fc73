import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { DIVEncoder } from 'tfjs-geo-encodings';
import { plotEncoding } from 'tfjs-geo-encodings/plot';
import { Terminal } from '../../dist/cli/terminal.js';
import { EXPECTED, assertMatrix, readNpy, sample, scratchFolder } from '../files.js';
import { BIN, command, shell } from './command.js';

const GRID = ['--resolution', '25', '--region=0,0,100,100'];
const MANY = 'POINT(23 37)\n'.repeat(50000);

describe('geo-encodings encode', () => {
  const at = scratchFolder();

  it('writes a file and its config, and says what it read and wrote', () => {
    const { status, stdout, stderr } = command([
      'encode',
      sample('mixed.geojson'),
      '-o',
      at('a.npy'),
      ...GRID,
    ]);
    assert.deepEqual([status, stdout.length], [0, 0]);
    assert.match(
      stderr,
      /^Read .*mixed.geojson as geojson, in EPSG:3067\nWrote 9 rows of 25 MPP values to .*a.npy in [\d.]+ s; 1 row without a geometry, as zeros\n$/,
    );
    const again = command([
      'encode',
      sample('mixed.wkt'),
      '-o',
      '-',
      '--to',
      'npy',
      '--encoder',
      at('a.npy'),
      '-q',
    ]);
    assert.equal(again.stderr, '');
    assertMatrix(readNpy(again.stdout), EXPECTED.values);
  });

  it('passes each grid flag on, a negative region too', () => {
    const flags =
      '--region -10,-5,10,5 --resolution 500000 --scale 2,4 --center --floor 0.1 --signed --lon-lat';
    command(['encode', '-', '-o', at('a.npy'), ...flags.split(' ')], 'POINT(0 0)');
    const { region, resolution, scale, center, floor, signed, lonLat } = JSON.parse(
      fs.readFileSync(at('a.npy.encoder.json')),
    );
    assert.deepEqual(
      [region, resolution, scale, center, floor, signed, lonLat],
      [[-10, -5, 10, 5], 500000, [2, 4], true, 0.1, true, true],
    );
  });

  for (const name of ['mixed.ndjson.gz', 'mixed.parquet']) {
    it(`reads ${name} from a pipe, twice when it has to find the region`, () => {
      const { stdout, stderr } = command(
        ['encode', '-', '-o', '-', '--resolution=25'],
        fs.readFileSync(sample(name)),
      );
      assertMatrix(
        stdout
          .toString()
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line).encoding),
        EXPECTED.values,
      );
      assert.match(stderr, /^note: Using the data's bounds/);
    });
  }

  it('prints no banner from tfjs', () => {
    const { stdout, stderr } = command([
      'encode',
      sample('mixed.wkt'),
      '-o-',
      '--to=npy',
      '--backend',
      'cpu',
      '-q',
      ...GRID,
    ]);
    assert.equal(stderr, '');
    assertMatrix(readNpy(stdout), EXPECTED.values);
  });

  it('exits with 1 for bad data, and shows no control character of it', () => {
    const { status, stderr } = command(
      ['encode', '-', '-o', at('a.npy'), '--from=ndjson', ...GRID],
      '{"a":\x1b[2J}',
    );
    assert.equal(status, 1);
    assert.match(
      stderr,
      /^geo-encodings: standard input, line 1: the text is not JSON\P{Cc}*--on-invalid warn\P{Cc}*\n$/u,
    );
    assert.deepEqual(fs.readdirSync(at()), []);
  });

  it('counts invalid rows, and says where they are', () => {
    const args = ['encode', '-', '--on-invalid', 'ignore', ...GRID];
    assert.match(
      command([...args, '-o-'], 'POINT(1 2)\nx\n').stderr,
      /; 1 invalid row, as zeros \(row 1\)\n$/,
    );
    assert.match(
      command([...args, '-o', at('a.csv')], 'POINT(1 2)\nx\n').stderr,
      /listed in .*a.csv.invalid.csv/,
    );
  });

  for (const [line, message] of [
    ['decode', /Expected the command train, .*plot/],
    ['encode a -o b.npy', /Give --resolution, or --encoder/],
    ['encode a --resolution 1', /Give -o OUTPUT/],
    [
      'encode a -o b.npy --resolution 1 --lonlat',
      /Unknown option --lonlat. Did you mean --lon-lat\?/,
    ],
    ['encode a -o b.npy --resolution --center', /--resolution needs a value/],
    ['encode a -o b.npy --resolution 0,5', /one number, with a decimal point/],
    ['encode a -o b.npy --resolution -1', /--resolution must be a positive number/],
    ['encode a -o b.npy --resolution 1 --on-invalid skip', /--on-invalid must be "raise" or/],
    ['encode a -o b.npy --resolution 1 --encoder c', /leave out --resolution/],
    ['encode a -o b.npy --resolution 1 --method div --floor 0.1', /--floor has no meaning/],
  ]) {
    it(`exits with 2 for ${line}`, () => {
      const { status, stderr } = command(line.split(' '));
      assert.equal(status, 2);
      assert.match(stderr, message);
    });
  }

  it('has help, a version, and every flag in the manual', () => {
    const manual = fs.readFileSync(new URL('../../docs/command-line.md', import.meta.url), 'utf8');
    for (const name of ['encode', 'plot', 'tiles']) {
      const help = command([name, '--help']).stdout.toString();
      assert.match(help, new RegExp(`Examples:\n  geo-encodings ${name}`));
      for (const flag of help.match(/--[a-z-]+/g)) assert(manual.includes(flag), flag);
    }
    assert.match(command(['--version']).stdout.toString(), /^\d+\.\d+\.\d+\n$/);
  });

  it('ends quietly when its reader has had enough', () => {
    at('in.wkt', MANY);
    const { status, stdout, stderr } = shell(
      `geo-encodings encode in.wkt -o - ${GRID.join(' ')} | head -1`,
      at(),
    );
    assert.deepEqual([status, stderr, JSON.parse(stdout).encoding.length], [0, '', 25]);
  });

  it('takes an empty pipe for a failure, unless it is told the format', () => {
    const args = ['encode', '-', '-o', at('a.npy', 'earlier'), ...GRID];
    assert.match(command(args, '').stderr, /standard input: nothing came through/);
    assert.equal(fs.readFileSync(at('a.npy'), 'utf8'), 'earlier');
    assert.equal(command([...args, '--from=wkt'], '').status, 0);
  });

  it('does not append to its own input', () => {
    at('in.wkt', 'POINT(1 2)\n');
    assert.match(
      shell('geo-encodings encode - -o - --resolution 1 <in.wkt >>in.wkt', at()).stderr,
      /standard output: it is also an input/,
    );
  });

  it('leaves an earlier output whole when there is no room', () => {
    at('in.wkt', MANY);
    at('a.npy', 'earlier');
    const { status, stderr } = shell(
      `ulimit -f 100; geo-encodings encode in.wkt -o a.npy ${GRID.join(' ')}`,
      at(),
    );
    assert.deepEqual(
      [status, stderr],
      [1, 'geo-encodings: a.npy: could not be written: file too large\n'],
    );
    assert.deepEqual(
      [fs.readdirSync(at()), fs.readFileSync(at('a.npy'), 'utf8')],
      [['a.npy', 'in.wkt'], 'earlier'],
    );
  });

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGKILL']) {
    it(`leaves an earlier output whole after ${signal}`, async () => {
      const child = spawn(process.execPath, [
        BIN,
        'encode',
        '-',
        '-o',
        at('a.npy', 'earlier'),
        ...GRID,
      ]);
      child.stdin.on('error', () => {}).write(MANY);
      while (!fs.readdirSync(at()).some((name) => fs.statSync(at(name)).size > 1000))
        await setTimeout(20);
      child.kill(signal);
      assert.deepEqual(await once(child, 'exit'), [null, signal]);
      assert.equal(fs.readFileSync(at('a.npy'), 'utf8'), 'earlier');
      const left = fs
        .readdirSync(at())
        .filter((name) => signal !== 'SIGKILL' || !name.endsWith('.partial'));
      assert.deepEqual(left, ['a.npy']);
    });
  }

  it('draws a progress bar on a terminal alone, and clears it for a message', async () => {
    for (const [isTTY, expected] of [
      [true, '\rencoding [######------------------] 25% 1,500 rows\x1b[K\r\x1b[Kdone\n'],
      [false, 'done\n'],
    ]) {
      let written = '';
      const terminal = new Terminal({ isTTY, on() {}, write: (text) => (written += text) });
      await setTimeout(120);
      terminal.showProgress({ phase: 'encoding', rows: 1500, share: 0.25 });
      terminal.say('done');
      assert.equal(written, expected);
    }
  });
});

describe('geo-encodings plot', () => {
  const at = scratchFolder();

  it('draws what the function draws, from text and from a row of a file', () => {
    const expected = plotEncoding(new DIVEncoder(EXPECTED.options), 'POINT(23 37)', {
      title: '<b>',
    });
    const flags = [...GRID, '--method', 'div', '--title', '<b>'];
    assert.equal(command(['plot', 'POINT(23 37)', ...flags]).stdout.toString(), expected);
    assert.equal(
      command(['plot', sample('mixed.parquet'), '--row', '4', '-o', at('a.svg'), ...flags]).status,
      0,
    );
    assert.equal(fs.readFileSync(at('a.svg'), 'utf8'), expected);
  });

  it('finds a region around the shape', () => {
    const [found, given] = [[], ['--region=-20,-20,50,30']].map((flags) =>
      command(['plot', 'LINESTRING(0 0, 30 10)', '--resolution=10', ...flags]).stdout.toString(),
    );
    assert(found.includes('<svg') && found === given);
  });

  it('says what is wrong', () => {
    assert.match(command(['plot', 'POINT(1 x)', ...GRID]).stderr, /the geometry.*at character 9/);
    assert.match(
      command(['plot', sample('mixed.csv'), ...GRID]).stderr,
      /several rows. Choose one with --row/,
    );
    assert.match(
      command(['plot', sample('mixed.csv'), '--row=9', ...GRID]).stderr,
      /it has 9 rows, so no row 9/,
    );
  });
});
