import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { MPPEncoder, divLayer, mppLayer } from 'tfjs-geo-encodings';

function warningsOf(task) {
  const warn = mock.method(console, 'warn', () => {});
  try {
    task();
  } finally {
    warn.mock.restore();
  }
  return warn.mock.calls.map((call) => call.arguments[0]);
}

describe('degrees without lonLat', () => {
  it('get one warning for a grid of one value, however often it is made', () => {
    const options = { region: [24.93, 60.16, 24.96, 60.18], resolution: 100 };
    const warnings = warningsOf(() => [new MPPEncoder(options), mppLayer(options).toEncoder()]);
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /single point.*looks like degrees.*lonLat/);
  });

  it('get one for shapes that are specks in a local window', () => {
    const layer = divLayer({ frame: 'local', extent: 77, resolution: 7 });
    const shapes = ['POINT(24.9 60.1)', ...Array(3).fill('LINESTRING(24.9 60.1, 24.9004 60.1)')];
    const warnings = warningsOf(() => layer.densify(shapes).dispose());
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /speck.*lonLat/);
  });

  it('get none where the grid suits them', () => {
    const warnings = warningsOf(() => {
      new MPPEncoder({ region: [-180, -90, 180, 90], resolution: 5 });
      new MPPEncoder({ region: [24.93, 60.16, 24.96, 60.18], resolution: 100, lonLat: true });
      new MPPEncoder({ referencePoints: [[1, 2]], scale: 100 });
      new MPPEncoder({ frame: 'local', extent: 60, resolution: 6 }).encode('LINESTRING(0 0, 9 9)');
    });
    assert.deepEqual(warnings, []);
  });
});
