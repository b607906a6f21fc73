// A shape as the kernels take it, and the memory that they work in.
#pragma once
#include "task.h"

// `PathKind` in `src/geometry/flat.ts`.
enum Kind { POINTS, LINE, SHELL, HOLE };

// No sample is further from the origin, so every square fits a float32.
constexpr float LARGEST = 2e18f;
// Twice `LIMITS.samplesPerGeometry`.
constexpr int MOST_VERTICES = 1 << 25;

struct Path {
  int first, end;
  Kind kind;
};

struct Shape {
  Buffer<float> xs, ys;
  int count = 0;
  std::vector<Path> paths;
  bool hasRings = false, hasOthers = false;

  void start(size_t vertices) {
    require(vertices <= MOST_VERTICES, "A shape has too many vertices");
    xs.reserve(vertices + 1);
    ys.reserve(vertices + 1);
    count = 0;
    paths.clear();
    hasRings = hasOthers = false;
  }

  // Takes the next `vertices`, which the caller writes, as a path.
  void addPath(Kind kind, int vertices) {
    Path& path = paths.emplace_back();
    path.first = count;
    path.end = count += vertices;
    path.kind = kind;
    (kind >= SHELL ? hasRings : hasOthers) = true;
  }

  // Becomes the rings of another shape, or all but those.
  void select(const Shape& other, bool rings) {
    start(other.count);
    for (Path path : other.paths) {
      if ((path.kind >= SHELL) != rings) continue;
      std::copy(other.xs + path.first, other.xs + path.end, xs + count);
      std::copy(other.ys + path.first, other.ys + path.end, ys + count);
      addPath(path.kind, path.end - path.first);
    }
  }
};

// Reads one layer of a row in the format of `src/samples/format.ts`. Returns where the next starts.
inline const float* readSamples(const float* at, const float* end, int layer, Shape& shape) {
  constexpr int CHANNEL_STEP = 8, LINE_NEXT = 3, RING_NEXT = 6;
  constexpr Kind KINDS[] = {POINTS, POINTS, LINE, LINE, SHELL, HOLE, HOLE};
  shape.start((end - at) / 3);
  float *xs = shape.xs, *ys = shape.ys;
  const float base = CHANNEL_STEP * layer;
  while (at < end) {
    const float code = at[2];
    if (code == 0) {
      at += 3;
      continue;
    }
    if (code >= base + CHANNEL_STEP) break;
    require(code >= base + 1 && code <= base + RING_NEXT, "A sample has an unknown code");
    const Kind kind = KINDS[int(code - base)];
    const float next = base + (kind == POINTS ? 1 : kind == LINE ? LINE_NEXT : RING_NEXT);
    int i = shape.count;
    do {
      const float x = xs[i] = at[0], y = ys[i] = at[1];
      require(std::abs(x) + std::abs(y) < LARGEST, "Samples must be finite");
      i++;
      at += 3;
    } while (at < end && at[2] == next);
    shape.addPath(kind, i - shape.count);
  }
  return at;
}

// `PackedShapes` in `src/geometry/packed.ts`, with each array's length, and how to sample them.
struct Packed {
  const int32_t *rowEnds, *pathEnds;
  const uint8_t* kinds;
  const double* xy;
  size_t paths, vertices;
  double x0, y0, longChord;
};

// Another thread may be writing to shared memory, so what is checked is read only once.
template <typename T>
T readOnce(const T* at) {
  return *static_cast<const volatile T*>(at);
}

// A unit vector.
struct Place {
  float x, y, z;
};

struct Ball {
  Place centre;
  float radius;
};

// It has the tangent at its end that points back along it, its plane's normal, and the sine and
// cosine of its length. All of those are 0 for a vertex that starts a path.
struct Arc {
  Place end, back, normal;
  float sine, cosine;
};

// The vertices of a ring on the sphere, and a ball around them.
struct Ring {
  Ball ball;
  int first, end;
};

// One for each thread. It grows to fit the largest shape and the most points.
struct Scratch {
  Shape shape, part;
  // By point: the squared distance, which is negative inside a signed polygon.
  Buffer<float> squares;
  Buffer<float> edges, runs, lists;
  Buffer<int32_t> numbers;
  Buffer<Arc> arcs;
  Buffer<Ball> balls;
  std::vector<Ring> rings;
};
