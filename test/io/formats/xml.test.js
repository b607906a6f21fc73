import assert from 'node:assert/strict';
import fs from 'node:fs';
import fc from 'fast-check';
import { scanXml } from '../../../dist/io/formats/xml/scanner.js';
import {
  EXPECTED,
  GPX,
  assertMatrix,
  encodeTo,
  featuresOf,
  sample,
  scratchFolder,
  zipOf,
} from '../../files.js';

const kml = (body) =>
  `<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">${body}</kml>`;
const placemark = (body) => `<Placemark>${body}</Placemark>`;
const shape = (type, text) => `<${type}><coordinates>${text}</coordinates></${type}>`;
const POINT = shape('Point', '1,2');

describe('KML', () => {
  const at = scratchFolder();
  const read = (body, options) => featuresOf(at('a.kml', kml(body)), options);

  it("gives Shapely's values and the attributes that GDAL wrote, as KMZ too", async () => {
    const kmz = await zipOf({
      'doc.kml': fs.readFileSync(sample('degrees.kml')),
      'files/a.png': '',
    });
    for (const file of [sample('degrees.kml'), at('a.kmz', kmz)]) {
      const grid = { region: [0, 0, 10, 10], resolution: 2.5 };
      assertMatrix((await encodeTo(at('out.npy'), file, {}, grid)).matrix, EXPECTED.values);
      const rows = (await featuresOf(file)).map(({ properties }) => [
        properties.name ?? null,
        properties.share,
      ]);
      assert.deepEqual(
        rows,
        EXPECTED.names.map((name, i) => [name, EXPECTED.shares[i]]),
      );
    }
  });

  it('reads prefixes, loose spacing, tracks, and holes that come first', async () => {
    const ring = (side, text) =>
      `<${side}BoundaryIs>${shape('LinearRing', text)}</${side}BoundaryIs>`;
    const features = await read(
      `<k:Placemark id="a"><k:Point><k:coordinates> 1 , 2,0\n</k:coordinates></k:Point></k:Placemark>` +
        placemark(
          '<gx:Track><gx:coord>1 2 0</gx:coord><gx:coord/><gx:coord>3 4 0</gx:coord></gx:Track>',
        ) +
        placemark(
          `<Polygon>${ring('inner', '2,1 3,1 3,2 2,1')}${ring('outer', '0,0 9,0 9,9 0,0')}</Polygon>`,
        ) +
        '<Placemark/>',
    );
    assert.deepEqual(
      features.map(({ geometry }) => String(geometry?.coordinates)),
      ['1,2', '1,2,3,4', '0,0,9,0,9,9,0,0,2,1,3,1,3,2,2,1', 'undefined'],
    );
    assert.equal(features[0].id, 'a');
  });

  it('takes a folder as a layer', async () => {
    const folder = (name, body) => `<Folder><name>${name}</name>${body}</Folder>`;
    const body =
      folder('a', placemark(POINT) + folder('b', placemark(POINT))) + folder('c', placemark(POINT));
    const foldersOf = async (options) =>
      (await read(body, options)).map(({ properties }) => properties.folder);
    assert.deepEqual(
      [await foldersOf(), await foldersOf({ layer: 'a' })],
      [
        ['a', 'b', 'c'],
        ['a', 'b'],
      ],
    );
    await assert.rejects(
      foldersOf({ layer: 'd' }),
      /no layer "d". Choose with --layer from "a", "b", "c"/,
    );
  });

  it('names a bad position, and keeps its row', async () => {
    for (const text of ['1,2 3,x 5,6', '1,2 3 5,6', '1,5,2,5 3,5,4,5']) {
      const body = `${placemark(POINT)}\r\n${placemark(shape('LineString', text))}`;
      await assert.rejects(read(body), /a.kml, line 3: expected a longitude/);
      assert.equal((await read(body, { onInvalid: 'ignore' })).length, 2);
    }
  });

  it('tells an empty file from one that is cut short', async () => {
    await assert.rejects(featuresOf(at('a.kml', '')), /holds no XML element/);
    await assert.rejects(featuresOf(at('a.kml', '<kml')), /cut short/);
  });

  it('resolves no entity, and follows no link', async () => {
    const entity = `<!DOCTYPE kml [<!ENTITY e SYSTEM "${at('other.txt', 'text')}">]>`;
    await assert.rejects(
      featuresOf(at('a.kml', `${entity}<kml>${placemark('<name>&e;</name>')}</kml>`)),
      /declares entities/,
    );
    const link = `<NetworkLink><Link><href>${sample('degrees.kml')}</href></Link></NetworkLink>`;
    const { rows, warnings } = await encodeTo(
      at('out.npy'),
      at('a.kml', kml(link + placemark(POINT))),
    );
    assert.equal(rows, 1);
    assert.match(warnings.join(), /NetworkLink/);
  });

  it('decodes text as the file declares', async () => {
    const text = `<?xml version="1.0" encoding="ISO-8859-1"?><kml>${placemark('<name>Töölö &amp; R&D &#229;</name>')}</kml>`;
    assert.equal(
      (await featuresOf(at('a.xml', Buffer.from(text, 'latin1'))))[0].properties.name,
      'Töölö & R&D å',
    );
  });

  it('is cut into the same elements wherever the chunks end', async () => {
    const text = kml(
      `\r\n<!-- <P> --><a b="x>y"><P><![CDATA[</P>]]></P>\r\n<P c='/>'/></a>\n<P>z</P>`,
    );
    const property = fc.asyncProperty(fc.integer({ min: 1, max: 30 }), async (size) => {
      const found = [];
      const chunks = text.match(new RegExp(`[^]{1,${size}}`, 'g'));
      for await (const { line, element, parents } of scanXml('a', chunks, (name) => name === 'P'))
        found.push([line, element.textContent, parents.length]);
      assert.deepEqual(found, [
        [3, '</P>', 2],
        [4, '', 2],
        [5, 'z', 1],
      ]);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

describe('GPX', () => {
  const at = scratchFolder();
  it('gives waypoints, routes and tracks in order, or one of those layers', async () => {
    const features = await featuresOf(at('a.gpx', GPX));
    assert.deepEqual(
      features.map(({ geometry }) => JSON.stringify(geometry.coordinates)),
      ['[2,1]', '[[2,1],[4,3]]', '[[[2,1],[4,3]],[[6,5],[6,5]]]', '[]'],
    );
    assert.deepEqual(features[0].properties, { layer: 'waypoints', ele: 12.5, name: 'Well' });
    assert.equal((await featuresOf(at('a.gpx'), { layer: 'tracks' })).length, 2);
  });

  it('names a point without a position', () =>
    assert.rejects(
      featuresOf(at('a.gpx', GPX.replace('lat="5"', 'lat=""'))),
      /line 4: expected numbers for lon and lat/,
    ));
});
