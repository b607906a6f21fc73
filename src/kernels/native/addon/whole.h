// Measures every reference point, with no search.
//
// A point's nearest place on an edge is an end, unless the point is in the slab that stands square
// on the edge. In a grid, the distances to a vertex share most of their arithmetic, and the slab of
// a short edge holds few points. Only long edges are then measured from every point.

// The most vectors of points that stay in registers while the edges go by.
constexpr int HELD = LANES == 8 ? 3 : 5;
constexpr int PATCH = LANES == 8 ? 4 : 8;
// An edge of more steps than this is long.
constexpr int SHORT_STEPS = 3;
// So a short edge's slab holds at most this many points of a line.
constexpr int WIDEST_SLAB = SHORT_STEPS * 3 / 2 + 1;
// The most edges, and rows or columns, that `measureGrid` takes.
constexpr int MOST_EDGES = 256, MOST_LINES = 512;

// What `measureGrid` loses on each shape to waits and wrong guesses, in vector operations.
constexpr int GRID_START = 900;

// Where a method writes. With `lowers` it keeps what is nearer already, or else it overwrites.
struct Target {
  float* squares;
  bool lowers;
};

// Writes a tile of a grid, whose rows start at these points.
template <int ROW = 0>
INLINE void storeRows(Target target, Floats tile, const int (&starts)[LANES / 4]) {
  Quad quad = quadOf<ROW>(tile);
  float* to = target.squares + starts[ROW];
  if (target.lowers) {
    const Quad old = load<Quad>(to);
    quad = quad < old ? quad : old;
  }
  store(to, quad);
  if constexpr (ROW + 1 < LANES / 4) storeRows<ROW + 1>(target, tile, starts);
}

inline void measurePoint(const Task& task, float x, float y, float* squares) {
  const float *xs = task.xs, *ys = task.ys;
  for (int i = 0, count = task.count; i < count; i += LANES) {
    store(squares + i, norm(load(xs + i) - x, load(ys + i) - y));
  }
}

template <int VECTORS>
INLINE void measureVectors(const Task& task, int first, const Items& edges, Target target) {
  Floats x[VECTORS], y[VECTORS], best[VECTORS];
  float* squares = target.squares + first;
  UNROLL for (int k = 0; k < VECTORS; k++) {
    x[k] = load(task.xs + first + k * LANES);
    y[k] = load(task.ys + first + k * LANES);
    best[k] = target.lowers ? load(squares + k * LANES) : splat(UNREACHED);
  }
  for (int i = 0; i < edges.count; i++) {
    const Edge edge = edgeAt(edges, i);
    UNROLL for (int k = 0; k < VECTORS; k++) best[k] = nearer(best[k], squaresTo(edge, x[k], y[k]));
  }
  UNROLL for (int k = 0; k < VECTORS; k++) store(squares + k * LANES, best[k]);
}

inline void measureAllPairs(const Task& task, Items edges, Target target) {
  int first = 0;
  for (; first + (HELD - 1) * LANES < task.count; first += HELD * LANES) {
    measureVectors<HELD>(task, first, edges, target);
  }
  for (; first < task.count; first += LANES) measureVectors<1>(task, first, edges, target);
}

// Measures vertices from a patch of a grid: `WIDE` tiles side by side, and `HIGH` one above
// another.
template <int WIDE, int HIGH>
INLINE void measurePatch(const Task& task, int left, int bottom, const Floats (&y)[HIGH],
                         const Shape& shape, int count, float* squares) {
  constexpr int HEIGHT = LANES / 4;
  const float *xs = shape.xs, *ys = shape.ys;
  const int columns = task.columns;
  Floats x[WIDE], best[WIDE][HIGH];
  int lefts[WIDE];
  UNROLL for (int j = 0; j < WIDE; j++) {
    lefts[j] = std::min(left + 4 * j, columns - 4);
    x[j] = permute(load(task.axes[0].lines + lefts[j]), laneNumbers() & 3);
    UNROLL for (int k = 0; k < HIGH; k++) best[j][k] = splat(UNREACHED);
  }
  int i = 0;
  do {
    Floats alongX[WIDE];
    UNROLL for (int j = 0; j < WIDE; j++) alongX[j] = (x[j] - xs[i]) * (x[j] - xs[i]);
    UNROLL for (int k = 0; k < HIGH; k++) {
      const Floats dy = y[k] - ys[i];
      UNROLL for (int j = 0; j < WIDE; j++) best[j][k] =
          nearer(best[j][k], mulAdd(dy, dy, alongX[j]));
    }
  } while (++i < count);
  const int lastRow = (task.rows - 1) * columns;
  int start = bottom * columns;
  UNROLL for (int k = 0; k < HIGH; k++) {
    int starts[HEIGHT];
    UNROLL for (int row = 0; row < HEIGHT; row++, start += columns) {
      starts[row] = k < HIGH - 1 ? start : std::min(start, lastRow);
    }
    UNROLL for (int j = 0; j < WIDE; j++)
        storeRows({squares + lefts[j], false}, best[j][k], starts);
  }
}

// Measures vertices from some rows of a grid, in the lowest patches that cover them.
template <int HIGH>
void measureBand(const Task& task, int bottom, int rows, const Shape& shape, float* squares) {
  constexpr int HEIGHT = LANES / 4;
  if constexpr (HIGH > 1) {
    if (rows <= (HIGH - 1) * HEIGHT)
      return measureBand<HIGH - 1>(task, bottom, rows, shape, squares);
  }
  const int last = shape.count - 1;
  const int count =
      shape.count - (last > 0 && shape.xs[0] == shape.xs[last] && shape.ys[0] == shape.ys[last]);
  Floats y[HIGH];
  UNROLL for (int k = 0; k < HIGH; k++) {
    y[k] = permute(load(task.axes[1].lines + bottom + k * HEIGHT), laneNumbers() >> 2);
  }
  int left = 0;
  for (; left + 4 < task.columns; left += 8)
    measurePatch<2>(task, left, bottom, y, shape, count, squares);
  if (left < task.columns) measurePatch<1>(task, left, bottom, y, shape, count, squares);
}

// The short edges that run more along one axis than across it. A slab of theirs holds few points of
// each line of the other axis: those from `start - slope * line` on, for `width`, counted in steps.
struct Slabs {
  float edges[MOST_EDGES + LANES], starts[MOST_EDGES + LANES];
  float slopes[MOST_EDGES + LANES], widths[MOST_EDGES + LANES];
  int count;
};

// Points that lie in slabs, and their edges. Which do is hard to predict, so they are listed with
// no branch, and measured later. A point that rounding leaves out of a slab is as near to a vertex.
struct Hits {
  int32_t *points, *edges;
  int count;
};

// A vector takes several lines of the `other` axis.
INLINE void listHits(const Slabs& slabs, const Axis& own, const Axis& other, Hits& hits) {
  const float *lines = other.lines, *firsts = other.firsts, stride = own.stride;
  const Floats last = splat(own.count - 1);
  const int lineCount = other.count;
  for (int k = 0; k < slabs.count; k++) {
    const Floats start = splat(slabs.starts[k]), slope = splat(slabs.slopes[k]);
    const Floats width = splat(slabs.widths[k]), edge = splat(slabs.edges[k]);
    float skipped = 0;
    do {
      for (int line = 0; line < lineCount; line += LANES) {
        const Floats low = start - slope * load(lines + line);
        const Floats place = ceiling(notNegative(low)) + skipped;
        const Bits isHit = atMost(place, nearer(low + width, last)) & firstLanes(lineCount - line);
        const Ints points =
            __builtin_convertvector(nearer(place, last) * stride + load(firsts + line), Ints);
        store(hits.points + hits.count, compress((Floats)points, isHit));
        store(hits.edges + hits.count, edge);
        hits.count += countOf(isHit);
      }
    } while (++skipped < std::min(width[0], float(WIDEST_SLAB)));
  }
}

// Sorts a vector of edges into the slabs of each axis. Returns those that are long instead.
INLINE Bits addSlabs(const Task& task, const Items& edges, int first, Slabs (&slabs)[2]) {
  const Edge edge = edgesFrom(edges, first);
  const Axis &columns = task.axes[0], &rows = task.axes[1];
  const Bits real = firstLanes(edges.count - first) & below(Floats{}, edge.length);
  const Bits isShort = atMost(edge.length, splat(SHORT_STEPS * std::min(columns.step, rows.step)));
  const Floats ofX = edge.ux * columns.step, ofY = edge.uy * rows.step;
  const Ints alongY = magnitude(ofX) <= magnitude(ofY);
  const Floats perLength = 1 / (alongY ? ofY : ofX), span = edge.length * perLength;
  const Floats slope = (alongY ? edge.ux : edge.uy) * perLength;
  const Floats own = alongY ? (edge.y - rows.lines[0]) * (1 / rows.step)
                            : (edge.x - columns.lines[0]) * (1 / columns.step);
  const Floats start = own + lesser(span, Floats{}) + slope * (alongY ? edge.x : edge.y);
  UNROLL for (int axis = 0; axis < 2; axis++) {
    const Bits taken = real & isShort & (atMost(magnitude(ofX), magnitude(ofY)) ^ (axis ? 0 : ALL));
    Slabs& to = slabs[axis];
    store(to.edges + to.count, compress((Floats)(first + laneNumbers()), taken));
    store(to.starts + to.count, compress(start, taken));
    store(to.slopes + to.count, compress(slope, taken));
    store(to.widths + to.count, compress(magnitude(span), taken));
    to.count += countOf(taken);
  }
  return real & ~isShort;
}

// For an even grid. It overwrites `edges`.
inline void measureGrid(const Task& task, const Shape& shape, Items edges, Scratch& scratch) {
  Slabs slabs[2];
  slabs[0].count = slabs[1].count = 0;
  Bits longs[MOST_EDGES / LANES], anyLong = 0;
  for (int i = 0; i < edges.count; i += LANES)
    anyLong |= longs[i / LANES] = addSlabs(task, edges, i, slabs);
  const int most = edges.count * WIDEST_SLAB * std::max(task.rows, task.columns) + LANES;
  int32_t* numbers = scratch.numbers.reserve(2 * most);
  Hits hits = {numbers, numbers + most, 0};
  float* squares = scratch.squares;
  for (int bottom = 0; bottom < task.rows; bottom += PATCH * LANES / 4) {
    measureBand<PATCH>(task, bottom, task.rows - bottom, shape, squares);
  }
  listHits(slabs[0], task.axes[0], task.axes[1], hits);
  listHits(slabs[1], task.axes[1], task.axes[0], hits);
  const float *xs = task.xs, *ys = task.ys;
  for (int k = 0; k < hits.count; k++) {
    const int point = hits.points[k], i = hits.edges[k];
    const float across =
        (ys[point] - edges[Y][i]) * edges[UX][i] - (xs[point] - edges[X][i]) * edges[UY][i];
    squares[point] = std::min(squares[point], across * across);
  }
  if (!anyLong) return;

  Items kept = {edges.memory, edges.stride, 0};
  for (int i = 0; i < edges.count; i += LANES) {
    for (int field = 0; field < RADIUS; field++) {
      store(kept[field] + kept.count, compress(load(edges[field] + i), longs[i / LANES]));
    }
    kept.count += countOf(longs[i / LANES]);
  }
  measureAllPairs(task, kept, {squares, true});
}

// Whether `measureGrid` can be used, and takes fewer vector operations than `budget`, roughly.
INLINE bool isGridCheaper(const Task& task, const Items& edges, float budget) {
  const float step = std::min(task.axes[0].step, task.axes[1].step);
  const float vectors = float(task.count) / LANES, lines = (task.rows + task.columns) / 2.f;
  budget -= GRID_START + vectors * (3.f * edges.count + 6);
  if (budget < 60 * edges.count || step == 0 || edges.count > MOST_EDGES ||
      std::max(task.rows, task.columns) > MOST_LINES) {
    return false;
  }
  // A few long edges do no great harm on a small grid.
  if (vectors * edges.count < 2000) return true;
  Floats sum = {};
  for (int i = 0; i < edges.count; i += LANES) {
    const Floats steps = load(edges[LENGTH] + i) * (1 / step);
    const Floats ofShort = 20 + ceiling(steps) * (18 * (lines / LANES + 1)) + steps * (6 * lines);
    const Floats cost = steps > float(SHORT_STEPS) ? splat(12 * vectors) : ofShort;
    sum += laneNumbers() < edges.count - i ? cost : Floats{};
  }
  UNROLL for (int half = LANES / 2; half > 0; half /= 2) sum += permute(sum, laneNumbers() ^ half);
  return sum[0] < budget;
}
