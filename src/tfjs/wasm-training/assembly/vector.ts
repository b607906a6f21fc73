// AssemblyScript. Arrays are read a whole vector at a time, even at their end: the backend's
// allocator keeps more than a vector's worth of bytes after its last block. Writes are exact.

/** Stores a vector, or as much of it as fits in the `room` that is left. */
export function put(at: usize, vector: v128, room: usize): void {
  if (room >= 16) return v128.store(at, vector);
  v128.store32_lane(at, vector, 0);
  if (room >= 8) v128.store32_lane(at, vector, 1, 4);
  if (room >= 12) v128.store32_lane(at, vector, 2, 8);
}
