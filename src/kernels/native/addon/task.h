// All that a kernel needs but the shapes.
#pragma once
#include "buffer.h"

// The distance to an empty shape: `FAR` in `../../signatures.ts`.
constexpr float FAR = 1e18f;
// The squared distance of a point that nothing has reached.
constexpr float UNREACHED = 3e38f;

// Columns and rows of reference points: the first, and the one after the last.
struct Window {
  int left, bottom, right, top;
};

// A block of reference points, in a tree of ever smaller ones.
struct Block {
  float x0, y0, x1, y1;
  int firstTile, endTile;
  // The blocks that divide it, if any.
  int firstPart, endPart;
};

// One direction of a grid.
struct Axis {
  int count;
  // The coordinate of each line, and the number of its first point. The last ones repeat.
  Buffer<float> lines, firsts;
  // The step of an even grid, or 0.
  float step = 0;
  // From a point's number to that of the next along this axis.
  float stride;
};

// The distinct y of the reference points, and the points on each from left to right.
struct Scanlines {
  int count = 0;
  // Between -Infinity and Infinity.
  std::vector<float> ys;
  // Where each line starts among the places, which are the points in this order.
  std::vector<int> starts;
  // By place. A grid is in this order already, and has neither.
  std::vector<float> xs;
  std::vector<int> points;
  // A bit for each place. They are zero between shapes.
  std::vector<uint64_t> toggles, holes, insides;
};

struct Task {
  // For these see `NativeTask` in `../addon.ts`.
  int lanes, columns, layers, scales;
  bool sphere, chords, isSigned;
  float reach, floor, radius;

  // Points that are no grid are one row.
  int count, rows;
  bool isGrid;
  // The values in an encoding.
  size_t size;
  // The coordinates in the order given, and the largest of them.
  Buffer<float> xs, ys, zs;
  float extent = 0;
  // The power of 2 for a unit of distance: for each channel one, or with `perPoint` a run of them.
  Buffer<float> rates;
  bool perPoint;
  Axis axes[2];

  // The rest is made when it is first needed.

  // A tile is a vector of points near each other: their numbers, and then vectors of coordinates.
  // In a grid, each four lanes are consecutive points.
  int tileCount = 0;
  std::vector<int> tilePoints;
  Buffer<float> tiles;
  std::vector<Block> blocks;
  // On the sphere: see `sphere-tiles.h`.
  Buffer<float> groups;
  Scanlines scanlines;

  Window whole() const { return {0, 0, columns, rows}; }
  int channels() const { return layers * std::max(scales, 1); }
  float rateAt(int point, int channel) const {
    return perPoint ? rates[size_t(channel) * count + point] : rates[channel];
  }
};

// Notes the lines of a grid along one axis, and their step if it is even but for rounding.
inline void findAxis(Axis& axis, const float* values, int count, int stride, float extent) {
  axis.count = count;
  axis.stride = stride;
  axis.lines.reserve(count);
  axis.firsts.reserve(count);
  const double step = (double(values[(count - 1) * stride]) - values[0]) / std::max(count - 1, 1);
  bool isEven = step > 1e-12;
  for (int i = 0; i < count + WIDEST; i++) {
    const int line = std::min(i, count - 1);
    axis.lines[i] = values[line * stride];
    axis.firsts[i] = line * stride;
    isEven &= std::abs(double(axis.lines[i]) - values[0] - line * step) <= 0x1p-23 * extent;
  }
  if (isEven) axis.step = step;
}

// `points` has the coordinates of one point after another.
inline void takePoints(Task& task, const float* points) {
  Buffer<float>* targets[] = {&task.xs, &task.ys, &task.zs};
  const int dimensions = task.sphere ? 3 : 2;
  for (int axis = 0; axis < dimensions; axis++) {
    float* values = targets[axis]->zeros(task.count);
    for (int i = 0; i < task.count; i++) {
      values[i] = points[size_t(dimensions) * i + axis];
      require(std::abs(values[i]) < 1e17f, "Reference points must be finite");
      task.extent = std::max(task.extent, std::abs(values[i]));
    }
  }
  if (!task.isGrid) return;
  findAxis(task.axes[0], task.xs, task.columns, 1, task.extent);
  findAxis(task.axes[1], task.ys, task.rows, task.columns, task.extent);
}

// `rates` are 1 / scale, in the order of an encoding's values.
inline void takeRates(Task& task, const double* rates) {
  const size_t channels = task.channels(), run = task.perPoint ? task.count : 1;
  const double unit = -M_LOG2E * (task.sphere ? task.radius : 1);
  task.rates.zeros(channels * run);
  for (size_t i = 0; i < channels * run; i++) {
    const double rate = rates[i];
    require(rate >= 0, "Rates must not be negative");
    task.rates[i % channels * run + i / channels] = std::max(unit * rate, -3e38);
  }
}

inline void findScanlines(Task& task) {
  Scanlines lines;
  const float *xs = task.xs, *ys = task.ys;
  if (!task.isGrid) {
    lines.points.resize(task.count);
    std::iota(lines.points.begin(), lines.points.end(), 0);
    std::sort(lines.points.begin(), lines.points.end(),
              [=](int a, int b) { return ys[a] != ys[b] ? ys[a] < ys[b] : xs[a] < xs[b]; });
    for (int point : lines.points) lines.xs.push_back(xs[point]);
  }
  lines.ys.push_back(-INFINITY);
  for (int place = 0; place < task.count; place += task.isGrid ? task.columns : 1) {
    const float y = ys[task.isGrid ? place : lines.points[place]];
    if (!task.isGrid && y == lines.ys.back()) continue;
    lines.ys.push_back(y);
    lines.starts.push_back(place);
  }
  lines.count = lines.starts.size();
  lines.ys.push_back(INFINITY);
  lines.starts.push_back(task.count);
  lines.toggles = lines.holes = lines.insides = std::vector<uint64_t>(task.count / 64 + 1);
  task.scanlines = std::move(lines);
}
