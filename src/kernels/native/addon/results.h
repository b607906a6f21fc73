// Turns squared distances into an encoding's values.

// Square roots are taken this many vectors before they are needed, so that nothing waits for one.
constexpr int AHEAD = 3;
// The output is fetched into the cache this many values before it is written.
constexpr int FETCHED = 512;

// Writes one channel of the points from `first` up to `end`: 2 ** (distance * rate), or 2 less that
// inside a signed polygon, and 0 at or below the floor.
template <bool SIGNED, bool PER_POINT>
void writeChannel(const Task& task, const float* squares, int first, int end, int channel,
                  float* out) {
  const float* rates = task.rates + size_t(channel) * (PER_POINT ? task.count : 1);
  const Floats rate = splat(rates[0]), floor = splat(std::max(task.floor, SMALLEST));
  const size_t channels = task.channels();
  Floats distances[AHEAD + 1];
  UNROLL for (int k = 0; k < AHEAD; k++) {
    distances[k + 1] = root(magnitude(load(squares + first + k * LANES)));
  }
  float* to = out + first * channels + channel;
  for (int i = first; i < end; i += LANES, to += LANES * channels) {
    UNROLL for (int k = 0; k < AHEAD; k++) distances[k] = distances[k + 1];
    const Floats later = load(squares + i + AHEAD * LANES);
    distances[AHEAD] = root(SIGNED ? magnitude(later) : later);
    Floats values = powerOfTwo(distances[0] * (PER_POINT ? load(rates + i) : rate));
    if (SIGNED) values = load<Ints>(squares + i) < 0 ? 2 - values : values;
    values = values > floor ? values : Floats{};
    if (channels == 1 && i + LANES <= end) {
      __builtin_prefetch(reinterpret_cast<void*>(uintptr_t(to) + 4 * FETCHED), 1);
      store(to, values);
    } else if (channels == 1) {
      storeFirst(to, values, end - i);
    } else {
      float each[LANES];
      store(each, values);
      for (int lane = 0; lane < std::min(LANES, end - i); lane++) to[lane * channels] = each[lane];
    }
  }
}

// Writes the channels of one layer, within a window.
inline void writeProximities(const Task& task, const float* squares, Window window, int layer,
                             float* out) {
  const auto write = task.isSigned
                         ? (task.perPoint ? writeChannel<true, true> : writeChannel<true, false>)
                         : (task.perPoint ? writeChannel<false, true> : writeChannel<false, false>);
  const int width = window.right - window.left;
  const int height = width == task.columns ? window.top - window.bottom : 1;
  for (int row = window.bottom; row < window.top; row += height) {
    const int first = row * task.columns + window.left;
    for (int scale = 0; scale < task.scales; scale++) {
      write(task, squares, first, first + width * height, layer * task.scales + scale, out);
    }
  }
}

// Writes the distances, with the sign of `squares`.
inline void writeDistances(const Task& task, const float* squares, float* out) {
  for (int i = 0; i < task.count; i += LANES) {
    const Floats square = load(squares + i), distance = lesser(root(magnitude(square)), splat(FAR));
    storeFirst(out + i, (Ints)square < 0 ? -distance : distance, task.count - i);
  }
}
