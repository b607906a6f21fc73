// Encodes a row on the sphere. Lengths are chords through the unit sphere until the last step.

INLINE const float* tileAt(const Task& task, int tile) {
  return task.tiles + size_t(tile) * (TILE_RATES + task.scales) * LANES;
}

// Lists the tiles that a ball touches, or with `inReach` those that can see it.
inline int listTiles(const Task& task, const Ball& ball, bool inReach, int32_t* list) {
  int count = 0;
  for (int first = 0; first < task.tileCount; first += LANES) {
    const float* group = task.groups + GROUP_FIELDS * first;
    Floats limits = load(group + GROUP_RADIUS * LANES);
    if (inReach) limits += load(group + GROUP_REACH * LANES);
    const Bits isNear =
        below(gapTo(ball, placesAt(group)), limits) & firstLanes(task.tileCount - first);
    store(list + count, compress((Floats)(first + laneNumbers()), isNear));
    count += countOf(isNear);
  }
  return count;
}

// Gives each tile a bit for each of its points that a polygon holds.
inline void findHeld(const Task& task, const Arcs& arcs, Scratch& scratch, int32_t* list,
                     int32_t* held) {
  std::fill_n(held, task.tileCount, 0);
  const std::vector<Path>& paths = scratch.shape.paths;
  std::vector<Ring>& rings = scratch.rings;
  for (size_t path = 0; path < paths.size();) {
    if (paths[path++].kind != SHELL) continue;
    rings.clear();
    for (path--; rings.empty() || (path < paths.size() && paths[path].kind == HOLE); path++) {
      rings.push_back(
          {arcs.enclose(paths[path].first, paths[path].end), paths[path].first, paths[path].end});
    }
    for (int i = 0, count = listTiles(task, rings[0].ball, false, list); i < count; i++) {
      const Places points = placesAt(tileAt(task, list[i]));
      Bits inside = ringHolds(arcs, rings[0], points);
      for (size_t hole = 1; hole < rings.size() && inside; hole++)
        inside &= ~ringHolds(arcs, rings[hole], points);
      held[list[i]] |= inside;
    }
  }
}

INLINE Floats anglesOf(Floats squares, const Arcs& arcs, const Places& points) {
  // Beyond this a chord is too near the diameter to tell angles apart. All of the shape is then
  // near the antipode, so its nearest place is the vertex furthest from there.
  constexpr float OPPOSITE = 3.98f;
  Floats rest = 4 - squares;
  if (below(splat(OPPOSITE), squares))
    rest = squares > OPPOSITE ? arcs.furthestFromAntipodes(points) : rest;
  // A polynomial in a chord's square, up to 2, gives the angle over the chord within 2e-7.
  const Floats s = lesser(squares, rest), s2 = s * s;
  const Floats high = (2.48760837e-5f * s2 + (-5.51607673e-5f * s + 2.41231831e-4f)) * s2 +
                      (6.03099311e-4f * s + 4.72114781e-3f);
  const Floats angles = root(s) * (high * s2 + (4.16622484e-2f * s + 1.00000009f));
  return rest < squares ? float(M_PI) - angles : angles;
}

INLINE void scatter(const Task& task, int tile, Floats values, float* out, size_t stride) {
  const int* points = task.tilePoints.data() + tile * LANES;
  float each[LANES];
  store(each, values);
  for (int lane = 0; lane < LANES; lane++) out[points[lane] * stride] = each[lane];
}

inline void encodeSphere(Task& task, Scratch& scratch, float* out) {
  const Shape& shape = scratch.shape;
  fillWindow(task, out, task.channels(), task.whole(), task.scales > 0 ? 0 : FAR);
  if (shape.count == 0) return;
  if (task.tileCount == 0) layOutSphere(task);
  const Arcs arcs(shape, scratch);
  int32_t* list = scratch.numbers.reserve(2 * task.tileCount + LANES);
  int32_t* held = list + task.tileCount + LANES;
  if (shape.hasRings) findHeld(task, arcs, scratch, list, held);

  // A point that finds nothing keeps its reach, whose value is below the floor.
  float* measures = scratch.squares.reserve(task.tileCount * LANES);
  int count = 0;
  for (int i = 0, near = listTiles(task, arcs.balls[1], true, list); i < near; i++) {
    const int tile = list[count] = list[i];
    const Places points = placesAt(tileAt(task, tile));
    const Floats reach = load(tileAt(task, tile) + TILE_REACH * LANES);
    Floats best = reach;
    if (shape.hasRings) best = (held[tile] + Ints{}) >> laneNumbers() & 1 ? Floats{} : reach;
    best = arcs.count == 1 ? nearer(best, squaresTo(arcs.arcs[0].end, points))
                           : arcs.search(1, 0, arcs.count, points, best);
    store(measures + count * LANES, best);
    count += below(best, reach) != 0;
  }
  for (int i = 0; i < count; i++) {
    store(measures + i * LANES,
          anglesOf(load(measures + i * LANES), arcs, placesAt(tileAt(task, list[i]))));
  }
  for (int i = 0; i < count; i++) {
    const Floats angles = load(measures + i * LANES);
    if (task.scales == 0) scatter(task, list[i], angles * task.radius, out, 1);
    for (int scale = 0; scale < task.scales; scale++) {
      const Floats values =
          powerOfTwo(angles * load(tileAt(task, list[i]) + (TILE_RATES + scale) * LANES));
      scatter(task, list[i], values > task.floor ? values : Floats{}, out + scale, task.scales);
    }
  }
}
