// The direct parsers against the plain ones. FUZZ_RUNS=1000000 makes a long run of it.
import assert from 'node:assert/strict';
import { randomLcg } from 'd3-random';
import { codesOf, scanDecimal } from '../../dist/geometry/decimal.js';
import { FlatGeometry } from '../../dist/geometry/flat.js';
import { scanFeatures, scanGeometry } from '../../dist/geometry/geojson-text.js';
import { SHAPE_TYPES } from '../../dist/geometry/shape-types.js';
import { outcomeOf } from './outcome.js';
import { readPlainly } from './plain/read.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 1200);
let random;
const below = (n) => Math.floor(n * random());
const pick = (...items) => items[below(items.length)];
const times = (n, make) => Array.from({ length: n }, make);
const digits = (n) => times(n, () => below(10)).join('');
const double = () => (random() + random() / 2 ** 32) * 10 ** (below(12) - 3);

/** Within a few units of its last digit of the middle between two doubles. */
function nearTie() {
  const shift = BigInt(20 + below(40));
  const odd = 2n ** 53n + 2n * BigInt(Math.floor(2 ** 52 * (random() + random() / 2 ** 32))) + 1n;
  const decimals = 6 + below(16);
  const scaled = ((odd * 10n ** BigInt(decimals)) >> shift) + BigInt(below(3) - 1);
  const text = String(scaled).padStart(decimals + 1, '0');
  return `${text.slice(0, -decimals)}.${text.slice(-decimals)}`;
}

const NUMBERS = [
  () => String(double()),
  () => double().toFixed(below(23)),
  () => double().toExponential(below(18)),
  () => String(below(4)),
  () => `${below(10 ** below(10))}.${digits(1 + below(24))}`,
  () => `0.${'0'.repeat(below(12))}${digits(1 + below(18))}`,
  nearTie,
];
const number = () => pick('', '-') + pick(...NUMBERS)();

/** Its numbers are text. Now and then a list is empty. */
function shape(depth = 0) {
  const size = pick(2, 2, 2, 3, 4);
  if (depth < 2 && below(8) === 0) {
    return { name: 'GeometryCollection', size, members: times(below(3), () => shape(depth + 1)) };
  }
  const nest = (left) =>
    left === 0 ? times(size, number) : times(below(12) && 1 + below(3), () => nest(left - 1));
  const type = pick(...SHAPE_TYPES);
  return { ...type, size, lists: nest(type.depth) };
}

function toWkt({ name, size, depth, lists, members }) {
  const comma = pick(',', ', ', ', ', ' ,\n');
  const list = (items) => (items.length > 0 ? `(${items.join(comma)})` : ' EMPTY');
  const nest = (value, left) => {
    if (left > 0) return list(value.map((item) => nest(item, left - 1)));
    return /Point/.test(name) && (depth === 0 || below(2))
      ? `(${value.join(' ')})`
      : value.join(' ');
  };
  const head = pick(name, name.toUpperCase(), name.toUpperCase());
  const tag = pick('', ['', ' Z', ' ZM'][size - 2]) + pick('', ' ');
  return head + tag + (members ? list(members.map(toWkt)) : nest(lists, depth));
}

function toJson({ name, lists, members }) {
  const space = pick('', '', ' ', '\n\t');
  const nest = (value) => (Array.isArray(value) ? `[${value.map(nest).join(`,${space}`)}]` : value);
  const content = members
    ? `"geometries":${nest(members.map(toJson))}`
    : `"coordinates":${space}${nest(lists)}`;
  const parts = [`"type":${space}"${name}"`, content, ...(below(12) ? [] : ['"bbox":[0,0,1,1]'])];
  return `{${space}${(below(3) ? parts : parts.reverse()).join(`,${space}`)}${space}}`;
}

function toFeature() {
  const decoy = `{"geometry":${toJson(shape())}}`;
  const odd = pick(decoy, JSON.stringify(decoy), '{"name":"Åland 😀"}', '"\\u0000"');
  const parts = ['"type":"Feature"', `"geometry":${toJson(shape())}`];
  parts.splice(below(3), 0, `"properties":${below(4) ? '{"a":1}' : odd}`);
  if (below(12) === 0) parts.push(`"geometry":${pick('null', '"\\u0000"', toJson(shape()))}`);
  return `{${parts}}`;
}

const toCollection = () =>
  `{"type":"FeatureCollection","features":[${times(below(4), toFeature)}]}`;

function toWkb({ name, size, depth, lists, members }) {
  const order = pick('LE', 'LE', 'BE');
  const pack = (kind, bytes, value) => {
    const buffer = Buffer.alloc(bytes);
    buffer[`write${kind}${order}`](value);
    return buffer;
  };
  const word = (value) => pack('UInt32', 4, value);
  const list = (items) => Buffer.concat([word(items.length), ...items]);
  const nest = (value, left) =>
    left > 0
      ? list(value.map((item) => nest(item, left - 1)))
      : Buffer.concat(value.map((text) => pack('Double', 8, below(60) ? Number(text) : NaN)));
  const code = members ? 7 : 1 + SHAPE_TYPES.findIndex((type) => type.name === name);
  const head = pick(
    [word(code + [0, pick(1000, 2000), 3000][size - 2])],
    [word(code + [0, 0x80000000, 0xc0000000][size - 2])],
    [word(code + [0x20000000, 0x60000000, 0xe0000000][size - 2]), word(4326)],
  );
  const parts = () =>
    lists.map((lists) => ({ name: name.slice(5), size, depth: depth - 1, lists }));
  const body = code > 3 ? list((members ?? parts()).map(toWkb)) : nest(lists, depth);
  return Buffer.concat([Buffer.of(order === 'LE' ? 1 : 0), ...head, body]);
}

const JUNK = [
  ...'0123456789.,-+eE ()[]{}":\\\t\n\v\0é\uFEFF',
  '',
  '',
  'NaN',
  'inf',
  'EMPTY',
  '1e999',
];

/** Half of all input is left whole. */
function damage(input) {
  for (let left = pick(0, 0, 1, 2); left > 0; left--) {
    const at = below(input.length + 1);
    const [head, tail] = [input.slice(0, at), input.slice(below(12) ? at + below(2) : Infinity)];
    input =
      typeof input === 'string'
        ? head + pick(...JUNK) + tail
        : Buffer.concat([head, Buffer.of(pick(0, 1, 2, 255, below(256))), tail]);
  }
  return input;
}

describe('the direct parsers', function () {
  this.timeout(0);
  beforeEach(() => void (random = randomLcg(Number(process.env.FUZZ_SEED ?? 7))));

  it('read numbers to the same bit as Number', () => {
    const out = new Float64Array(1);
    const known = ['-0', '-0.0', '9007199254740993', '0.1', '1e23', '5e-324', '4503599627370497.5'];
    for (let i = 0; i < 12 * RUNS; i++) {
      const text = known[i] ?? number();
      const end = scanDecimal(codesOf(text), 0, out, 0);
      if (end !== text.length || !Object.is(out[0], Number(text))) assert.fail(`${text}: ${out}`);
    }
  });

  const FORMS = {
    WKT: () => damage(pick('', '', 'SRID=4326;', '\uFEFF') + toWkt(shape())),
    WKB: () => damage(toWkb(shape())),
    'WKB in hex': () => damage(toWkb(shape()).toString('hex')[pick('toUpperCase', 'toString')]()),
    GeoJSON: () => damage(toJson(shape())),
    Features: () => damage(pick(toFeature, toCollection)()),
  };
  for (const [name, make] of Object.entries(FORMS)) {
    it(`give the paths and the errors of the plain ones: ${name}`, () => {
      let valid = 0;
      const runs = /hex|Features/.test(name) ? RUNS / 4 : RUNS;
      for (let i = 0; i < runs; i++) {
        const input = make();
        const expected = outcomeOf(input, readPlainly);
        assert.deepEqual({ input, ...outcomeOf(input) }, { input, ...expected });
        if (expected.xy) valid++;
      }
      assert.ok(valid > runs / 4 && valid < 0.9 * runs, `${valid} of ${runs} were valid`);
    });
  }

  it('keep all of a Feature that they take', () => {
    let taken = 0;
    for (let i = 0; i < RUNS / 4; i++) {
      const text = FORMS.Features();
      const value = scanFeatures(text);
      if (value === undefined) continue;
      assert.equal(JSON.stringify(value), JSON.stringify(JSON.parse(text)));
      taken++;
    }
    assert.ok(taken > RUNS / 100, `${taken} were taken`);
  });

  it('read geometries that are larger than their shared buffers', () => {
    const lists = times(6000, () => times(2, () => String(double())));
    const line = { name: 'LineString', size: 2, depth: 1, lists };
    const feature = `{"type":"Feature","geometry":${toJson(line)}}`;
    const collection = `{"type":"FeatureCollection","features":[${feature},${feature}]}`;
    for (const input of [toWkt(line), toWkb(line), toJson(line), collection]) {
      assert.deepEqual(outcomeOf(input), outcomeOf(input, readPlainly));
    }
    const text = `{"coordinates": [${lists.map((xy) => `[${xy}]`)}], "type": "LineString"}`;
    assert.equal(scanGeometry(text, new FlatGeometry()), true);
  });
});
