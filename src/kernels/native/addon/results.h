// Turns squared distances into an encoding's values.

// 2 ** (distance * rate), or 2 less that inside a signed polygon, and 0 at or below the floor.
template <bool SIGNED>
INLINE Floats proximities(Floats squares, Floats rates, Floats floor) {
  Floats values = powerOfTwo(root(SIGNED ? magnitude(squares) : squares) * rates);
  if (SIGNED) values = (Ints)squares < 0 ? 2 - values : values;
  return values > floor ? values : Floats{};
}

// Writes one channel of the points from `first` up to `end`.
template <bool SIGNED, bool PER_POINT>
void writeChannel(const Task& task, const float* squares, int first, int end, int channel, float* out) {
  const float* rates = task.rates + size_t(channel) * (PER_POINT ? task.count : 1);
  const Floats rate = splat(rates[0]), floor = splat(std::max(task.floor, SMALLEST));
  const size_t channels = task.channels();
  int i = first;
  if (channels == 1) {
    for (; i + LANES <= end; i += LANES) {
      store(out + i, proximities<SIGNED>(load(squares + i), PER_POINT ? load(rates + i) : rate, floor));
    }
  }
  for (; i < end; i += LANES) {
    const Floats values = proximities<SIGNED>(load(squares + i), PER_POINT ? load(rates + i) : rate, floor);
    float* to = out + i * channels + channel;
    if (channels == 1) {
      storeFirst(to, values, end - i);
    } else if (i + LANES <= end) {
      UNROLL for (int lane = 0; lane < LANES; lane++) to[lane * channels] = values[lane];
    } else {
      for (int lane = 0; lane < end - i; lane++) to[lane * channels] = values[lane];
    }
  }
}

// Writes the channels of one layer, within a window.
inline void writeProximities(const Task& task, const float* squares, Window window, int layer, float* out) {
  const auto write = task.isSigned ? (task.perPoint ? writeChannel<true, true> : writeChannel<true, false>)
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
