// `npm run bench -- variants`: what `signed`, the frames and a second thread do to MPP's time.
import { randomLcg } from 'd3-random';
import { MPPEncoder } from 'tfjs-geo-encodings';
import type { Geometry, MPPOptions } from 'tfjs-geo-encodings';
import { printTable } from './measure.js';
import { heapOfDiscs, statesOfCounties } from './parts.js';
import { bestOfEach } from './timing.js';
import { WORKLOADS, availableWorkloads } from './workloads.js';

const names = availableWorkloads() as (keyof typeof WORKLOADS)[];
const shapes = Object.fromEntries(names.map((name) => [name, WORKLOADS[name].read()]));

/** The time with `options`, and the multiple of it with each change. */
async function compare(
  list: Geometry[],
  options: MPPOptions,
  changes: Record<string, Partial<MPPOptions>>,
): Promise<Record<string, number>> {
  const all = [{}, ...Object.values(changes)];
  const encoders = all.map((change) => new MPPEncoder({ ...options, ...change }));
  const out = new Float32Array(list.length * encoders[0].size);
  const tasks = encoders.map((encoder) => () => encoder.encodeInto(list, out));
  const [plain, ...times] = await bestOfEach(tasks, 3);
  const multiples = Object.keys(changes).map((name, i) => [name, times[i] / plain]);
  return { 'Plain, ms': plain, ...Object.fromEntries(multiples) };
}

const { counties, countries } = WORKLOADS;
const single = shapes.counties.filter(({ type }: { type: string }) => type === 'Polygon');
const parts: [string, Geometry[], MPPOptions][] = [
  ['Counties of one polygon', single, counties.options],
  ['Countries', shapes.countries, countries.options],
  ['States made of their counties', statesOfCounties(), counties.options],
  ['The same, each county grown by a fifth', statesOfCounties(1.2), counties.options],
  ['One heap of 1,000 discs', [heapOfDiscs(1000, randomLcg(0.5))], counties.options],
];
const signed = [];
for (const [name, list, options] of parts) {
  signed.push({
    Shapes: name,
    ...(await compare(list, options, { '`signed`': { signed: true } })),
  });
}
printTable('Signed values', signed);

const FRAMES: Record<string, Partial<MPPOptions>> = {
  '`local`': { frame: 'local' },
  '`shape`': { frame: 'shape' },
  '`local`, `align`': { frame: 'local', align: true },
  '`shape`, `align`': { frame: 'shape', align: true },
};
const frames = [];
for (const name of names) {
  frames.push({
    Workload: name,
    ...(await compare(shapes[name], WORKLOADS[name].options, FRAMES)),
  });
}
printTable('Frames', frames);

const [first] = names;
const many: Geometry[] = Array.from({ length: 10 }, () => structuredClone(shapes[first])).flat();
const encoder = new MPPEncoder(WORKLOADS[first].options);
const threads = [];
for (const Memory of [ArrayBuffer, SharedArrayBuffer]) {
  const out = new Float32Array(new Memory(4 * many.length * encoder.size));
  const tasks = [
    () => encoder.encodeInto(many, out),
    () => encoder.encodeIntoAsync(many, out, { threads: 2 }),
  ];
  const [one, two] = await bestOfEach(tasks, 4);
  threads.push({
    'Memory of `out`': `\`${Memory.name}\``,
    '`encodeInto`, ms': one,
    'Two threads, ms': two,
    'Times as fast': one / two,
  });
}
printTable(`Threads, on ten times the ${first} batch`, threads);
