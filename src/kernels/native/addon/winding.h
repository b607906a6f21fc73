// Finds the points on the sphere that a ring holds, by how often it winds round them.

INLINE Floats arctangent(Floats y, Floats x) {
  // `ARCTANGENT` in `../../sphere/maths.ts`.
  static constexpr float TERMS[] = {-4.66841027e-3, 2.41649048e-2, -5.93652886e-2, 9.90596724e-2,
                                    -1.40165356e-1, 1.99692258e-1, -3.33319589e-1, 9.99999898e-1};
  const Floats up = magnitude(y), along = magnitude(x);
  const Floats ratio = lesser(up, along) / greater(greater(up, along), splat(1e-30f));
  Floats angle = splat(TERMS[0]);
  UNROLL for (int i = 1; i < 8; i++) angle = mulAdd(angle, ratio * ratio, splat(TERMS[i]));
  angle *= ratio;
  angle = up > along ? float(M_PI / 2) - angle : angle;
  angle = (Ints)x < 0 ? float(M_PI) - angle : angle;
  return (Ints)y < 0 ? -angle : angle;
}

// The angle that the arc between two places sweeps about the points.
INLINE Floats sweep(Place from, Place to, const Places& points) {
  const Places a = minus(spread(from), points), b = minus(spread(to), points);
  const Places normal = {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
  return arctangent(dot(points, normal), dot(a, b));
}

// The same for a ring's arcs under a node. Far from them, one arc stands for a whole node. That
// changes the ring's area, so it is done only if the ring stays the smaller side.
inline Floats wind(const Arcs& arcs, const Ring& ring, int node, int first, int end,
                   const Places& points) {
  const int from = std::max(first, ring.first + 1), to = std::min(end, ring.end);
  Floats sum = {};
  if (from >= to) return sum;
  if (ring.ball.radius < CONVEX && below(sum, gapTo(arcs.balls[node], points)) == ALL) {
    return sweep(arcs.arcs[from - 1].end, arcs.arcs[to - 1].end, points);
  }
  if (end - first > LEAF_ARCS) {
    const int middle = (first + end) / 2;
    return wind(arcs, ring, 2 * node, first, middle, points) +
           wind(arcs, ring, 2 * node + 1, middle, end, points);
  }
  for (int i = from; i < to; i++) sum += sweep(arcs.arcs[i - 1].end, arcs.arcs[i].end, points);
  return sum;
}

INLINE Bits ringHolds(const Arcs& arcs, const Ring& ring, const Places& points) {
  // `LEFT_BIAS` in `../../sphere/maths.ts`.
  constexpr float LEFT_BIAS = 1e-4f;
  const Bits isNear = below(gapTo(ring.ball, points), Floats{});
  if (!isNear) return 0;
  const Floats turns = wind(arcs, ring, 1, 0, arcs.count, points) * float(0.5 / M_PI) + LEFT_BIAS;
  const Ints isOdd = (Ints)(turns + ROUNDER) & 1;
  return isNear & below(Floats{}, __builtin_convertvector(isOdd, Floats));
}
