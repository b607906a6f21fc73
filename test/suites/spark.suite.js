// `npm run suite -- spark`: the example job on PySpark in local mode. It needs Java.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import wkx from 'wkx';
import { WORKLOADS, dataFolder, readCityWkt } from '../../bench/workloads.js';
import { BIN } from '../cli/command.js';
import { assertMatrix, encodeTo, scratchFolder } from '../files.js';
import { python, pythonWith } from '../oracle/python.js';
import { root } from './app.js';

const WRITE = `
import json, sys, pyarrow as pa, pyarrow.parquet as pq
texts, kinds = json.load(sys.stdin)
shapes = [text and bytes.fromhex(text) for text in texts]
table = pa.table({"n": range(len(shapes)), "kind": kinds, "geometry": pa.array(shapes, pa.binary())})
for start in range(0, len(shapes), 2000):
    pq.write_table(table.slice(start, 2000), f"{sys.argv[1]}/{start:06}.parquet")`;
const READ = `
import json, sys, pyarrow.parquet as pq
print(json.dumps(pq.read_table(sys.argv[1]).sort_by("n").to_pydict()))`;

describe('the Spark job', () => {
  const at = scratchFolder();
  const { features } = JSON.parse(fs.readFileSync(path.join(dataFolder, 'helsinki.geojson')));
  const kinds = [...features.map(({ properties }) => properties.kind), 'tree', 'tree'];
  const asRows = (list) => [...list.map((shape) => shape.toWkb().toString('hex')), null, '0101'];
  const planar = asRows(readCityWkt().map((text) => wkx.Geometry.parse(text)));

  /** With `cell`, the shapes are their own map. */
  async function submit(onInvalid, shapes = planar, grid = WORKLOADS.city.options, cell = null) {
    fs.mkdirSync(at('in'));
    python(['-c', WRITE, at('in')], [shapes, kinds], 'spark');
    const inputs = fs.readdirSync(at('in')).map((name) => at(`in/${name}`));
    const { matrix } = await encodeTo(
      at('single.npy'),
      inputs,
      { onInvalid: 'ignore', around: cell && { files: inputs, by: 'kind' } },
      grid,
    );
    const bin = path.dirname(pythonWith('spark'));
    const settings = [
      'spark.ui.enabled=false',
      'spark.driver.host=127.0.0.1',
      'spark.sql.shuffle.partitions=4',
      'spark.sql.files.minPartitionNum=4',
    ];
    const job = spawnSync(
      path.join(bin, 'spark-submit'),
      [
        ...['--master', 'local[2]', ...settings.flatMap((setting) => ['--conf', setting])],
        ...[path.join(root, 'examples/spark/encode.py'), at('in'), at('out')],
        ...[
          '--encoder',
          at('single.npy.encoder.json'),
          '--command',
          BIN,
          '--on-invalid',
          onInvalid,
          '--batch-rows',
          '1500',
        ],
        ...(cell ? ['--around', at('in'), '--cell', String(cell)] : []),
      ],
      {
        cwd: at(),
        encoding: 'utf8',
        maxBuffer: 2 ** 28,
        env: { ...process.env, PATH: `${bin}:${process.env.PATH}`, SPARK_LOCAL_IP: '127.0.0.1' },
      },
    );
    return { matrix, status: job.status, log: job.stdout + job.stderr };
  }

  it("gives a single run's rows, from several partitions", async () => {
    const { matrix, status, log } = await submit('ignore');
    assert.equal(status, 0, log);
    assert(fs.readdirSync(at('out')).filter((name) => name.endsWith('.parquet')).length > 1);
    const { n, encoding } = JSON.parse(python(['-c', READ, at('out')], null, 'spark'));
    assert.deepEqual(n, [...planar.keys()]);
    assertMatrix(encoding, matrix, 0);
  });

  it("gives a single run's surroundings, from cells with a margin", async () => {
    // Helsinki is moved onto the antimeridian.
    const moved = features.map(({ geometry }) => {
      const move = (x) => ((x + 155.056 + 180) % 360) - 180;
      const visit = (list) => (Array.isArray(list[0]) ? list.map(visit) : [move(list[0]), list[1]]);
      return wkx.Geometry.parseGeoJSON({ ...geometry, coordinates: visit(geometry.coordinates) });
    });
    const grid = { lonLat: true, extent: 40, resolution: 20, scale: 12 };
    const { matrix, status, log } = await submit('ignore', asRows(moved), grid, 1100);
    assert.equal(status, 0, log);
    const { n, encoding } = JSON.parse(python(['-c', READ, at('out')], null, 'spark'));
    assert.deepEqual(n, [...planar.keys()]);
    assertMatrix(encoding, matrix, 1e-6);
  });

  it("fails with the command's message on a bad row", async () => {
    const { status, log } = await submit('raise');
    assert.notEqual(status, 0);
    assert.match(log, /geo-encodings: standard input, line \d+: at byte 1, the data is cut short/);
    assert(!fs.existsSync(at('out/_SUCCESS')));
  });
});
