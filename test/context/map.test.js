import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { GeoMap, LIMITS, MPPEncoder } from 'tfjs-geo-encodings';
import { RowReader } from '../../dist/geometry/rows.js';
import { contactsIn } from '../../dist/context/contacts.js';
import { close } from '../conformance/assertions.js';
import { GROUPS, TOWN } from './town.js';

const WINDOW = { extent: 40, resolution: 10 };
const map = new GeoMap(TOWN, { by: 'Land_Use' });

describe('GeoMap', () => {
  it('groups by a property in sorted order, or by type, and counts what has no value', () => {
    assert.deepEqual([map.groups, map.size], [GROUPS, TOWN.length]);
    assert.deepEqual(new GeoMap(TOWN).groups, ['line', 'point', 'polygon']);
    const some = new GeoMap([...TOWN, { geometry: 'POINT(0 0)' }], { by: 'Land_Use' });
    assert.deepEqual([some.size, some.ungrouped], [TOWN.length, 1]);
  });

  it('is the same from a stream, and after a trip to another thread', async () => {
    const encode = (around) => new MPPEncoder({ ...WINDOW, around }).encodeBatchSparse(TOWN);
    async function* stream() {
      yield* TOWN;
    }
    assert.deepEqual(encode(await GeoMap.from(stream(), { by: 'Land_Use' })), encode(map));
    assert.deepEqual(encode(GeoMap.fromShared(structuredClone(map.share()))), encode(map));
  });

  it('is named in a config, which then asks for it', () => {
    const encoder = new MPPEncoder({ ...WINDOW, around: map });
    const again = MPPEncoder.fromJSON(JSON.stringify(encoder));
    assert.deepEqual([again.groups, again.toJSON().formatVersion], [GROUPS, 2]);
    assert.throws(() => again.encode(TOWN[0]), /needs a map of its surroundings/);
    assert.deepEqual(again.useMap(map).encode(TOWN[4]), encoder.encode(TOWN[4]));
  });

  const encoder = () => new MPPEncoder({ ...WINDOW, around: map });
  const many = Array.from({ length: LIMITS.groups + 1 }, (_, id) => ({ id, geometry: TOWN[4] }));
  const unseen = [{ geometry: 'POINT(0 0)', Land_Use: 'pond' }];
  for (const [make, message] of [
    [() => new GeoMap(TOWN, { by: 'use' }), /No feature .* "use"\. The first has "Land_Use"/],
    [() => new GeoMap(many, { by: 'id' }), /can have 128 groups, and "id" has more/],
    [() => new GeoMap(['POINT(0 0)', 'POINT(']), /In the map: Row 1/],
    [() => new GeoMap(['POINT(385000 6672000)'], { lonLat: true }), /In the map: .* beyond 90/],
    [() => new GeoMap([{ geometry: null, k: [] }], { by: 'k' }), /Row 0: "k" must be text/],
    [() => encoder().useMap(new GeoMap(unseen, { by: 'Land_Use' })), /no channel for: "pond"/],
    [() => encoder().useMap(new GeoMap(TOWN)), /grouped by type of geometry, but .* "Land_Use"/],
    [() => encoder().useMap(new GeoMap([], { lonLat: true })), /map is in degrees .* planar/],
    [() => new MPPEncoder({ ...WINDOW, around: TOWN }), /around must be a GeoMap/],
    [() => new MPPEncoder({ ...WINDOW, around: map, frame: 'shape' }), /"local" with surr/],
    [() => new MPPEncoder({ ...WINDOW, frame: 'local' }).useMap(map), /has no surroundings/],
  ]) {
    it(`says ${message}`, () => assert.throws(make, message));
  }

  it('warns of shapes that are nowhere near it', () => {
    const warn = mock.method(console, 'warn', () => {});
    encoder().encode('POINT(385000 6672000)');
    warn.mock.restore();
    assert.match(warn.mock.calls[0].arguments[0], /far from the map .* same coordinate system/);
  });

  it('gives the distance to each group, and how many members are touched', () => {
    const contacts = (shape) => contactsIn(map)(new RowReader([], 'raise').read(shape, 0));
    const crossing = contacts('LINESTRING(-40 3, 0 3)');
    close(crossing.distances, [42 / Math.sqrt(37), 0, 1, 11], 1e-9);
    assert.deepEqual([...crossing.touches], [0, 2, 0, 0]);
    assert.deepEqual([...contacts('POINT(0 -100)').touches], [0, 0, 0, 1]);
    close([contacts('POINT(10 -29)').distances[3]], [1], 1e-9);
    close([contacts(TOWN[4]).distances[2]], [Math.hypot(9, 8)], 1e-9);
  });
});
