// Made-up building footprints: letters, with the irregularities of buildings as they are mapped.
import { randomLcg } from 'd3-random';
import { isValid, ready } from 'tfjs-geo-encodings/geometry';
import { bar, LETTERS, type Point, type Random, type Ring, spread } from './letters.js';
import { between } from './placement.js';

await ready();

export interface Footprint {
  type: 'Feature';
  properties: { label: string };
  geometry: { type: 'Polygon'; coordinates: Ring[] };
}

const distance = (a: Point, b: Point): number => Math.hypot(b[0] - a[0], b[1] - a[1]);
const towards = (a: Point, b: Point, share: number): Point => [
  a[0] + share * (b[0] - a[0]),
  a[1] + share * (b[1] - a[1]),
];

/** Area over half the perimeter: about the width of a wing. Details are small beside it. */
function thicknessOf(ring: Ring): number {
  let [area, length] = [0, 0];
  ring.forEach((a, i) => {
    const b = ring[(i + 1) % ring.length];
    area += a[0] * b[1] - a[1] * b[0];
    length += distance(a, b);
  });
  return area / length;
}

/** Gives some walls a bay or a notch. */
function addBays(ring: Ring, depth: number, random: Random): Ring {
  const chance = 0.5 * random();
  return ring.flatMap((a, i) => {
    if (random() > chance) return [a];
    const b = ring[(i + 1) % ring.length];
    const width = between(0.1, 0.5, random);
    const from = between(0.01, 0.99 - width, random);
    const out = Math.max(-0.3, Math.min(0.3, between(-depth, depth, random) / distance(a, b)));
    const push = ([x, y]: Point): Point => [x + out * (b[1] - a[1]), y - out * (b[0] - a[0])];
    const [start, end] = [towards(a, b, from), towards(a, b, from + width)];
    return [a, start, push(start), push(end), end];
  });
}

/** Rounds, cuts or notches each corner, by some chance. */
function shapeCorners(
  ring: Ring,
  reach: number,
  chance: number,
  isRound: boolean,
  random: Random,
): Ring {
  return ring.flatMap((corner, i): Ring => {
    if (random() > chance) return [corner];
    const [start, end] = [
      ring[(i + ring.length - 1) % ring.length],
      ring[(i + 1) % ring.length],
    ].map((other) => towards(corner, other, Math.min(0.49, reach / distance(corner, other))));
    if (isRound) {
      const curve = (t: number): Point =>
        towards(towards(start, corner, t), towards(corner, end, t), t);
      return [0, 0.25, 0.5, 0.75, 1].map(curve);
    }
    return random() < 0.6
      ? [start, end]
      : [start, towards(corner, towards(start, end, 0.5), 2), end];
  });
}

function roughen(ring: Ring, random: Random): Ring {
  const thickness = thicknessOf(ring);
  const noise = 0.25 * thickness * random() ** 3;
  ring = ring.map((point) => point.map((value) => value + between(-noise, noise, random)) as Point);
  if (random() < 0.4) {
    const isRound = random() < 0.4;
    const reach = thickness * between(0.1, isRound ? 1 : 0.5, random);
    ring = shapeCorners(ring, reach, isRound && random() < 0.5 ? 1 : 0.3, isRound, random);
  }
  return random() < 0.5 ? addBays(ring, 0.3 * thickness, random) : ring;
}

/** Skews, tapers and bends a plan, and then mirrors, turns and scales it. */
function distort(rings: Ring[], random: Random): Ring[] {
  const sometimes = (limit: number): number =>
    random() < 0.3 ? between(-limit, limit, random) : 0;
  const [skew, taper, bend] = [sometimes(0.3), sometimes(0.25), sometimes(0.15)];
  const [mirror, angle] = [random() < 0.5 ? -1 : 1, between(0, 2 * Math.PI, random)];
  const size = spread(10, 100, random);
  const [cos, sin] = [size * Math.cos(angle), size * Math.sin(angle)];
  const move = ([x, y]: Point): Point => {
    const u = mirror * ((x - 0.5) * (1 + taper * y) + skew * y);
    const v = y + bend * (x - 0.5) ** 2;
    return [u * cos - v * sin, u * sin + v * cos];
  };
  return rings.map((ring) => [...ring, ring[0]].map(move));
}

/** A block of any proportions, around one courtyard or two. */
function drawCourtyards(random: Random): Ring[] {
  const depth = 1 - 0.7 * random() ** 1.5;
  const [wall, cut] = [depth * between(0.1, 0.42, random), between(0.3, 0.7, random)];
  const sides =
    random() < 0.25
      ? [
          [wall, cut - wall / 2],
          [cut + wall / 2, 1 - wall],
        ]
      : [[wall, 1 - wall]];
  const yards = sides.map(([from, to]) =>
    bar(depth - 2 * wall).map(([x, y]): Point => [from + x * (to - from), wall + y]),
  );
  return [bar(depth), ...yards];
}

function drawRings(label: string, random: Random): Ring[] {
  const plan = label === 'O' && random() < 0.4 ? drawCourtyards(random) : [LETTERS[label](random)];
  return distort(
    plan.map((ring) => roughen(ring, random)),
    random,
  );
}

/** Valid polygons, with the letters in turn. The same arguments always give the same footprints. */
export function drawFootprints(count: number, seed: number): Footprint[] {
  const random = randomLcg(seed);
  const labels = Object.keys(LETTERS);
  return Array.from({ length: count }, (_, row) => {
    const label = labels[row % labels.length];
    for (;;) {
      const geometry: Footprint['geometry'] = {
        type: 'Polygon',
        coordinates: drawRings(label, random),
      };
      if (isValid(geometry)) return { type: 'Feature', properties: { label }, geometry };
    }
  });
}
