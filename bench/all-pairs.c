// MPP as one compiled loop over every pair of an edge and a reference point, and the limit that no
// method can pass. Both are written for the compiler to vectorise.
#include <math.h>
#include <stdint.h>
#include <string.h>

// Writes -distance * rate. Path i has the vertices before path_ends[i], and is a ring if filled[i].
void all_pairs(const float *xy, const int64_t *path_ends, const int64_t *path_rows,
               const uint8_t *filled, int paths, int rows, const float *restrict px,
               const float *restrict py, int size, float rate, float *restrict out) {
  float best[size];
  int32_t odd[size];
  for (int row = 0, path = 0, start = 0; row < rows; row++, out += size) {
    for (int i = 0; i < size; i++) best[i] = 1e30f, odd[i] = 0;
    for (; path < paths && path_rows[path] == row; start = path_ends[path++]) {
      int end = path_ends[path], is_ring = filled[path];
      for (int b = start + (end - start > 1); b < end; b++) {
        int a = b > start ? b - 1 : b;
        float ax = xy[2 * a], ay = xy[2 * a + 1], by = xy[2 * b + 1];
        float ex = xy[2 * b] - ax, ey = by - ay, square = ex * ex + ey * ey;
        float ux = square > 0 ? ex / square : 0, uy = square > 0 ? ey / square : 0;
        float run = ey != 0 ? ex / ey : 0;
        for (int i = 0; i < size; i++) {
          float dx = px[i] - ax, dy = py[i] - ay, t = fminf(fmaxf(dx * ux + dy * uy, 0), 1);
          best[i] = fminf(best[i], (dx - t * ex) * (dx - t * ex) + (dy - t * ey) * (dy - t * ey));
          odd[i] ^= is_ring & ((py[i] < ay) ^ (py[i] < by)) & (dx < run * dy);
        }
      }
    }
    for (int i = 0; i < size; i++) out[i] = odd[i] ? 0 : -rate * sqrtf(best[i]);
  }
}

// Writes the values of one point for each row, with the kernel's own polynomial for exp.
void limit(const float *xy, int rows, const float *restrict px, const float *restrict py, int size,
           float rate, float *restrict out) {
  for (int row = 0; row < rows; row++, out += size) {
    float x = xy[2 * row], y = xy[2 * row + 1];
    for (int i = 0; i < size; i++) {
      float dx = px[i] - x, dy = py[i] - y;
      float power = fmaxf(-1.442695f * rate * sqrtf(dx * dx + dy * dy), -125), whole = rintf(power);
      float r = power - whole;
      float sum = 1 + r * (0.69314698f + r * (0.24022242f + r * (0.05550734f + r * (0.00967151f + r * 0.00132647f))));
      int32_t bits;
      memcpy(&bits, &sum, 4);
      bits += (int32_t)whole * (1 << 23);
      memcpy(out + i, &bits, 4);
    }
  }
}
