// The outlines of ten letters, as building plans are named, in random proportions.
import { between } from './placement.js';

export type Random = () => number;
export type Point = [x: number, y: number];
/** Anticlockwise, and not closed. */
export type Ring = Point[];

/** Where a wing's two sides stand along its bar, and how far it juts out. */
type Wing = [from: number, to: number, length: number];

/** As often half its typical value as twice it. */
export const spread = (low: number, high: number, random: Random): number =>
  low * (high / low) ** random();

/** A bar of length 1, with wings above and below, each listed from left to right. */
export function bar(depth: number, above: Wing[] = [], below: Wing[] = []): Ring {
  const side = (wings: Wing[], y: number, sign: number): Ring => {
    const corners = wings.flatMap(([from, to, length]): Ring => [
      [from, y],
      [from, y + sign * length],
      [to, y + sign * length],
      [to, y],
    ]);
    // A wing at an end continues the bar's wall, which has no corner there.
    const start: Ring = corners[0]?.[0] === 0 ? corners.slice(1) : [[0, y], ...corners];
    return start.at(-1)?.[0] === 1 ? start.slice(0, -1) : [...start, [1, y]];
  };
  return [...side(below, 0, -1), ...side(above, depth, 1).reverse()];
}

interface Proportions {
  depth: [number, number];
  width: [number, number];
  length: [number, number];
}

/** A bar's depth, and makers of wings that are about, but seldom just, alike. */
interface Plan {
  depth: number;
  left(): Wing;
  right(): Wing;
  /** Centred somewhere between two places along the bar. */
  middle(low: number, high: number): Wing;
}

function plan({ depth, width, length }: Proportions, random: Random): Plan {
  const typical = { width: spread(...width, random), length: spread(...length, random) };
  const unlike = 1 + 0.7 * random() ** 2;
  const vary = (value: number): number => value * spread(1 / unlike, unlike, random);
  const wing = (place: (span: number) => number): Wing => {
    const span = Math.min(vary(typical.width), 1.1 * width[1]);
    const from = place(span);
    return [from, from === 1 - span ? 1 : from + span, vary(typical.length)];
  };
  const inset = (): number => (random() < 0.1 ? between(0.01, 0.05, random) : 0);
  return {
    depth: spread(...depth, random),
    left: () => wing(inset),
    right: () => wing((span) => 1 - span - inset()),
    middle: (low, high) => wing((span) => between(low, high, random) - span / 2),
  };
}

function star(random: Random): Ring {
  const [width, unlike] = [spread(0.2, 1, random), 1 + 0.7 * random() ** 2];
  const fork = random() < 0.5 ? 120 : between(75, 145, random);
  const arms = [0, 180 - fork / 2, 180 + fork / 2].map((degrees) => ({
    angle: ((degrees + 25 * (unlike - 1) * between(-1, 1, random)) * Math.PI) / 180,
    half: (width / 2) * spread(1 / unlike, unlike, random),
    length: spread(1 / unlike, unlike, random),
  }));
  return arms.flatMap(({ angle, half, length }, i) => {
    const next = arms[(i + 1) % arms.length];
    const gap = next.angle - angle;
    // How far along this arm its wall meets that of the next.
    const crotch = (next.half + half * Math.cos(gap)) / Math.sin(gap);
    const corners: Ring = [
      [length, -half],
      [length, half],
      [crotch, half],
    ];
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return corners.map(([x, y]): Point => [x * cos - y * sin, x * sin + y * cos]);
  });
}

export const LETTERS: Record<string, (random: Random) => Ring> = {
  E(random) {
    const p = plan({ depth: [0.08, 0.4], width: [0.09, 0.26], length: [0.08, 0.8] }, random);
    return bar(p.depth, [p.left(), p.middle(0.42, 0.58), p.right()]);
  },
  F(random) {
    const p = plan({ depth: [0.08, 0.45], width: [0.08, 0.28], length: [0.1, 0.7] }, random);
    return bar(p.depth, [p.left(), p.middle(0.36, 0.68)]);
  },
  H(random) {
    const p = plan({ depth: [0.1, 0.9], width: [0.15, 0.4], length: [0.12, 0.9] }, random);
    const ends = [p.left(), p.right()];
    const opposite = ends.map(([from, to]): Wing => [from, to, p.left()[2]]);
    return bar(p.depth, ends, opposite);
  },
  I: (random) => bar(between(0.08, 0.58, random)),
  L(random) {
    const p = plan({ depth: [0.1, 0.5], width: [0.1, 0.55], length: [0.2, 0.9] }, random);
    return bar(p.depth, [p.left()]);
  },
  O: (random) => bar(1 - 0.34 * random() ** 1.5),
  T(random) {
    const p = plan({ depth: [0.1, 0.6], width: [0.12, 0.5], length: [0.22, 1.6] }, random);
    return bar(p.depth, [p.middle(0.36, 0.64)]);
  },
  U(random) {
    const p = plan({ depth: [0.08, 0.6], width: [0.1, 0.38], length: [0.18, 1.6] }, random);
    return bar(p.depth, [p.left(), p.right()]);
  },
  Y: star,
  Z(random) {
    const p = plan({ depth: [0.12, 0.8], width: [0.18, 0.7], length: [0.15, 1] }, random);
    return bar(p.depth, [p.left()], [p.right()]);
  },
};
