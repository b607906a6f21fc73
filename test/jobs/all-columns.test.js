import assert from 'node:assert/strict';
import fs from 'node:fs';
import { parquetReadObjects } from 'hyparquet';
import { writeEncodings } from 'tfjs-geo-encodings/node';
import { command } from '../cli/command.js';
import { encodeTo, featuresOf, scratchFolder } from '../files.js';

const ONE = { referencePoints: [[0.5, 0.5]], scale: 1 };
const geometry = { type: 'Point', coordinates: [0.5, 0.5] };
const keep = ['*'];

describe("encoding with keep '*'", () => {
  const at = scratchFolder();
  const linesOf = (name) => fs.readFileSync(at(name), 'utf8').trim().split('\n');

  it('finds a column in the last row of a pipe, and renames one that the output has', () => {
    const rows = Array.from({ length: 3000 }, () => ({ geometry, name: 'a' }));
    rows.push({ geometry, NAME: 'b', e0: 'c' });
    const { stdout, stderr } = command(
      'encode - -o - --to csv --region 0,0,1,1 --resolution 1 --method div --workers 2 --keep *'.split(
        ' ',
      ),
      rows.map((row) => JSON.stringify(row)).join('\n'),
    );
    const lines = stdout.toString().trim().split('\n');
    assert.deepEqual([lines[0], lines[1], lines[3001]], ['name,NAME,e0_2,e0', 'a,,,1', ',b,c,1']);
    assert.match(stderr, /Column "e0" is kept as "e0_2"/);
  });

  it('joins the columns of several files, with their types', async () => {
    const files = [
      at('a.csv', 'wkt,code\nPOINT(0.5 0.5),007\n'),
      at(
        'b.ndjson',
        '{"type":"Feature","id":4,"properties":{"id":"x","encoding":2.0},"geometry":null}',
      ),
    ];
    await encodeTo(at('out.npy'), files, { keep }, ONE);
    assert.deepEqual(linesOf('out.npy.kept.csv'), [
      'wkt,code,feature_id,id,encoding',
      'POINT(0.5 0.5),007,,,',
      ',,4,x,2',
    ]);
    await encodeTo(at('out.parquet'), files, { keep }, ONE);
    const file = new Uint8Array(fs.readFileSync(at('out.parquet'))).buffer;
    const [, row] = await parquetReadObjects({ file });
    assert.deepEqual([row.feature_id, row.encoding_2], [4n, 2]);
  });

  it("takes a program's stream, which can be read only once", async () => {
    async function* stream() {
      yield { geometry: { toGeoJSON: () => geometry }, a: 1 };
      yield { type: 'Feature', id: 'f', geometry, properties: { b: 2 } };
    }
    await writeEncodings(stream(), at('out.csv'), ONE, { keep });
    assert.deepEqual(linesOf('out.csv'), ['a,id,b,e0', '1,,,1', ',f,2,1']);
  });

  it('means the same to readFeatures', async () => {
    const [{ properties }] = await featuresOf(at('a.csv', 'wkt,a\nPOINT(0 0),1\n'), { keep });
    assert.deepEqual(properties, { a: '1' });
  });
});
