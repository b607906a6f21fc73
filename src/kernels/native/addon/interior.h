// Finds the reference points inside polygons, by the method of `../../cpu/assembly/interior.ts`.
// Each edge toggles a bit on each scanline that it crosses, and a running parity fills the ring.

class Interior {
 public:
  Interior(Task& task, const Shape& shape) : task(task), lines(task.scanlines), shape(shape) {}

  // Sets `squares` inside polygons to 0, or with `signed` makes it negative.
  void fill(float* squares) {
    Range crossed = none(), ofHoles = none();
    // Last to first, so that a polygon's holes are known at its shell.
    for (size_t i = shape.paths.size(); i-- > 0;) {
      const Path ring = shape.paths[i];
      if (ring.kind < SHELL) continue;
      const Range own = toggleRing(ring);
      if (own.low < own.high) {
        sweep(own, ring.kind == HOLE);
        crossed.add(own);
        if (ring.kind == HOLE) ofHoles.add(own);
      }
      if (ring.kind == SHELL) clearHoles(ofHoles), ofHoles = none();
    }
    clearHoles(ofHoles);
    if (crossed.low < crossed.high) mark(crossed, squares);
  }

 private:
  const Task& task;
  Scanlines& lines;
  const Shape& shape;

  // Of scanlines.
  struct Range {
    int low, high;
    void add(Range other) { low = std::min(low, other.low), high = std::max(high, other.high); }
  };

  Range none() const { return {lines.count, 0}; }
  int wordOf(int line) const { return lines.starts[line] >> 6; }
  void toggle(int place) { lines.toggles[place >> 6] ^= uint64_t(1) << (place & 63); }

  // How many of some sorted values are below one. The step of an even grid gives a guess.
  INLINE static int countBelow(const float* values, int count, double value, float step) {
    if (step == 0) return std::lower_bound(values, values + count, value) - values;
    int i = std::min(std::max(0.0, (value - values[0]) / step + 1), double(count));
    while (i < count && values[i] < value) i++;
    while (i > 0 && values[i - 1] >= value) i--;
    return i;
  }

  INLINE Range toggleRing(Path ring) {
    const float *ys = shape.ys, *lineYs = lines.ys.data() + 1;
    // `line` counts the lines below the current vertex.
    const int start = countBelow(lineYs, lines.count, ys[ring.first], task.axes[1].step);
    int line = start;
    Range crossed = {line, line};
    for (int i = ring.first + 1; i < ring.end;) {
      const Floats y = load(ys + i);
      const Bits stays = atMost(y, splat(lineYs[line])) & ~atMost(y, splat(lineYs[line - 1]));
      const Bits leaves = ~stays & firstLanes(ring.end - i);
      if (!leaves) {
        i += LANES;
        continue;
      }
      i += firstOf(leaves);
      while (ys[i] > lineYs[line]) cross(i - 1, line++);
      while (ys[i] <= lineYs[line - 1]) cross(i - 1, --line);
      crossed.add({line, line});
      i++;
    }
    // A ring that is not closed ends at the right side.
    for (int open = std::min(start, line); open < std::max(start, line); open++) {
      toggle(lines.starts[open + 1]);
    }
    return crossed;
  }

  // Notes where the edge from a vertex to the next crosses a line.
  INLINE void cross(int vertex, int line) {
    const double ax = shape.xs[vertex], ay = shape.ys[vertex];
    const double x =
        ax + (lines.ys[line + 1] - ay) * (shape.xs[vertex + 1] - ax) / (shape.ys[vertex + 1] - ay);
    const int start = lines.starts[line];
    const float* xs = task.isGrid ? task.axes[0].lines : lines.xs.data() + start;
    toggle(start + countBelow(xs, lines.starts[line + 1] - start, x, task.axes[0].step));
  }

  void sweep(Range range, bool isHole) {
    uint64_t carry = 0;
    for (int i = wordOf(range.low), last = wordOf(range.high); i <= last; i++) {
      uint64_t bits = lines.toggles[i];
      lines.toggles[i] = 0;
      UNROLL for (int shift = 1; shift < 64; shift *= 2) bits ^= bits << shift;
      bits ^= carry;
      carry = -(bits >> 63);
      if (isHole)
        lines.holes[i] |= bits;
      else
        lines.insides[i] |= bits & ~lines.holes[i];
    }
  }

  void clearHoles(Range range) {
    if (range.low >= range.high) return;
    for (int i = wordOf(range.low); i <= wordOf(range.high); i++) lines.holes[i] = 0;
  }

  void mark(Range range, float* squares) {
    for (int i = wordOf(range.low), last = wordOf(range.high); i <= last; i++) {
      for (uint64_t bits = lines.insides[i]; bits; bits &= bits - 1) {
        const int place = 64 * i + __builtin_ctzll(bits);
        float& square = squares[task.isGrid ? place : lines.points[place]];
        square = task.isSigned ? -square : 0;
      }
      lines.insides[i] = 0;
    }
  }
};
