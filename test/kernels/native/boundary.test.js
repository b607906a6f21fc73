// The addon's own checks, which the package's JavaScript should never trip.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { openAddon } from '../../../dist/kernels/native/addon.js';
import { binaryFile } from '../../../dist/kernels/native/node/binary.js';
import { check } from '../../arbitraries.js';
import { NATIVE } from './kernels.js';

const RUNS = 10 * Number(process.env.KERNEL_RUNS ?? 30);
const SIZE = 35;
const points = Float32Array.from({ length: 2 * SIZE }, (_, i) =>
  i % 2 ? Math.floor(i / 14) : (i / 2) % 7,
);
const TASK = {
  ...{ points, columns: 7, radius: 0, chords: true, signed: false },
  ...{ layers: 1, scales: 1, rates: Float64Array.of(1), floor: 0, reach: 87 },
};

function detached(array) {
  structuredClone(array.buffer, { transfer: [array.buffer] });
  return array;
}

for (const kernel of NATIVE) {
  describe(`the boundary of the ${kernel} kernel`, () => {
    const addon = openAddon(binaryFile());
    const load = (change) => addon.load(0, { ...TASK, lanes: addon.widths[kernel], ...change });
    const refuses = (call, good, changes) => {
      call(...Object.values(good));
      for (const change of changes) {
        assert.throws(
          () => call(...Object.values({ ...good, ...change })),
          RangeError,
          Object.keys(change).join(),
        );
      }
    };
    beforeEach(() => load());

    it('refuses a task whose sizes do not fit', () => {
      const changes = [
        ...[{ lanes: 3 }, { columns: 6 }, { columns: -7 }, { columns: 7.5 }, { layers: 0 }],
        ...[{ scales: 2 }, { layers: 2 ** 24, scales: 2 ** 24 }, { radius: 1 }, { reach: NaN }],
        ...[
          { points: points.subarray(1) },
          { points: detached(points.slice()) },
          { points: [0, 0] },
        ],
        ...[
          { points: points.map(() => NaN) },
          { rates: new Float64Array(SIZE - 1) },
          { chords: 1 },
        ],
      ];
      for (const change of changes)
        assert.throws(() => load(change), RangeError, Object.keys(change).join());
      assert.throws(() => addon.load(0), /Cannot convert undefined|Expected an object/);
    });

    it('refuses a row outside its samples, and an output that is too short', () => {
      const samples = Float32Array.of(0, 0, 1, 3, 4, 1);
      const good = {
        slot: 0,
        samples,
        start: 3,
        end: 6,
        out: new Float32Array(SIZE + 1),
        offset: 1,
        box: new Int32Array(4),
      };
      refuses(addon.encodeSamples, good, [
        ...[1, -1, addon.slots, '0'].map((slot) => ({ slot })),
        ...[-3, 4, 9, NaN].map((start) => ({ start })),
        ...[9, 2 ** 32 + 6, Infinity].map((end) => ({ end })),
        ...[2, -1, 0.5, 2 ** 32, 2 ** 64].map((offset) => ({ offset })),
        ...[7, 9, -1, NaN].map((code) => ({ samples: samples.with(5, code) })),
        ...[
          [0, 0, 8, 5],
          [0, -1, 7, 5],
          [3, 0, 2, 5],
          [0, 0, 7],
        ].map((box) => ({ box: Int32Array.from(box) })),
        { samples: samples.with(4, Infinity) },
        { samples: detached(samples.slice()) },
        { samples: Float64Array.from(samples) },
        { out: detached(new Float32Array(SIZE + 1)) },
        { out: new Float32Array(new SharedArrayBuffer(4 * SIZE + 4), 4) },
        { out: new Uint8Array(8 * SIZE) },
      ]);
    });

    it('refuses an output whose buffer has shrunk', () => {
      for (const length of [undefined, SIZE]) {
        const buffer = new ArrayBuffer(4 * SIZE, { maxByteLength: 4 * SIZE });
        const out = new Float32Array(buffer, 0, length);
        buffer.resize(8);
        assert.throws(() => addon.encodeSamples(0, new Float32Array(3), 0, 3, out, 0), RangeError);
      }
    });

    const PACKED = {
      ...{
        slot: 0,
        rowEnds: Int32Array.of(1, 2),
        pathEnds: Int32Array.of(1, 3),
        kinds: Uint8Array.of(0, 1),
      },
      ...{ xy: Float64Array.of(1, 1, 2, 2, 3, 4), first: 0, end: 2, x0: 0, y0: 0, longChord: 9 },
      ...{ out: new Float32Array(2 * SIZE), offset: 0 },
    };

    it('refuses offsets outside packed shapes', () =>
      refuses(addon.encodePacked, PACKED, [
        ...[[1, 3], [2, 1], [-1, 2], [1]].map((ends) => ({ rowEnds: Int32Array.from(ends) })),
        ...[[1, 4], [3, 1], [-1, 3], [1, 1], [1]].map((ends) => ({
          pathEnds: Int32Array.from(ends),
        })),
        ...[[0, 4], [0]].map((kinds) => ({ kinds: Uint8Array.from(kinds) })),
        ...[PACKED.xy.subarray(1), detached(PACKED.xy.slice())].map((xy) => ({ xy })),
        ...[{ first: 3 }, { first: -1 }, { end: 3 }, { offset: 1 }],
      ]));

    it('stops at a packed row with a long chord, or a coordinate that is no number', () => {
      for (const x of [3, 12, NaN, 1e300]) {
        const next = addon.encodePacked(...Object.values({ ...PACKED, xy: PACKED.xy.with(4, x) }));
        assert.equal(next, x === 3 ? 2 : 1);
      }
    });

    it('writes only its own row, whatever the codes and coordinates', () => {
      const number = fc.oneof(
        fc.float({ min: -9, max: 9, noNaN: true }),
        fc.constantFrom(0, 1, 2.5, 9e17, -9e17),
      );
      const sample = fc.tuple(number, number, fc.constantFrom(0, 1, 2, 3, 3, 4, 5, 6, 6, 6));
      const tasks = fc.constantFrom(
        ...[
          {},
          { columns: 0 },
          { signed: true },
          { chords: false },
          { columns: 5 },
          { reach: 0.5, floor: 0.6 },
        ],
        { radius: 1, points: new Float32Array(3 * SIZE).map((_, i) => Math.sin(i * i)) },
      );
      return check(
        RUNS,
        tasks,
        fc.array(sample, { maxLength: 150, size: 'max' }),
        (change, samples) => {
          load(change);
          const out = new Float32Array(SIZE + 64).fill(7);
          addon.encodeSamples(0, Float32Array.from(samples.flat()), 0, 3 * samples.length, out, 32);
          out.forEach((value, i) => assert.equal(value === 7, i < 32 || i >= 32 + SIZE));
        },
      );
    });
  });
}
