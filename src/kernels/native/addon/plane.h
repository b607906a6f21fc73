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
inline void measureEdges(Task& task, const Shape& shape, Window window, Scratch& scratch, bool lowers) {
  const Target target = {scratch.squares, lowers};
  const float vectors = float(task.count) / LANES, inReach = float(areaOf(window)) / LANES;
  if (shape.count == 1 && !lowers && vectors < 8 * inReach + 200) {
    return measurePoint(task, shape.xs[0], shape.ys[0], target.squares);
  }
  const Items edges = buildEdges(shape, task.chords, scratch);
  const float ofPairs = 12 * vectors * edges.count, ofGrid = costOfGrid(task, edges);
  const float ofSearch = 1000 + inReach * (task.isGrid ? 0 : 3 * LANES) +
                         std::min(inReach, std::sqrt(100 * inReach)) * (150 + std::min(edges.count, 100) * 2.f) + inReach * 40 + 40 * edges.count;
  if (ofGrid <= std::min(ofPairs, ofSearch)) return measureGrid(task, shape, edges, target);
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
__attribute__((noinline)) inline void encodeLayer(Task& task, Scratch& scratch, int layer, float* out, Window& written) {
  const Window window = windowOf(task, scratch.shape);
  const int area = areaOf(window);
  if (layer == 0) {
    if (area < task.count || task.layers > 1) fillWindow(task, out, task.channels(), written, 0);
    written = {};
  }
  if (area == 0) return;
  written = areaOf(written) == 0 ? window
                : Window{std::min(written.left, window.left), std::min(written.bottom, window.bottom),
                         std::max(written.right, window.right), std::max(written.top, window.top)};
  measure(task, window, scratch);
  if (task.scales == 0) writeDistances(task, scratch.squares, out);
  else writeProximities(task, scratch.squares, window, layer, out);
}

inline void encodeSamples(Task& task, Scratch& scratch, const float* samples, const float* end, float* out, Window& written) {
  for (int layer = 0; layer < task.layers; layer++) {
    samples = readSamples(samples, end, layer, scratch.shape);
    // if (task.sphere) encodeSphere(task, scratch, out); else
    encodeLayer(task, scratch, layer, out, written);
  }
  require(samples == end, "A sample belongs to no channel");
}

// Reads a row as `Sampler` would. Returns false if it has a chord that `Sampler` may halve, or a
// coordinate that is no sample's.
INLINE bool readPacked(const Packed& packed, int row, Shape& shape) {
  const int firstPath = row > 0 ? readOnce(packed.rowEnds + row - 1) : 0, endPath = readOnce(packed.rowEnds + row);
  require(0 <= firstPath && firstPath <= endPath && size_t(endPath) <= packed.paths,
          "A row ends before it starts, or after the last path");
  const int first = firstPath > 0 ? readOnce(packed.pathEnds + firstPath - 1) : 0;
  const int last = endPath > firstPath ? readOnce(packed.pathEnds + endPath - 1) : first;
  constexpr const char* MISPLACED = "A path ends before it starts, or after the last vertex";
  require(0 <= first && first <= last && size_t(last) <= packed.vertices, MISPLACED);
  shape.start(last - first);
  float *xs = shape.xs, *ys = shape.ys;
  const double* xy = packed.xy + 2 * size_t(first);
  const double x0 = packed.x0, y0 = packed.y0;
  for (int i = 0; i < last - first; i++) {
    xs[i] = xy[2 * i] - x0;
    ys[i] = xy[2 * i + 1] - y0;
  }
  Bits isOdd = 0;
  for (int path = firstPath; path < endPath; path++) {
    const int end = readOnce(packed.pathEnds + path), kind = readOnce(packed.kinds + path), start = shape.count;
    require(first + start < end && end <= last, MISPLACED);
    require(kind <= HOLE, "A path is of an unknown kind");
    shape.addPath(Kind(kind), end - first - start);
    const Floats longChord = splat(kind == POINTS ? INFINITY : packed.longChord);
    for (int i = start; i < shape.count; i += LANES) {
      const Floats x = load(xs + i), y = load(ys + i), size = magnitude(x) + magnitude(y);
      const Floats limit = notNegative(longChord * (1 - 4 * ROUNDING) - ROUNDING * size);
      isOdd |= ~atMost(size, splat(LARGEST / 2)) & firstLanes(shape.count - i);
      isOdd |= ~atMost(norm(load(xs + i + 1) - x, load(ys + i + 1) - y), limit * limit) & firstLanes(shape.count - i - 1);
    }
  }
  return !isOdd;
}

// Encodes the rows from `row` up to `end`, and stops at one that `readPacked` turns down.
inline int encodePacked(Task& task, Scratch& scratch, const Packed& packed, int row, int end, float* out) {
  for (; row < end && readPacked(packed, row, scratch.shape); row++, out += task.size) {
    Window written = task.whole();
    encodeLayer(task, scratch, 0, out, written);
  }
  return row;
}
