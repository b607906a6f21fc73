import assert from 'node:assert/strict';
import fc from 'fast-check';
import { SampleCode, densify, mppLayer } from 'tfjs-geo-encodings';
import { check, geometries } from '../arbitraries.js';

const region = [1000, 2000, 1100, 2100];

function rows(tensor) {
  const array = tensor.arraySync();
  tensor.dispose();
  return array;
}

describe('densify', () => {
  it('writes the documented format', () => {
    const list = [
      'POLYGON((1000 2000, 1009 2000, 1009 2009), (1006 2001, 1008 2001, 1008 2003, 1006 2001))',
      'GEOMETRYCOLLECTION(POINT(1001 2002), LINESTRING(1003 2004, 1005 2006))',
    ];
    const [polygon, collection] = rows(densify(list, { region: [1000, 2000, 2000, 3000] }));
    assert.equal(polygon.join(' '), '0,0,4 9,0,6 9,9,6 0,0,6 6,1,5 8,1,6 8,3,6 6,1,6');
    assert.equal(collection.join(' '), '1,2,1 3,4,2 5,6,3 0,0,0 0,0,0 0,0,0 0,0,0 0,0,0');
  });

  it('keeps every vertex, and leaves no gap above the spacing', () =>
    check(60, geometries, fc.constantFrom(1.3, 9, 50), async (list, spacing) => {
      rows(densify(list, { region: [0, 0, 100, 100], spacing })).forEach((samples, row) => {
        samples.forEach(([x, y, code], i) => {
          if (code !== SampleCode.LINE_NEXT && code !== SampleCode.RING_NEXT) return;
          assert(Math.hypot(x - samples[i - 1][0], y - samples[i - 1][1]) <= spacing + 1e-4);
        });
        const kept = new Set(samples.map(([x, y]) => `${x},${y}`));
        for (const vertex of JSON.stringify(list[row]).match(/-?[\d.]+,-?[\d.]+/g) ?? []) {
          assert(kept.has(vertex.split(',').map(Math.fround).join()), vertex);
        }
      });
    }));

  it('needs few samples for an edge from far away', () => {
    const [samples] = rows(densify(['LINESTRING(-1e9 -1e9, 1e9 1e9)'], { region }));
    assert(samples.length < 100, `${samples.length} samples`);
  });

  it('fixes n with maxSamples, and never cuts a shape', () => {
    const list = ['POINT(1 2)', 'MULTIPOINT(1 1, 2 2, 3 3)'];
    assert.equal(rows(densify(list, { region, maxSamples: 3 }))[0].length, 3);
    assert.throws(() => densify(list, { region, maxSamples: 2, onInvalid: 'ignore' }), {
      code: 'TOO_MANY_SAMPLES',
      message: 'Row 1 needs 3 samples, but maxSamples is 2',
    });
  });

  it('refuses what memory cannot hold', () => {
    const line = 'LINESTRING(0 0, 100 0)';
    assert.throws(() => densify([null, line], { region, spacing: 1e-9 }), {
      code: 'TOO_MANY_SAMPLES',
      message: /^Row 1 needs at least 10000000000\d samples.*spacing larger than 1e-9/,
    });
    assert.throws(() => densify([line], { region, maxSamples: 1e9 }), { code: 'BATCH_TOO_LARGE' });
    const padded = [line, ...new Array(9999).fill(null)];
    assert.throws(() => densify(padded, { region, spacing: 0.01 }), /smaller batches/);
    assert.throws(() => densify([line], { region, spacing: 0 }), { code: 'INVALID_OPTION' });
  });

  it('pads sets, and names the shape that is wrong', () => {
    const layer = mppLayer({ region: [0, 0, 100, 100], resolution: 20 });
    const sets = [['POINT(1 2)'], null, ['POINT(3 4)', 'POINT(5 6)']];
    const padded = rows(layer.densifySets(sets)).map((set) => set.join(' '));
    assert.deepEqual(padded, ['1,2,1 0,0,0', '0,0,0 0,0,0', '3,4,1 5,6,1']);
    assert.throws(() => layer.densifySets(sets, { maxShapes: 1 }), /Row 2 has 2 shapes/);
    assert.throws(() => layer.densifySets([[], [null, 'x']]), {
      row: 1,
      member: 1,
      message: /^Row 1, shape 1/,
    });
    assert.throws(() => layer.densifySets(['POINT(1 2)']), /^OptionError: Row 0: Expected a list/);
  });
});
