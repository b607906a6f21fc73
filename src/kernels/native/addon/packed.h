// Reads rows of packed shapes as `Sampler` would, unless it might halve a chord.

// Whether any chord may be longer than `longChord`, or any coordinate is too large or no number.
inline bool needsSampler(const Shape& shape, float longChord) {
  const float *xs = shape.xs, *ys = shape.ys;
  Bits found = 0;
  for (Path path : shape.paths) {
    const Floats longest = splat(path.kind == POINTS ? INFINITY : longChord * (1 - 4 * ROUNDING));
    for (int i = path.first; i < path.end; i += LANES) {
      const Floats x = load(xs + i), y = load(ys + i), size = magnitude(x) + magnitude(y);
      const Floats limit = notNegative(longest - ROUNDING * size);
      const Floats square = norm(load(xs + i + 1) - x, load(ys + i + 1) - y);
      found |= ~atMost(size, splat(LARGEST / 2)) & firstLanes(path.end - i);
      found |= ~atMost(square, limit * limit) & firstLanes(path.end - i - 1);
    }
  }
  return found;
}

// Subtracts the origin in float64. Returns whether all the vertices are near the first, which
// rules out what `needsSampler` looks for.
INLINE bool readVertices(const Packed& packed, int first, int count, Shape& shape) {
  float *xs = shape.xs, *ys = shape.ys;
  const double* xy = packed.xy + 2 * size_t(first);
  Doubles origin;
  UNROLL for (int lane = 0; lane < LANES / 2; lane++) origin[lane] =
      lane & 1 ? packed.y0 : packed.x0;
  const float x0 = xy[0] - packed.x0, y0 = xy[1] - packed.y0, size = std::abs(x0) + std::abs(y0);
  const Floats near =
      splat(std::min(0.49f * float(packed.longChord), LARGEST / 4) - ROUNDING * size);
  Bits isFar = !(size < LARGEST / 4);
  for (int i = 0; i < count; i += LANES) {
    const double* from = xy + 2 * i;
    double last[2 * LANES];
    if (size_t(first) + i + LANES > packed.vertices) {
      std::memset(last, 0, sizeof last);
      from = static_cast<double*>(std::memcpy(last, from, 2 * sizeof(double) * (count - i)));
    }
    Doubles parts[4];
    UNROLL for (int k = 0; k < 4; k++) parts[k] = load<Doubles>(from + k * LANES / 2) - origin;
    const Floats low = toFloats(parts[0], parts[1]), high = toFloats(parts[2], parts[3]);
    const Floats x = everyOther(low, high, 0), y = everyOther(low, high, 1);
    store(xs + i, x);
    store(ys + i, y);
    isFar |= ~atMost(magnitude(x - x0) + magnitude(y - y0), near) & firstLanes(count - i);
  }
  return !isFar;
}

// Returns false if the row needs the sampler.
INLINE bool readPacked(const Packed& packed, int row, Shape& shape) {
  constexpr const char* MISPLACED = "A path ends before it starts, or after the last vertex";
  const int firstPath = row > 0 ? readOnce(packed.rowEnds + row - 1) : 0;
  const int endPath = readOnce(packed.rowEnds + row);
  require(0 <= firstPath && firstPath <= endPath && size_t(endPath) <= packed.paths,
          "A row ends before it starts, or after the last path");
  const int first = firstPath > 0 ? readOnce(packed.pathEnds + firstPath - 1) : 0;
  const int last = endPath > firstPath ? readOnce(packed.pathEnds + endPath - 1) : first;
  require(0 <= first && first <= last && size_t(last) <= packed.vertices, MISPLACED);
  shape.start(last - first);
  const bool isSmall = first == last || readVertices(packed, first, last - first, shape);
  for (int path = firstPath; path < endPath; path++) {
    const int end = readOnce(packed.pathEnds + path), kind = readOnce(packed.kinds + path);
    require(first + shape.count < end && end <= last, MISPLACED);
    require(kind <= HOLE, "A path is of an unknown kind");
    shape.addPath(Kind(kind), end - first - shape.count);
  }
  return isSmall || !needsSampler(shape, packed.longChord);
}
