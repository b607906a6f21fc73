import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import threads from 'node:worker_threads';
import { DIVEncoder, GeoMap, MPPEncoder } from 'tfjs-geo-encodings';

const GRID = { region: [0, 0, 100, 100], resolution: 2.5 };
const SHAPES = Array.from({ length: 900 }, (_, i) => {
  const [x, y] = [(i * 37) % 101, (i * 53) % 97];
  return [
    `POINT(${x} ${y})`,
    `LINESTRING(${x} ${y}, ${y} ${x}, 50 ${i % 90})`,
    null,
    `POLYGON((${x} ${y}, ${x + 21} ${y}, ${x} ${y + 33}, ${x} ${y}))`,
  ][i % 4];
});
const dirty = (length, Buffer = ArrayBuffer) => new Float32Array(new Buffer(4 * length)).fill(7);
const oneByOne = (encoder, list) => {
  const values = new Float32Array(list.length * encoder.size);
  list.forEach((each, i) => values.set(encoder.encode(each).values(), i * encoder.size));
  return values;
};

/** Repeats a task until a worker has been given a job. `onJob` sees each worker that gets one. */
async function withWorker(task, onJob = () => {}) {
  const { prototype } = threads.Worker;
  const { postMessage } = prototype;
  let jobs = 0;
  // The caller's thread would make up for a worker that failed, and hide it.
  const failures = [];
  const fail = (error) => failures.push(error);
  prototype.postMessage = function (message, transfer) {
    postMessage.call(this, message, transfer);
    if (!this.listeners('error').includes(fail)) this.on('error', fail);
    if (message.samples) onJob(this, ++jobs);
  };
  try {
    for (let tries = 0; jobs === 0; tries++) {
      assert(tries < 500, 'No worker was used');
      await task();
    }
  } finally {
    prototype.postMessage = postMessage;
  }
  assert.deepEqual(failures, []);
}

describe('encodeInto', () => {
  it('overwrites all that was there, and leaves the rest of a longer array', () => {
    const encoders = [
      new DIVEncoder(GRID),
      new MPPEncoder(GRID),
      new MPPEncoder({ ...GRID, floor: 0.3, scale: [1, 2] }),
    ];
    for (const encoder of encoders) {
      const expected = oneByOne(encoder, SHAPES.slice(0, 99));
      const out = dirty(expected.length + 6);
      const filled = encoder.encodeInto(SHAPES.slice(0, 99), out.subarray(1));
      assert.deepEqual(filled, expected);
      assert.equal(filled.buffer, out.buffer);
      assert.deepEqual([out[0], ...out.slice(-5)], [7, 7, 7, 7, 7, 7]);
    }
  });

  it('refuses an array that is short or of another type, before writing', () => {
    const encoder = new DIVEncoder(GRID);
    const out = dirty(3199);
    assert.throws(
      () => encoder.encodeInto([null, null], out),
      /need an array of 3200, got one of 3199/,
    );
    assert(out.every((value) => value === 7));
    for (const other of [new Float64Array(1600), [], undefined]) {
      assert.throws(() => encoder.encodeInto([null], other), /Expected a Float32Array/);
    }
  });
});

describe('encodeIntoAsync', function () {
  this.timeout(60_000);
  const plain = new MPPEncoder(GRID);
  const fill = (encoder, list, Buffer) =>
    encoder.encodeIntoAsync(list, dirty(list.length * encoder.size, Buffer), { threads: 2 });

  it('gives the same values from a worker, for several encoders at once', async () => {
    const referencePoints = SHAPES.map((_, i) => [(i * 7.3) % 100, (i * i) % 89]);
    const around = new GeoMap(SHAPES.slice(0, 40));
    const encoders = [
      plain,
      new MPPEncoder({ ...GRID, signed: true, floor: 0.1, scale: [3, 9] }),
      new MPPEncoder({ referencePoints, scale: 9 }),
      new MPPEncoder({ frame: 'local', extent: 40, resolution: 4, around }),
      new DIVEncoder(GRID),
    ];
    const expected = encoders.map((encoder) => oneByOne(encoder, SHAPES));
    for (const Buffer of [ArrayBuffer, SharedArrayBuffer]) {
      await withWorker(async () => {
        const results = await Promise.all(encoders.map((each) => fill(each, SHAPES, Buffer)));
        results.forEach((values, i) => assert.deepEqual(values, expected[i]));
      });
    }
  });

  it('names the first bad row, or gives it zeros', async () => {
    const list = SHAPES.with(700, 'POINT(1').with(800, 5);
    await assert.rejects(fill(plain, list), { name: 'GeometryError', row: 700 });
    const out = dirty(list.length * plain.size);
    await plain.encodeIntoAsync(list, out, { onInvalid: 'ignore' });
    assert.deepEqual(out, oneByOne(plain, SHAPES.with(700, null).with(800, null)));
  });

  it('refuses bad options', async () => {
    for (const options of [{ threads: 0 }, { threads: 1.5 }, { threads: 65 }, { thread: 2 }]) {
      await assert.rejects(plain.encodeIntoAsync([], dirty(0), options), { name: 'OptionError' });
    }
  });

  it('loses nothing when a worker dies', async () => {
    const expected = oneByOne(plain, SHAPES);
    await withWorker(
      async () => assert.deepEqual(await fill(plain, SHAPES), expected),
      (worker) => worker.terminate(),
    );
  });

  it('lets the process end, but not before it is done, with workers and without', () => {
    const script = `
      const { CoreMPP } = await import('./dist/encoders/core/mpp.js');
      const encoder = new CoreMPP(${JSON.stringify(GRID)});
      encoder.encode(null);
      if (process.argv[1]) delete process.getBuiltinModule;
      const list = Array(3000).fill('POINT(100 100)');
      const out = new Float32Array(3000 * encoder.size);
      for (let i = 0; i < 20; i++) await encoder.encodeIntoAsync(list, out.fill(0), { threads: 2 });
      const ended = performance.now();
      process.on('exit', () => console.log(out.filter((v) => v === 1).length, performance.now() - ended < 9000));`;
    for (const extra of [[], ['without']]) {
      const output = execFileSync(process.execPath, [
        '--input-type=module',
        '-e',
        script,
        ...extra,
      ]);
      assert.equal(String(output).trim(), '3000 true');
    }
  });
});
