import fs from 'node:fs';
import { GeoMap } from 'tfjs-geo-encodings';
import { RowReader } from '../../dist/geometry/rows.js';
import { contactsIn } from '../../dist/context/contacts.js';
import { close } from '../conformance/assertions.js';

const { map, cases } = JSON.parse(
  fs.readFileSync(new URL('../vectors/contents.json', import.meta.url)),
);
const contactsOf = (around, shape) => contactsIn(around)(new RowReader([], 'raise').read(shape, 0));

describe('what a feature holds of each group', () => {
  const members = Object.entries(map).flatMap(([group, shapes]) =>
    shapes.map((geometry) => ({ geometry, group })),
  );
  const around = new GeoMap(members, { by: 'group' });

  cases.forEach(({ shape, lengths, covers }, i) => {
    it(`is Shapely's, for shape ${i}`, () => {
      const found = contactsOf(around, shape);
      close(found.lengths, lengths, 1e-6, 'lengths');
      close(found.covers, covers, 0.02, 'covers');
    });
  });

  it('is in metres with lonLat, across the antimeridian too', () => {
    const shapes = [
      'LINESTRING(179.9 0, -179.9 0)',
      'POLYGON((180 -0.1, -179.9 -0.1, -179.9 0.1, 180 0.1))',
    ];
    const tile = 'POLYGON((179.997 -0.001, -179.999 -0.001, -179.999 0.001, 179.997 0.001))';
    const { lengths, covers } = contactsOf(new GeoMap(shapes, { lonLat: true }), tile);
    // On the equator of WGS 84, a degree is 111,319.5 m of longitude and 110,574.3 m of latitude.
    close(lengths, [0.004 * 111_319.5, 0, 0.002 * 110_574.3], 0.01);
    close(covers, [0, 0, 0.25], 1e-4);
  });
});
