// Sorts reference points on the sphere into tiles, by place and by how far the floor lets them see.
#pragma once
#include "tiles.h"

// The vectors of a tile. `REACH` is the square of a chord. A vector of rates for each scale
// follows.
enum TileField { TILE_X, TILE_Y, TILE_Z, TILE_REACH, TILE_RATES };
// The vectors of a group, whose lanes are tiles: the ball around each, and its furthest reach.
enum GroupField { GROUP_X, GROUP_Y, GROUP_Z, GROUP_RADIUS, GROUP_REACH, GROUP_FIELDS };

// Added to chords, to cover float32's rounding.
constexpr float MARGIN = 1e-6f;
// Longer than any chord.
constexpr float EVERYWHERE = 3;

// The chord beyond which all of a point's values are 0.
inline float reachOf(const Task& task, int point) {
  if (task.scales == 0) return EVERYWHERE;
  const double halvings = std::min(125.6, 2e-3 - std::log2(double(task.floor)));
  double angle = 0;
  for (int scale = 0; scale < task.scales; scale++) {
    angle = std::max(angle, halvings / std::abs(task.rateAt(point, scale)));
  }
  return angle < M_PI ? 2 * std::sin(angle / 2) + MARGIN : EVERYWHERE;
}

inline void layOutSphere(Task& task) {
  const int lanes = task.lanes;
  std::vector<float> doubled(task.count), squares(task.count), rates(task.size);
  for (int point = 0; point < task.count; point++) {
    const float reach = reachOf(task, point);
    doubled[point] = 2 * reach;
    squares[point] = reach * reach;
    for (int scale = 0; scale < task.scales; scale++) {
      rates[size_t(scale) * task.count + point] = task.rateAt(point, scale);
    }
  }
  task.tilePoints = tileByPlace(task, {task.xs, task.ys, task.zs, doubled.data()});
  std::vector<const float*> fields = {task.xs, task.ys, task.zs, squares.data()};
  for (int scale = 0; scale < task.scales; scale++)
    fields.push_back(&rates[size_t(scale) * task.count]);
  fillTiles(task, fields);

  const int tiles = task.tilePoints.size() / lanes;
  task.groups.zeros(GROUP_FIELDS * roundUp(tiles, lanes));
  for (int tile = 0; tile < tiles; tile++) {
    const int* points = &task.tilePoints[tile * lanes];
    float ball[GROUP_FIELDS] = {};
    for (int lane = 0; lane < lanes; lane++) {
      for (int axis = 0; axis < 3; axis++) ball[axis] += fields[axis][points[lane]] / lanes;
    }
    for (int lane = 0; lane < lanes; lane++) {
      const int i = points[lane];
      const float gap =
          std::hypot(task.xs[i] - ball[0], task.ys[i] - ball[1], task.zs[i] - ball[2]);
      ball[GROUP_RADIUS] = std::max(ball[GROUP_RADIUS], gap + MARGIN);
      ball[GROUP_REACH] = std::max(ball[GROUP_REACH], doubled[i] / 2);
    }
    for (int field = 0; field < GROUP_FIELDS; field++) {
      task.groups[(tile / lanes * GROUP_FIELDS + field) * lanes + tile % lanes] = ball[field];
    }
  }
  task.tileCount = tiles;
}
