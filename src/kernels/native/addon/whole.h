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
  const int count = shape.count - ((last > 0) & (shape.xs[0] == shape.xs[last]) &
                                   (shape.ys[0] == shape.ys[last]));
  Floats y[HIGH];
  UNROLL for (int k = 0; k < HIGH; k++) {
    y[k] = permute(load(task.axes[1].lines + bottom + k * HEIGHT), laneNumbers() >> 2);
  }
  int left = 0;
  for (; left + 4 < task.columns; left += 8)
    measurePatch<2>(task, left, bottom, y, shape, count, squares);
  if (left < task.columns) measurePatch<1>(task, left, bottom, y, shape, count, squares);
}

// Points that lie in slabs, and their squared distances. Which do is hard to predict, so they are
// listed with no branch, and stored later.
struct Hits {
  int32_t *points, *squares;
  int count;
};

// Takes the listed edges, which run more along `AXIS` than across it. So their slabs hold few
// points of each line of the other axis, and a vector takes several such lines.
template <int AXIS>
INLINE void listSlabs(const Task& task, const Items& edges, const int32_t* list, int listed,
                      Hits& hits) {
  const Axis &own = task.axes[AXIS], &other = task.axes[1 - AXIS];
  const float origin = own.lines[0], step = own.step, stepRest = own.stepRest, stride = own.stride;
  const float perStep = 1 / step, *lines = other.lines, *firsts = other.firsts;
  const Floats last = splat(own.count - 1);
  const int lineCount = other.count;
  for (int k = 0; k < listed; k++) {
    const int i = list[k];
    const float start = edges[X + AXIS][i], level = edges[Y - AXIS][i];
    const float u = edges[UX + AXIS][i], v = edges[UY - AXIS][i];
    // These are in steps.
    const float perLength = perStep / u, span = edges[LENGTH][i] * perLength;
    const float from = (start - origin) * perStep + std::min(span, 0.f), slope = v * perLength;
    const float width = std::abs(span);
    float skipped = 0;
    do {
      for (int line = 0; line < lineCount; line += LANES) {
        const Floats rise = load(lines + line) - level, low = from - rise * slope;
        const Floats place = ceiling(notNegative(low)) + skipped;
        const Bits isHit = atMost(place, nearer(low + width, last)) & firstLanes(lineCount - line);
        const Floats run = (place * step - start) + (place * stepRest + origin);
        const Floats across = rise * u - run * v;
        const Floats point = compress(place * stride + load(firsts + line), isHit);
        store(hits.points + hits.count, __builtin_convertvector(point, Ints));
        store(hits.squares + hits.count, compress(across * across, isHit));
        hits.count += countOf(isHit);
      }
    } while (++skipped < std::min(width, float(WIDEST_SLAB)));
  }
}

// For an even grid. It overwrites `edges`.
inline void measureGrid(const Task& task, const Shape& shape, Items edges, Scratch& scratch) {
  const float stepX = task.axes[0].step, stepY = task.axes[1].step;
  const Floats longest = splat(SHORT_STEPS * std::min(stepX, stepY));
  int32_t lists[2][MOST_EDGES + LANES];
  int counts[2] = {};
  Bits longs[MOST_EDGES / LANES], anyLong = 0;
  for (int i = 0; i < edges.count; i += LANES) {
    const Edge edge = edgesFrom(edges, i);
    const Bits real = firstLanes(edges.count - i) & below(Floats{}, edge.length);
    const Bits isShort = atMost(edge.length, longest);
    const Bits alongY = atMost(magnitude(edge.ux) * stepX, magnitude(edge.uy) * stepY);
    UNROLL for (int axis = 0; axis < 2; axis++) {
      const Bits taken = real & isShort & (axis ? alongY : ~alongY);
      store(lists[axis] + counts[axis], compress((Floats)(i + laneNumbers()), taken));
      counts[axis] += countOf(taken);
    }
    anyLong |= longs[i / LANES] = real & ~isShort;
  }
  const int most = edges.count * WIDEST_SLAB * std::max(task.rows, task.columns) + LANES;
  int32_t* numbers = scratch.numbers.reserve(2 * most);
  Hits hits = {numbers, numbers + most, 0};
  listSlabs<0>(task, edges, lists[0], counts[0], hits);
  listSlabs<1>(task, edges, lists[1], counts[1], hits);

  float* squares = scratch.squares;
  const int height = PATCH * LANES / 4;
  for (int bottom = 0; bottom < task.rows; bottom += height) {
    measureBand<PATCH>(task, bottom, task.rows - bottom, shape, squares);
  }
  for (int i = 0; i < hits.count; i++) {
    float* to = squares + hits.points[i];
    store(to, std::min(load<int32_t>(to), hits.squares[i]));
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

INLINE bool fitsGrid(const Task& task, const Items& edges) {
  return task.axes[0].step > 0 && task.axes[1].step > 0 && edges.count <= MOST_EDGES &&
         std::max(task.rows, task.columns) <= MOST_LINES;
}

// Roughly the vector operations that `measureGrid` takes.
inline float costOfGrid(const Task& task, const Items& edges) {
  const float step = std::min(task.axes[0].step, task.axes[1].step);
  const float vectors = float(task.count) / LANES, lines = (task.rows + task.columns) / 2.f;
  Floats sum = {};
  for (int i = 0; i < edges.count; i += LANES) {
    const Floats steps = load(edges[LENGTH] + i) * (1 / step);
    const Floats ofShort = 20 + ceiling(steps) * (18 * (lines / LANES + 1)) + steps * (6 * lines);
    const Floats cost = steps > float(SHORT_STEPS) ? splat(12 * vectors) : ofShort;
    sum += laneNumbers() < edges.count - i ? cost : Floats{};
  }
  UNROLL for (int step = LANES / 2; step > 0; step /= 2) sum += permute(sum, laneNumbers() ^ step);
  return sum[0] + vectors * (3.5f * edges.count + 6);
}
