// Turns squared distances into an encoding's values.

// Vectors are taken this many at a time, so that none waits long for its square root.
constexpr int AT_ONCE = 4;
// The output is fetched into the cache this many values before it is written.
constexpr int FETCHED = 512;

// 2 ** (distance * rate), or 2 less that inside a signed polygon, and 0 at or below the floor.
template <bool SIGNED, bool PER_POINT, int VECTORS>
INLINE void findProximities(const float* squares, const float* rates, int first, float floor,
                            Floats (&values)[VECTORS]) {
  UNROLL for (int k = 0; k < VECTORS; k++) {
    const int i = first + k * LANES;
    const Floats distances = root(SIGNED ? magnitude(load(squares + i)) : load(squares + i));
    values[k] = distances * (PER_POINT ? load(rates + i) : splat(rates[0]));
  }
  UNROLL for (int k = 0; k < VECTORS; k++) {
    values[k] = powerOfTwo(values[k]);
    if (SIGNED) values[k] = load<Ints>(squares + first + k * LANES) < 0 ? 2 - values[k] : values[k];
  }
  if (floor == 0) return;
  UNROLL for (int k = 0; k < VECTORS; k++) values[k] = values[k] > floor ? values[k] : Floats{};
}

// Writes one channel of the points from `first` up to `end`.
template <bool SIGNED, bool PER_POINT>
void writeChannel(const Task& task, const float* squares, int first, int end, int channel,
                  float* out) {
  const float* rates = task.rates + size_t(channel) * (PER_POINT ? task.count : 1);
  const float floor = task.floor;
  const size_t channels = task.channels();
  for (; channels == 1 && first + AT_ONCE * LANES <= end; first += AT_ONCE * LANES) {
    Floats values[AT_ONCE];
    findProximities<SIGNED, PER_POINT>(squares, rates, first, floor, values);
    UNROLL for (int k = 0; k < AT_ONCE; k++) {
      float* to = out + first + k * LANES;
      __builtin_prefetch(reinterpret_cast<void*>(uintptr_t(to) + sizeof(float) * FETCHED), 1);
      store(to, values[k]);
    }
  }
  for (; first < end; first += LANES) {
    Floats values[1];
    findProximities<SIGNED, PER_POINT>(squares, rates, first, floor, values);
    float* to = out + first * channels + channel;
    if (channels == 1) {
      storeFirst(to, values[0], end - first);
      continue;
    }
    float each[LANES];
    store(each, values[0]);
    for (int lane = 0; lane < std::min(LANES, end - first); lane++)
      to[lane * channels] = each[lane];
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
