// A shape as arcs on the unit sphere, under a binary tree of balls. The method is that of
// `../../sphere/assembly`, and `src/tfjs/ops/composed/sphere.ts` states the maths.

// A vector of places, or one place in every lane.
struct Places {
  Floats x, y, z;
};

INLINE Places placesAt(const float* at) {
  return {load(at), load(at + LANES), load(at + 2 * LANES)};
}
INLINE Places spread(Place a) { return {splat(a.x), splat(a.y), splat(a.z)}; }
INLINE Places minus(const Places& a, const Places& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
INLINE Floats dot(const Places& a, const Places& b) {
  return mulAdd(a.x, b.x, mulAdd(a.y, b.y, a.z * b.z));
}

INLINE Floats squaresTo(Place place, const Places& points) {
  const Places apart = minus(points, spread(place));
  return dot(apart, apart);
}

// How far the points are outside a ball. Inside, it is negative.
INLINE Floats gapTo(const Ball& ball, const Places& points) {
  return root(squaresTo(ball.centre, points)) - ball.radius;
}

// The most arcs in a leaf. Node 1 is the root, and node n has the halves 2n and 2n + 1.
constexpr int LEAF_ARCS = 8;
// A ball with a larger radius is nearly a hemisphere, beyond which arcs may leave it.
constexpr float CONVEX = 1.3f;

// Taylor's series, which err by 1e-10 up to a right angle.
INLINE void sineAndCosine(Doubles degrees, Doubles& sine, Doubles& cosine) {
  typedef uint64_t Longs __attribute__((vector_size(4 * LANES)));
  // As `ROUNDER`, for float64.
  constexpr double WHOLE = 6755399441055744;
  const Doubles halfTurns = degrees * (1.0 / 180) + WHOLE;
  const Doubles angle = (degrees - (halfTurns - WHOLE) * 180) * (M_PI / 180),
                square = angle * angle;
  sine = cosine = Doubles{} + 1;
  UNROLL for (int n = 14; n > 0; n -= 2) {
    sine = 1 - square * (1.0 / (n * (n + 1))) * sine;
    cosine = 1 - square * (1.0 / (n * (n - 1))) * cosine;
  }
  sine = (Doubles)((Longs)(angle * sine) ^ (Longs)halfTurns << 63);
  cosine = (Doubles)((Longs)cosine ^ (Longs)halfTurns << 63);
}

// Arc i ends at vertex i.
class Arcs {
 public:
  const int count;
  Arc* const arcs;
  Ball* const balls;
  // The ends again, as an array for each coordinate.
  float* ends[3];

  Arcs(const Shape& shape, Scratch& scratch)
      : count(shape.count),
        arcs(scratch.arcs.reserve(count)),
        balls(scratch.balls.reserve(count / 2 + 2)) {
    const size_t stride = strideFor(count);
    ends[0] = scratch.edges.reserve(3 * stride);
    ends[1] = ends[0] + stride;
    ends[2] = ends[1] + stride;
    for (Path path : shape.paths) addPath(shape, path);
    buildTree(1, 0, count);
  }

  // A ball around some vertices. Its centre is on the sphere, so that it cuts out a cap.
  Ball enclose(int first, int end) const {
    const Places start = spread(arcs[first].end);
    Places low = start, high = start;
    for (int i = first; i < end; i += LANES) {
      const Places each = endsFrom(i, end, start);
      low = {lesser(low.x, each.x), lesser(low.y, each.y), lesser(low.z, each.z)};
      high = {greater(high.x, each.x), greater(high.y, each.y), greater(high.z, each.z)};
    }
    const float x = leastOf(low.x)[0] + mostOf(high.x)[0],
                y = leastOf(low.y)[0] + mostOf(high.y)[0];
    const float z = leastOf(low.z)[0] + mostOf(high.z)[0],
                length = std::sqrt(x * x + y * y + z * z);
    const Place centre =
        length > 1e-3f ? Place{x / length, y / length, z / length} : arcs[first].end;
    Floats most = {};
    for (int i = first; i < end; i += LANES)
      most = greater(most, squaresTo(centre, endsFrom(i, end, start)));
    const float radius = std::sqrt(mostOf(most)[0]) + MARGIN;
    return {centre, radius < CONVEX ? radius : EVERYWHERE};
  }

  // Lowers the squared chords from some points to their nearest places on the arcs under a node.
  // The nearer half goes first, and often rules out the other.
  Floats search(int node, int first, int end, const Places& points, Floats best) const {
    if (end - first <= LEAF_ARCS) return measure(first, end, points, best);
    const int middle = (first + end) / 2;
    const Floats left = gapTo(balls[2 * node], points), right = gapTo(balls[2 * node + 1], points);
    const bool isLeftFirst = 2 * countOf(atMost(left, right)) >= LANES;
    if (isLeftFirst && mayBeat(left, best)) best = search(2 * node, first, middle, points, best);
    if (mayBeat(right, best)) best = search(2 * node + 1, middle, end, points, best);
    if (!isLeftFirst && mayBeat(left, best)) best = search(2 * node, first, middle, points, best);
    return best;
  }

  // The squared chords from the points' antipodes to the furthest vertex.
  Floats furthestFromAntipodes(const Places& points) const {
    const Places antipodes = {-points.x, -points.y, -points.z};
    Floats most = {};
    for (int i = 0; i < count; i++) most = greater(most, squaresTo(arcs[i].end, antipodes));
    return most;
  }

 private:
  INLINE Places endsFrom(int i, int end, const Places& filler) const {
    const Ints isReal = laneNumbers() < end - i;
    return {isReal ? load(ends[0] + i) : filler.x, isReal ? load(ends[1] + i) : filler.y,
            isReal ? load(ends[2] + i) : filler.z};
  }

  // Works in float64, from longitudes and latitudes.
  INLINE void addPath(const Shape& shape, Path path) {
    typedef float Half __attribute__((vector_size(2 * LANES)));
    double ax = 0, ay = 0, az = 0;
    for (int first = path.first; first < path.end; first += LANES / 2) {
      Doubles sinLon, cosLon, sinLat, cosLat;
      sineAndCosine(__builtin_convertvector(load<Half>(shape.xs + first), Doubles), sinLon, cosLon);
      sineAndCosine(__builtin_convertvector(load<Half>(shape.ys + first), Doubles), sinLat, cosLat);
      double xs[LANES / 2], ys[LANES / 2], zs[LANES / 2];
      store(xs, cosLat * cosLon);
      store(ys, cosLat * sinLon);
      store(zs, sinLat);
      for (int lane = 0, i = first; lane < LANES / 2 && i < path.end; lane++, i++) {
        const double x = xs[lane], y = ys[lane], z = zs[lane];
        const double nx = y * az - z * ay, ny = z * ax - x * az, nz = x * ay - y * ax;
        const double sine = std::sqrt(nx * nx + ny * ny + nz * nz), k = sine > 1e-12 ? 1 / sine : 0;
        Arc& arc = arcs[i];
        arc.end = {ends[0][i] = x, ends[1][i] = y, ends[2][i] = z};
        arc.back = {float(k * (ny * z - nz * y)), float(k * (nz * x - nx * z)),
                    float(k * (nx * y - ny * x))};
        arc.normal = {float(k * nx), float(k * ny), float(k * nz)};
        arc.sine = sine;
        arc.cosine = ax * x + ay * y + az * z;
        if (path.kind != POINTS) ax = x, ay = y, az = z;
      }
    }
  }

  void buildTree(int node, int first, int end) {
    balls[node] = enclose(first - (arcs[first].sine > 0 || arcs[first].cosine != 0), end);
    if (end - first <= LEAF_ARCS) return;
    buildTree(2 * node, first, (first + end) / 2);
    buildTree(2 * node + 1, (first + end) / 2, end);
  }

  INLINE static bool mayBeat(Floats gap, Floats best) { return below(gap * magnitude(gap), best); }

  INLINE Floats measure(int first, int end, const Places& points, Floats best) const {
    for (const Arc* arc = arcs + first; arc < arcs + end; arc++) {
      const Places apart = minus(points, spread(arc->end));
      const Floats square = dot(apart, apart), u = dot(apart, spread(arc->back)),
                   w = 1 - 0.5f * square;
      best = nearer(best, square);
      const Floats beside = lesser(u, w * arc->sine - u * arc->cosine);
      if (!below(Floats{}, beside)) continue;
      const Floats h = dot(apart, spread(arc->normal));
      best = beside > 0 ? nearer(best, 2 * h * h / (1 + root(norm(u, w)))) : best;
    }
    return best;
  }
};
