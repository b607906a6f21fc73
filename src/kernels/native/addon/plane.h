// Encodes a row on the plane: chooses a method for its distances, fills its polygons, and decays.

// A grid with no more points than this is measured whole, even if little of it is in reach.
constexpr int SMALL_GRID = 32 * LANES;

// Fills an array that has `each` numbers to a point, within a window.
inline void fillWindow(const Task& task, float* array, size_t each, Window window, float value) {
  const int width = window.right - window.left;
  const int height = width == task.columns ? window.top - window.bottom : 1;
  for (int row = window.bottom; row < window.top; row += height) {
    float* to = array + each * (row * task.columns + window.left);
    int count = each * width * height;
    for (; count > LANES; count -= LANES, to += LANES) store(to, splat(value));
    storeFirst(to, splat(value), count);
  }
}

// The points of a grid that are within reach of the shape's box.
inline Window windowOf(const Task& task, const Shape& shape) {
  if (task.scales == 0) return task.whole();
  if (shape.count == 0) return {};
  if (!task.isGrid || task.count <= SMALL_GRID || task.reach > task.extent) return task.whole();
  int ends[2][2];
  for (int axis = 0; axis < 2; axis++) {
    const float *values = axis ? shape.ys : shape.xs, *lines = task.axes[axis].lines;
    Floats low = splat(values[0]), high = low;
    for (int i = 0; i < shape.count; i += LANES) {
      const Floats each = laneNumbers() < shape.count - i ? load(values + i) : low;
      low = lesser(low, each);
      high = greater(high, each);
    }
    const float* end = lines + task.axes[axis].count;
    ends[axis][0] = std::lower_bound(lines, end, double(leastOf(low)[0]) - task.reach) - lines;
    ends[axis][1] = std::upper_bound(lines, end, double(mostOf(high)[0]) + task.reach) - lines;
    if (ends[axis][0] >= ends[axis][1]) return {};
  }
  return {ends[0][0], ends[1][0], ends[0][1], ends[1][1]};
}

// Gives the points in the window their squared distances to the shape's edges. Costs are in vector
// operations, roughly.
inline void measureEdges(Task& task, const Shape& shape, Window window, Scratch& scratch,
                         bool lowers) {
  const Target target = {scratch.squares, lowers};
  const float vectors = float(task.count) / LANES, inReach = float(areaOf(window)) / LANES;
  if (shape.count == 1 && !lowers && vectors < 8 * inReach + 200) {
    return measurePoint(task, shape.xs[0], shape.ys[0], target.squares);
  }
  const Items edges = buildEdges(shape, task.chords, scratch);
  const float count = edges.count, ofPairs = 12 * vectors * count;
  const float ofSearch =
      1000 + 40 * count + inReach * (task.isGrid ? 40 : 40 + 3 * LANES) +
      std::min(inReach, std::sqrt(100 * inReach)) * (150 + 2 * std::min(count, 100.f));
  const float budget = std::min(ofPairs, ofSearch);
  if (!lowers && isGridCheaper(task, edges, budget))
    return measureGrid(task, shape, edges, scratch);
  if (ofPairs <= ofSearch) return measureAllPairs(task, edges, target);
  if (task.tileCount == 0) layOutPlane(task);
  if (!lowers) fillWindow(task, target.squares, 1, window, UNREACHED);
  Search(task, edges, scratch, target).run();
}

inline void measure(Task& task, Window window, Scratch& scratch) {
  const Shape& shape = scratch.shape;
  float* squares = scratch.squares.reserve(task.count);
  if (shape.count == 0) return fillWindow(task, squares, 1, window, UNREACHED);
  // Depth is measured to rings alone, so points and lines come after the interior is known.
  const bool isMixed = task.isSigned && shape.hasRings && shape.hasOthers;
  if (isMixed) scratch.part.select(shape, true);
  measureEdges(task, isMixed ? scratch.part : shape, window, scratch, false);
  if (!shape.hasRings) return;
  if (task.scanlines.count == 0) findScanlines(task);
  Interior(task, shape).fill(squares);
  if (!isMixed) return;
  scratch.part.select(shape, false);
  measureEdges(task, scratch.part, window, scratch, true);
}

// Encodes `scratch.shape` as one layer of `out`, which is zero outside `written`. Both are updated.
__attribute__((noinline)) inline void encodeLayer(Task& task, Scratch& scratch, int layer,
                                                  float* out, Window& written) {
  const Window window = windowOf(task, scratch.shape);
  const int area = areaOf(window);
  if (layer == 0) {
    if (area < task.count || task.layers > 1) fillWindow(task, out, task.channels(), written, 0);
    written = {};
  }
  if (area == 0) return;
  written =
      areaOf(written) == 0
          ? window
          : Window{std::min(written.left, window.left), std::min(written.bottom, window.bottom),
                   std::max(written.right, window.right), std::max(written.top, window.top)};
  measure(task, window, scratch);
  if (task.scales == 0)
    writeDistances(task, scratch.squares, out);
  else
    writeProximities(task, scratch.squares, window, layer, out);
}
