import assert from 'node:assert/strict';
import { EXACT, SHAPES, matchS2 } from '../conformance/sphere-checks.js';
import { MPPEncoder } from 'tfjs-geo-encodings';
import { readNpy, scratchFolder } from '../files.js';
import { command } from './command.js';

const GLOBE = ['--sphere', '--resolution', '2000000'];

describe('--sphere', () => {
  const at = scratchFolder();
  const encode = (input, ...flags) => command(['encode', input, '-o', at('out.npy'), ...flags]);

  it('covers the globe, with no warning about degrees', () => {
    const { status, stderr } = encode(
      at('a.geojson', '{"type":"Point","coordinates":[262,39]}'),
      ...GLOBE,
    );
    assert.equal(status, 0);
    assert.doesNotMatch(stderr, /warning|degrees|bounds/i);
    const expected = new MPPEncoder({ sphere: true, resolution: 2e6 }).encode('POINT(-98 39)');
    assert.deepEqual(readNpy(at('out.npy')), [[...expected.values()]]);
  });

  for (const backend of ['auto', 'wasm']) {
    it(`matches S2 from a stored config, on the backend ${backend}`, () => {
      const config = at('config.json', JSON.stringify(new MPPEncoder(EXACT)));
      encode(at('shapes.wkt', SHAPES.join('\n')), '--encoder', config, '--backend', backend);
      matchS2(readNpy(at('out.npy')).flat());
    });
  }

  it('names the flag that it cannot combine with', () => {
    const input = at('a.wkt', 'POINT(0 0)');
    assert.match(
      encode(input, ...GLOBE, '--lon-lat').stderr,
      /--lon-lat cannot be used with --sphere/,
    );
    assert.match(encode(input, ...GLOBE, '--around', input).stderr, /--around cannot be used with/);
    assert.match(
      encode(input, ...GLOBE, '--method', 'div').stderr,
      /--sphere cannot be used with DIV/,
    );
  });

  it('refuses projected data', () => {
    const { stderr } = encode(at('a.wkt', 'SRID=32635;POINT(10 10)'), ...GLOBE);
    assert.match(stderr, /is projected, but --sphere takes degrees/);
  });

  it('plots', () => {
    const { stdout, stderr } = command(['plot', 'LINESTRING(140 35, -122 37)', ...GLOBE]);
    assert.equal(stderr, '');
    assert.match(stdout.toString(), /on the sphere/);
  });
});
