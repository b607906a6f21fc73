// Finds the nearest edge to every reference point in reach, by walking the tree of blocks and
// dropping at each block the edges that cannot be nearest anywhere in it.
//
// Let q be a point of the shape near the block's centre. The places that are nearer to q than to
// some other point form a half-plane, which is convex. So if all four corners of the block are
// nearer to q than to an edge, the whole block is, and the edge can go.
//
// For a block, the lanes are edges or runs. For a tile they are points, until each point is left
// with a few runs of edges of its own.

// These were tuned on the benchmark's workloads.
// With no more edges than this, measuring a block costs less than dividing it.
constexpr int FEW_EDGES = 8;
// Runs are opened into their parts while those are no more than this. It bounds every list.
constexpr int LIST = 16 * LANES;
// Edges are grouped into runs, and those into longer runs, while they are more than this.
constexpr int TOP = 64;

constexpr int MOST_LEVELS = 16;
// A list for each block on the way down, and for each level that is opened.
constexpr int MOST_LISTS = 16 + MOST_LEVELS;
constexpr int LIST_STRIDE = LIST + WIDEST;

class Search {
 public:
  Search(const Task& task, const Items& edges, Scratch& scratch, Target target)
      : task(task), target(target) {
    size_t room = 0;
    for (int count = edges.count; count > TOP;) {
      room += FIELDS * strideFor(count = (count + LANES - 1) / LANES);
    }
    float* memory = scratch.runs.reserve(room);
    for (levels[0] = edges; levels[top].count > TOP; top++) {
      const int count = (levels[top].count + LANES - 1) / LANES;
      levels[top + 1] = {memory, strideFor(count), count};
      memory += FIELDS * strideFor(count);
      pad(levels[top], top == 0 ? RADIUS : PARTS);
      buildRuns(levels[top], top == 0, levels[top + 1]);
    }
    lists = scratch.lists.reserve(MOST_LISTS * FIELDS * LIST_STRIDE);
    const int most = top > 0 ? levels[1].count + LANES : 0;
    numbers[0] = scratch.numbers.reserve(2 * most);
    numbers[1] = numbers[0] + most;
  }

  void run() { visit(task.blocks[0], levels[top], top, lists, false); }

 private:
  const Task& task;
  const Target target;
  Items levels[MOST_LEVELS];
  int top = 0;
  float* lists;
  int32_t* numbers[2];

  // The distances whose squares are given, made safely larger than their rounding errors.
  INLINE Floats upperBounds(Floats squares) const {
    return root(squares) * (1 + ROUNDING) + ROUNDING * task.extent;
  }

  // The memory from `free` on is for further lists.
  void visit(const Block& block, Items list, int level, float* free, bool narrows) {
    bool isInReach = false;
    while (list.count > 0) {
      const bool opens = level > 0 && list.count * LANES <= LIST;
      if (!opens && !narrows) break;
      level -= opens;
      if (level > 0)
        list = narrow<true>(block, list, opens, level, free, isInReach);
      else
        list = narrow<false>(block, list, opens, level, free, isInReach);
      free += FIELDS * LIST_STRIDE;
      narrows = false;
    }
    if (list.count == 0) return;
    const bool isEasy = level == 0 && list.count <= FEW_EDGES && isInReach;
    if (block.firstPart < block.endPart && !isEasy) {
      for (int part = block.firstPart; part < block.endPart; part++) {
        visit(task.blocks[part], list, level, free, true);
      }
    } else if (level == 0) {
      measureTiles(block, list);
    } else {
      for (int tile = block.firstTile; tile < block.endTile; tile++) descend(tile, list, level);
    }
  }

  // Keeps the items of a list, or with `opens` their parts, that may be nearest in the block.
  template <bool RUNS>
  INLINE Items narrow(const Block& block, const Items& list, bool opens, int level, float* free,
                      bool& isInReach) const {
    const Items source = opens ? levels[level] : list;
    const int vectors = opens ? list.count : (list.count + LANES - 1) / LANES;
    const float x = 0.5f * (block.x0 + block.x1), y = 0.5f * (block.y0 + block.y1);
    Floats best = splat(INFINITY), bestX = {}, bestY = {};
    for (int k = 0; k < vectors; k++) {
      const int i = opens ? list.partsOf(k) : k * LANES;
      const Edge edge = edgesFrom(source, i);
      Floats qx = edge.x, qy = edge.y;
      // q must be on the shape. Of a run's chord, only the ends are.
      if (!RUNS) {
        const Floats t = notNegative(nearer((x - qx) * edge.ux + (y - qy) * edge.uy, edge.length));
        qx += t * edge.ux;
        qy += t * edge.uy;
      }
      const Floats square = laneNumbers() < source.count - i ? norm(x - qx, y - qy) : best;
      bestX = square < best ? qx : bestX;
      bestY = square < best ? qy : bestY;
      best = nearer(best, square);
    }
    const Floats least = leastOf(best);
    const Ints lane = firstOf(atMost(best, least)) + Ints{};
    const Floats qx = permute(bestX, lane), qy = permute(bestY, lane);

    // Each lane has a corner, and how near an item must come to it.
    Floats cornerX = (laneNumbers() & 1) ? splat(block.x1) : splat(block.x0);
    Floats cornerY = (laneNumbers() & 2) ? splat(block.y1) : splat(block.y0);
    Floats bounds = upperBounds(norm(cornerX - qx, cornerY - qy));
    float x0 = block.x0, y0 = block.y0, x1 = block.x1, y1 = block.y1;
    isInReach = atMost(bounds, splat(task.reach)) == ALL;
    if (!isInReach) {
      const float margin = task.reach + upperBounds(norm(cornerX - x, cornerY - y))[0];
      if (least[0] > margin * margin) x0 = x1 = x, y0 = y1 = y, bounds = splat(margin);
    }

    Items kept = {free, LIST_STRIDE, 0};
    for (int k = 0; k < vectors; k++) {
      const int i = opens ? list.partsOf(k) : k * LANES;
      const Edge edge = edgesFrom(source, i);
      const Floats slack = RUNS ? load(source[RADIUS] + i) : ROUNDING * edge.length;
      Floats gap = {};
      UNROLL for (int corner = 0; corner < 4; corner++) {
        const Floats limit = bounds[corner] + slack;
        const Floats square =
            squaresTo(edge, splat(corner & 1 ? x1 : x0), splat(corner & 2 ? y1 : y0));
        gap = corner ? nearer(gap, square - limit * limit) : square - limit * limit;
      }
      const Bits isNear = atMost(gap, Floats{}) & firstLanes(source.count - i);
      UNROLL for (int field = 0; field < (RUNS ? FIELDS : RADIUS); field++) {
        store(kept[field] + kept.count, compress(load(source[field] + i), isNear));
      }
      kept.count += countOf(isNear);
    }
    return kept;
  }

  INLINE void storeTile(int tile, Floats squares) const {
    const int* points = task.tilePoints.data() + tile * LANES;
    if (task.isGrid) {
      int starts[LANES / 4];
      UNROLL for (int row = 0; row < LANES / 4; row++) starts[row] = points[4 * row];
      return storeRows(target, squares, starts);
    }
    for (int lane = 0; lane < LANES; lane++) {
      float& square = target.squares[points[lane]];
      square = target.lowers ? std::min(square, float(squares[lane])) : squares[lane];
    }
  }

  // Two at a time.
  INLINE void measureTiles(const Block& block, const Items& edges) const {
    for (int a = block.firstTile; a < block.endTile; a += 2) {
      const int b = std::min(a + 1, block.endTile - 1);
      const float *tileA = task.tiles + 2 * LANES * a, *tileB = task.tiles + 2 * LANES * b;
      Floats bestA = splat(UNREACHED), bestB = bestA;
      for (int i = 0; i < edges.count; i++) {
        const Edge edge = edgeAt(edges, i);
        bestA = nearer(bestA, squaresTo(edge, load(tileA), load(tileA + LANES)));
        bestB = nearer(bestB, squaresTo(edge, load(tileB), load(tileB + LANES)));
      }
      storeTile(a, bestA);
      storeTile(b, bestB);
    }
  }

  // Takes a tile down from runs to edges, opening only those that may beat the nearest vertex yet.
  void descend(int tile, const Items& list, int level) const {
    const Floats x = load(task.tiles + 2 * LANES * tile),
                 y = load(task.tiles + 2 * LANES * tile + LANES);
    // The candidates are stretches of `runs`, each of `length` items unless they end first.
    Items runs = list;
    const int32_t zero = 0, *starts = &zero;
    int stretches = 1, length = list.count;
    Floats toVertex = splat(UNREACHED);
    for (;; level--) {
      for (int k = 0; k < stretches; k++) {
        for (int i = starts[k], end = std::min(i + length, runs.count); i < end; i++) {
          toVertex = nearer(toVertex, norm(x - runs[X][i], y - runs[Y][i]));
        }
      }
      const Floats bounds = upperBounds(toVertex);
      if (level == 1)
        return storeTile(tile, measureOwnRuns(x, y, bounds, runs, starts, stretches, length));
      int32_t* kept = numbers[level & 1];
      int count = 0;
      for (int k = 0; k < stretches; k++) {
        for (int i = starts[k], end = std::min(i + length, runs.count); i < end; i++) {
          kept[count] = runs.partsOf(i);
          count += comesWithin(runs, i, x, y, bounds) != 0;
        }
      }
      runs = levels[level - 1];
      starts = kept;
      stretches = count;
      length = LANES;
    }
  }

  INLINE static Bits comesWithin(const Items& runs, int i, Floats x, Floats y, Floats bounds) {
    const Floats limits = bounds + runs[RADIUS][i];
    return atMost(squaresTo(edgeAt(runs, i), x, y), limits * limits);
  }

  // Measures each point against the edges of the runs that come within its bound.
  INLINE Floats measureOwnRuns(Floats x, Floats y, Floats bounds, const Items& runs,
                               const int32_t* starts, int stretches, int length) const {
    constexpr int MOST = 256;
    // A pair is the number of a run's first edge, plus the point's lane.
    int32_t pairs[MOST + LANES];
    int count = 0;
    Floats best[LANES];
    UNROLL for (int lane = 0; lane < LANES; lane++) best[lane] = splat(UNREACHED);
    for (int k = 0; k < stretches; k++) {
      for (int i = starts[k], end = std::min(i + length, runs.count); i < end; i++) {
        const Bits isNear = comesWithin(runs, i, x, y, bounds);
        store(pairs + count, compress((Floats)(runs.partsOf(i) + laneNumbers()), isNear));
        count += countOf(isNear);
        if (count > MOST) measurePairs(x, y, pairs, count, best), count = 0;
      }
    }
    measurePairs(x, y, pairs, count, best);
    // Each round halves the vectors, and leaves half as many lanes to each point.
    UNROLL for (int step = LANES / 2; step > 0; step /= 2) {
      const Ints isUpper = (laneNumbers() & step) != 0;
      UNROLL for (int i = 0; i < step; i++) {
        const Floats own = isUpper ? best[i + step] : best[i],
                     other = isUpper ? best[i] : best[i + step];
        best[i] = nearer(own, permute(other, laneNumbers() ^ step));
      }
    }
    return best[0];
  }

  INLINE void measurePairs(Floats x, Floats y, const int32_t* pairs, int count,
                           Floats* best) const {
    const Items edges = levels[0];
    float xs[LANES], ys[LANES];
    store(xs, x);
    store(ys, y);
    for (int k = 0; k < count; k++) {
      const int lane = pairs[k] & (LANES - 1);
      const Edge edge = edgesFrom(edges, pairs[k] - lane);
      best[lane] = nearer(best[lane], squaresTo(edge, splat(xs[lane]), splat(ys[lane])));
    }
  }
};
