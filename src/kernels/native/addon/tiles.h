// Sorts reference points into tiles, and on the plane those into a tree of blocks.
#pragma once
#include "task.h"

// A block of no more tiles than this is not divided.
constexpr int LEAF_TILES = 4;

// Orders points as a k-d tree would, with each cut after the first half of the tiles. The same
// points give the same tiles with any standard library.
inline void sortNearby(int* points, int count, int lanes, const std::vector<const float*>& axes) {
  if (count <= lanes) return std::sort(points, points + count);
  const float* widest = axes[0];
  float most = 0;
  for (const float* values : axes) {
    float low = INFINITY, high = -INFINITY;
    for (int i = 0; i < count; i++) {
      low = std::min(low, values[points[i]]);
      high = std::max(high, values[points[i]]);
    }
    if (high - low > most) widest = values, most = high - low;
  }
  const int cut = (count + lanes - 1) / lanes / 2 * lanes;
  std::nth_element(points, points + cut, points + count, [=](int a, int b) {
    return widest[a] != widest[b] ? widest[a] < widest[b] : a < b;
  });
  sortNearby(points, cut, lanes, axes);
  sortNearby(points + cut, count - cut, lanes, axes);
}

// The points in tiles. Repeats fill the last.
inline std::vector<int> tileByPlace(const Task& task, const std::vector<const float*>& axes) {
  std::vector<int> points(task.count);
  std::iota(points.begin(), points.end(), 0);
  sortNearby(points.data(), task.count, task.lanes, axes);
  points.resize(roundUp(task.count, task.lanes), int(points.back()));
  return points;
}

// A grid's tile has four columns. Those at the right and the top overlap the ones before.
inline void tileGrid(const Task& task, Window tiles, std::vector<int>& points) {
  const int height = task.lanes / 4;
  for (int j = tiles.bottom; j < tiles.top; j++) {
    for (int i = tiles.left; i < tiles.right; i++) {
      for (int lane = 0; lane < task.lanes; lane++) {
        const int row = std::min(j * height + lane / 4, task.rows - 1);
        points.push_back(row * task.columns + std::min(4 * i, task.columns - 4) + lane % 4);
      }
    }
  }
}

inline int areaOf(Window window) {
  return (window.right - window.left) * (window.top - window.bottom);
}

// Cuts across the side with more points. Tiles that are no grid are one row.
inline void halve(const Task& task, Window tiles, int times, std::vector<Window>& parts) {
  if (times == 0 || areaOf(tiles) <= LEAF_TILES) return parts.push_back(tiles);
  const int width = tiles.right - tiles.left, height = tiles.top - tiles.bottom;
  Window first = tiles, second = tiles;
  if (width > 1 && 16 * width >= task.lanes * height) {
    first.right = second.left = tiles.left + width / 2;
  } else {
    first.top = second.bottom = tiles.bottom + height / 2;
  }
  halve(task, first, times - 1, parts);
  halve(task, second, times - 1, parts);
}

inline void addBlock(Task& task, int index, Window tiles, int firstTile) {
  Block block = {INFINITY, INFINITY, -INFINITY, -INFINITY, firstTile, firstTile + areaOf(tiles),
                 0,        0};
  if (areaOf(tiles) > LEAF_TILES) {
    std::vector<Window> parts;
    halve(task, tiles, 2, parts);
    block.firstPart = block.endPart = task.blocks.size();
    task.blocks.resize(block.firstPart + parts.size());
    for (Window part : parts) {
      addBlock(task, block.endPart++, part, firstTile);
      firstTile += areaOf(part);
    }
  } else if (task.isGrid) {
    tileGrid(task, tiles, task.tilePoints);
  }
  for (int i = block.firstTile * task.lanes; i < block.endTile * task.lanes; i++) {
    const float x = task.xs[task.tilePoints[i]], y = task.ys[task.tilePoints[i]];
    block.x0 = std::min(block.x0, x);
    block.y0 = std::min(block.y0, y);
    block.x1 = std::max(block.x1, x);
    block.y1 = std::max(block.y1, y);
  }
  task.blocks[index] = block;
}

// Gives each tile a vector of each field, which is an array by point.
inline void fillTiles(Task& task, const std::vector<const float*>& fields) {
  float* to = task.tiles.reserve(task.tilePoints.size() * fields.size());
  for (size_t first = 0; first < task.tilePoints.size(); first += task.lanes) {
    for (const float* values : fields) {
      for (int lane = 0; lane < task.lanes; lane++) *to++ = values[task.tilePoints[first + lane]];
    }
  }
}

inline void layOutPlane(Task& task) {
  Window tiles = {0, 0, (task.count + task.lanes - 1) / task.lanes, 1};
  if (task.isGrid) tiles = {0, 0, (task.columns + 3) / 4, (4 * task.rows - 1) / task.lanes + 1};
  task.tilePoints = task.isGrid ? std::vector<int>() : tileByPlace(task, {task.xs, task.ys});
  task.blocks.resize(1);
  addBlock(task, 0, tiles, 0);
  fillTiles(task, {task.xs, task.ys});
  task.tileCount = areaOf(tiles);
}
