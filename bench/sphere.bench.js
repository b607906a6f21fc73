// `npm run bench -- sphere`: MPP on the sphere against S2, and with points at several scales.
import { MPPEncoder, activeKernel } from 'tfjs-geo-encodings';
import { bestOfEach } from './timing.js';
import { measureWithS2, readCountries } from './world.js';

const TARGET = 20;

/** The least CPU time in ms. The output is made anew each time, as S2's is. */
async function time(encoder, geometries) {
  const encode = () =>
    encoder.encodeInto(geometries, new Float32Array(geometries.length * encoder.size));
  return (await bestOfEach([encode]))[0];
}

/** Lattices from coarse to fine, each with a scale of 1.5 times its spacing. */
function levels(resolutions) {
  const lattices = resolutions.map((resolution) => new MPPEncoder({ sphere: true, resolution }));
  return new MPPEncoder({
    sphere: true,
    referencePoints: lattices.flatMap((each) => each.referencePoints),
    scale: 1.5,
    scaleFactors: lattices.flatMap((each, i) => each.referencePoints.map(() => resolutions[i])),
    floor: 0.03,
  });
}

console.log(`The kernel is ${activeKernel()}. GEO_ENCODINGS_KERNEL chooses another.`);
const geometriesOf = (detail) => readCountries(detail).map(({ geometry }) => geometry);
const lattice = new MPPEncoder({ sphere: true, resolution: 600_000 });
const all = geometriesOf('110m');
const { distances, seconds } = measureWithS2(all, lattice.referencePoints, 3);
const countries = all.filter((_, i) => distances[i]);
const ours = await time(lattice, countries);
const ratio = (1000 * seconds) / ours;
console.log(
  `countries-110m, ${countries.length} shapes by ${lattice.size} points: ` +
    `spherely ${(1000 * seconds).toFixed(0)} ms, encodeInto ${ours.toFixed(1)} ms, ${ratio.toFixed(0)} times as fast`,
);
console.log(
  `countries-10m: encodeInto ${(await time(lattice, geometriesOf('10m'))).toFixed(0)} ms`,
);

const place = (i) => [((137.508 * i) % 360) - 180, ((61.803 * i) % 140) - 70];
const track = (i) =>
  Array.from({ length: 1000 }, (_, k) => [
    place(i)[0] + 0.05 * k,
    place(i)[1] + 5 * Math.sin(k / 90),
  ]);
const rows = (count, type, coordinatesOf) =>
  Array.from({ length: count }, (_, i) => ({ type, coordinates: coordinatesOf(i) }));
const SHAPES = {
  'a point': rows(1000, 'Point', place),
  'an arc between two far places': rows(300, 'LineString', (i) => [place(i), place(i + 1)]),
  'a line of 1,000 vertices': rows(50, 'LineString', track),
};
const SPACINGS = [5650e3, 2825e3, 1412e3, 706e3, 353e3];
for (const encoder of [levels(SPACINGS.slice(0, 4)), levels(SPACINGS)]) {
  for (const [name, shapes] of Object.entries(SHAPES)) {
    const out = new Float32Array(shapes.length * encoder.size);
    const [ms] = await bestOfEach([() => encoder.encodeInto(shapes, out)], 0.7);
    console.log(
      `${name}, ${encoder.size} points in levels: ${((1000 * ms) / shapes.length).toFixed(1)} µs`,
    );
  }
}
if (ratio < TARGET) throw new Error(`Expected at least ${TARGET} times spherely's speed`);
