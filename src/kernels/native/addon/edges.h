// A shape's edges, and the runs of them that let a large shape be pruned in bulk.
//
// A run of level 1 stands for a vector of edges, one of level 2 for a vector of those, and so on.
// It is stored like an edge, as the chord from its first vertex to its last, with a radius around
// the chord that holds all its parts.

// Rounding errors are below this share of the lengths involved. Close calls keep the edge.
constexpr float ROUNDING = 1e-6f;

// The start, the unit direction and the length. Only runs have the last two. `PARTS` is the number
// of the first part, as an integer.
enum Field { X, Y, UX, UY, LENGTH, RADIUS, PARTS, FIELDS };

// Edges or runs, as an array for each field.
struct Items {
  float* memory;
  size_t stride;
  int count;

  INLINE float* operator[](int field) const { return memory + field * stride; }
  INLINE int partsOf(int run) const { return load<int32_t>((*this)[PARTS] + run); }
};

// A vector of edges, or one edge in every lane.
struct Edge {
  Floats x, y, ux, uy, length;
};

INLINE Edge edgesFrom(const Items& items, int i) {
  return {load(items[X] + i), load(items[Y] + i), load(items[UX] + i), load(items[UY] + i),
          load(items[LENGTH] + i)};
}

INLINE Edge edgeAt(const Items& items, int i) {
  return {splat(items[X][i]), splat(items[Y][i]), splat(items[UX][i]), splat(items[UY][i]),
          splat(items[LENGTH][i])};
}

INLINE Floats squaresTo(const Edge& edge, Floats x, Floats y) {
  const Floats dx = x - edge.x, dy = y - edge.y;
  const Floats along = dx * edge.ux + dy * edge.uy, across = dy * edge.ux - dx * edge.uy;
  return norm(along - notNegative(nearer(along, edge.length)), across);
}

// An edge too short to have a reliable direction is taken for a point.
INLINE void storeEdges(const Items& items, int i, Floats x, Floats y, Floats toX, Floats toY) {
  const Floats dx = toX - x, dy = toY - y, length = root(norm(dx, dy));
  const Ints isLong = length > 1e-15f;
  store(items[X] + i, x);
  store(items[Y] + i, y);
  store(items[UX] + i, isLong ? dx / length : splat(1));
  store(items[UY] + i, isLong ? dy / length : Floats{});
  store(items[LENGTH] + i, isLong ? length : Floats{});
}

// An odd number of cache lines, so that the fields do not compete for one set of the cache.
INLINE size_t strideFor(int count) { return size_t(roundUp(count, WIDEST) + WIDEST) | WIDEST; }

// Without `chords`, every vertex is an edge of no length.
inline Items buildEdges(const Shape& shape, bool chords, Scratch& scratch) {
  const size_t stride = strideFor(shape.count);
  Items edges = {scratch.edges.reserve(RADIUS * stride), stride, 0};
  const float *xs = shape.xs, *ys = shape.ys;
  for (Path path : shape.paths) {
    const int next = chords && path.kind != POINTS && path.end - path.first > 1;
    const int count = path.end - path.first - next;
    for (int i = 0, at = path.first; i < count; i += LANES, at += LANES) {
      storeEdges(edges, edges.count + i, load(xs + at), load(ys + at), load(xs + at + next),
                 load(ys + at + next));
    }
    edges.count += count;
  }
  return edges;
}

// Fills the last vector with repeats of the last item.
INLINE void pad(const Items& items, int fields) {
  for (int field = 0; field < fields; field++) {
    store(items[field] + items.count, splat(items[field][items.count - 1]));
  }
}

// `parts` are padded.
inline void buildRuns(const Items& parts, bool ofEdges, const Items& runs) {
  for (int run = 0; run < runs.count; run++) {
    const int first = run * LANES, last = first + LANES - 1;
    runs[X][run] = parts[X][first];
    runs[Y][run] = parts[Y][first];
    runs[UX][run] = parts[X][last] + parts[UX][last] * parts[LENGTH][last];
    runs[UY][run] = parts[Y][last] + parts[UY][last] * parts[LENGTH][last];
  }
  for (int run = 0; run < runs.count; run += LANES) {
    const Edge ends = edgesFrom(runs, run);
    storeEdges(runs, run, ends.x, ends.y, ends.ux, ends.uy);
    store(runs[PARTS] + run, (run + laneNumbers()) * LANES);
  }
  // The distance to a chord is convex, so along a part's own chord it peaks at an end.
  for (int run = 0; run < runs.count; run++) {
    const Edge chord = edgeAt(runs, run), part = edgesFrom(parts, run * LANES);
    const Floats x = part.x + part.ux * part.length, y = part.y + part.uy * part.length;
    Floats most = greater(squaresTo(chord, part.x, part.y), squaresTo(chord, x, y));
    if (!ofEdges) most = root(most) + load(parts[RADIUS] + run * LANES);
    runs[RADIUS][run] = mostOf(most)[0];
  }
  for (int run = 0; run < runs.count; run += LANES) {
    const Edge chord = edgesFrom(runs, run);
    const Floats most = load(runs[RADIUS] + run), radius = ofEdges ? root(most) : most;
    const Floats sizes = magnitude(chord.x) + magnitude(chord.y) + chord.length;
    store(runs[RADIUS] + run, radius + ROUNDING * (radius + sizes));
  }
}
