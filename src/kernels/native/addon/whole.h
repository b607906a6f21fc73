// Measures every reference point, with no search.
//
// A point's nearest place on an edge is an end, unless the point is in the slab that stands square
// on the edge. In a grid, the distances to a vertex share most of their arithmetic, and the slab of
// a short edge holds few points. Only long edges are then measured from every point.

// The most vectors of points that stay in registers while the edges go by.
constexpr int HELD = LANES == 8 ? 3 : 5;
constexpr int STRIP = LANES == 8 ? 6 : 10;
// An edge of more steps than this is long.
#ifndef SHORT_STEPS
#define SHORT_STEPS 3
#endif
// The most edges that `measureGrid` takes.
constexpr int MOST_EDGES = 256;

// Where a method writes. With `lowers` it keeps what is nearer already, or else it overwrites.
struct Target {
  float* squares;
  bool lowers;
};

// Writes a tile of a grid, whose rows start at these points.
INLINE void storeRows(Target target, Floats tile, const int (&starts)[LANES / 4]) {
  typedef int32_t Four __attribute__((vector_size(16)));
  const Ints bits = (Ints)tile;
  UNROLL for (int row = 0; row < LANES / 4; row++) {
    Four four = {bits[4 * row], bits[4 * row + 1], bits[4 * row + 2], bits[4 * row + 3]};
    float* to = target.squares + starts[row];
    if (target.lowers) {
      const Four old = load<Four>(to);
      four = four < old ? four : old;
    }
    store(to, four);
  }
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

// Measures vertices from strips of `TILES` tiles, one above another, or from lower ones if those
// cover `rows`.
template <int TILES>
void measureStrips(const Task& task, int bottom, int rows, const Shape& shape, Target target) {
  constexpr int HEIGHT = LANES / 4;
  if constexpr (TILES > 1) {
    if (rows <= (TILES - 1) * HEIGHT) {
      return measureStrips<TILES - 1>(task, bottom, rows, shape, target);
    }
  }
  const float *xs = shape.xs, *ys = shape.ys;
  const int last = shape.count - 1, columns = task.columns, lastRow = (task.rows - 1) * columns;
  const int count = shape.count - (last > 0 && xs[0] == xs[last] && ys[0] == ys[last]);
  Floats y[TILES];
  UNROLL for (int k = 0; k < TILES; k++) {
    y[k] = permute(load(task.axes[1].lines + bottom + k * HEIGHT), laneNumbers() >> 2);
  }
  for (int next = 0; next < columns; next += 4) {
    const int left = std::min(next, columns - 4);
    const Floats x = permute(load(task.axes[0].lines + left), laneNumbers() & 3);
    Floats best[TILES];
    UNROLL for (int k = 0; k < TILES; k++) best[k] = splat(UNREACHED);
    for (int i = 0; i < count; i++) {
      const Floats dx = x - xs[i], square = dx * dx, vertexY = splat(ys[i]);
      UNROLL for (int k = 0; k < TILES; k++) {
        const Floats dy = y[k] - vertexY;
        best[k] = nearer(best[k], dy * dy + square);
      }
    }
    int start = bottom * columns;
    UNROLL for (int k = 0; k < TILES; k++) {
      int starts[HEIGHT];
      UNROLL for (int row = 0; row < HEIGHT; row++, start += columns) {
        starts[row] = left + (k < TILES - 1 ? start : std::min(start, lastRow));
      }
      storeRows(target, best[k], starts);
    }
  }
}

// Points that lie in slabs, and their squared distances. Which do is hard to predict, so they are
// listed with no branch, and stored later.
struct Hits {
  static constexpr int MOST = 512;
  int32_t points[MOST + LANES], squares[MOST + LANES];

  INLINE void lower(float* target, int count) const {
    for (int i = 0; i < count; i++) {
      float* to = target + points[i];
      store(to, std::min(load<int32_t>(to), squares[i]));
    }
  }
};

// Takes the listed edges, which run more along `AXIS` than across it. So their slabs hold few
// points of each line of the other axis, and a vector takes several such lines. Returns the hits.
template <int AXIS>
INLINE int listSlabs(const Task& task, const Items& edges, const int32_t* list, int listed,
                     Hits& hits, int count, float* squares) {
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
        const Bits isHit = atMost(place, nearer(low + width, last));
        const Floats run = (place * step - start) + (place * stepRest + origin);
        const Floats across = rise * u - run * v;
        const Floats point = compress(place * stride + load(firsts + line), isHit);
        store(hits.points + count, __builtin_convertvector(point, Ints));
        store(hits.squares + count, compress(across * across, isHit));
        count += countOf(isHit);
        if (count > Hits::MOST) hits.lower(squares, count), count = 0;
      }
    } while (++skipped < width);
  }
  return count;
}

// For an even grid. It overwrites `edges`.
inline void measureGrid(const Task& task, const Shape& shape, Items edges, Target target) {
  const int most = STRIP * LANES / 4, strips = (task.rows + most - 1) / most;
  const int height = roundUp((task.rows + strips - 1) / strips, LANES / 4);
  for (int bottom = 0; bottom < task.rows; bottom += height) {
    measureStrips<STRIP>(task, bottom, std::min(height, task.rows - bottom), shape, target);
  }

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
  Hits hits;
  int count = listSlabs<0>(task, edges, lists[0], counts[0], hits, 0, target.squares);
  count = listSlabs<1>(task, edges, lists[1], counts[1], hits, count, target.squares);
  hits.lower(target.squares, count);
  if (!anyLong) return;

  Items kept = {edges.memory, edges.stride, 0};
  for (int i = 0; i < edges.count; i += LANES) {
    for (int field = 0; field < RADIUS; field++) {
      store(kept[field] + kept.count, compress(load(edges[field] + i), longs[i / LANES]));
    }
    kept.count += countOf(longs[i / LANES]);
  }
  measureAllPairs(task, kept, {target.squares, true});
}

// Roughly the vector operations that `measureGrid` takes, or infinity if it cannot be used.
inline float costOfGrid(const Task& task, const Items& edges) {
  const float step = std::min(task.axes[0].step, task.axes[1].step);
  if (step == 0 || edges.count > MOST_EDGES) return INFINITY;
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
