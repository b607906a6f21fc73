// MPP as one compiled loop over every pair of an edge and a reference point, at the machine's
// widest vectors, and the limit that no method can pass.
#include <stdint.h>
#include <stdlib.h>

// `HELD` vectors of reference points stay in registers while a shape's edges go by.
#if defined(__aarch64__)
#include <arm_neon.h>
enum { LANES = 4, HELD = 5 };
#define CALL(name) v##name##q_f32
#elif defined(__AVX512F__)
#include <immintrin.h>
enum { LANES = 16, HELD = 5 };
#define CALL(name) _mm512_##name##_ps
#else
#include <immintrin.h>
enum { LANES = 8, HELD = 2 };
#define CALL(name) _mm256_##name##_ps
#endif

typedef float Floats __attribute__((vector_size(4 * LANES), aligned(4)));
typedef int32_t Ints __attribute__((vector_size(4 * LANES), aligned(4)));

static inline Floats lesser(Floats a, Floats b) { return CALL(min)(a, b); }
static inline Floats greater(Floats a, Floats b) { return CALL(max)(a, b); }

static const Floats ZERO;

// exp(-distance * rate), with the kernel's own polynomial.
static inline Floats proximities(Floats squares, float rate) {
  Floats power = greater(CALL(sqrt)(squares) * (-1.442695f * rate), ZERO - 125);
  Ints whole = __builtin_convertvector(power - 0.5f, Ints);
  Floats r = power - __builtin_convertvector(whole, Floats);
  Floats high = 0.05550734f + r * (0.00967151f + r * 0.00132647f);
  Floats sum = 1 + r * (0.69314698f + r * (0.24022242f + r * high));
  return (Floats)((Ints)sum + whole * (1 << 23));
}

struct edge {
  float x, y, next_y, dx, dy, per_square, run;
};

// The shapes are `PackedShapes`, with a flag for each row that is filled. `px`, `py` and `out` have
// room for 80 more numbers.
void all_pairs(const double* xy, const int32_t* path_ends, const int32_t* row_ends,
               const uint8_t* filled, int rows, double x0, double y0, const float* px,
               const float* py, int size, float rate, float* out) {
  struct edge* edges = malloc(sizeof *edges * path_ends[row_ends[rows - 1] - 1]);
  for (int row = 0, path = 0, start = 0; row < rows; row++, out += size) {
    struct edge* last = edges;
    for (; path < row_ends[row]; start = path_ends[path++]) {
      int step = path_ends[path] - start > 1;
      for (const double* a = xy + 2 * start; a < xy + 2 * (path_ends[path] - step); a += 2) {
        const double* b = a + 2 * step;
        float dx = b[0] - a[0], dy = b[1] - a[1], square = dx * dx + dy * dy;
        *last++ = (struct edge){
            a[0] - x0, a[1] - y0, b[1] - y0, dx, dy, square ? 1 / square : 0, dy ? dx / dy : 0};
      }
    }
    for (int first = 0, is_filled = filled[row]; first < size; first += HELD * LANES) {
      const Floats *xs = (const Floats*)(px + first), *ys = (const Floats*)(py + first);
      Floats best[HELD];
      Ints odd[HELD];
      for (int k = 0; k < HELD; k++) best[k] = ZERO + 1e30f, odd[k] = (Ints)ZERO;
      for (const struct edge* edge = edges; edge < last; edge++) {
        for (int k = 0; k < HELD; k++) {
          Floats x = xs[k] - edge->x, y = ys[k] - edge->y;
          if (is_filled)
            odd[k] ^= ((ys[k] < edge->y) ^ (ys[k] < edge->next_y)) & (x < edge->run * y);
          Floats t =
              lesser(greater((x * edge->dx + y * edge->dy) * edge->per_square, ZERO), ZERO + 1);
          x -= t * edge->dx;
          y -= t * edge->dy;
          best[k] = lesser(best[k], x * x + y * y);
        }
      }
      for (int k = 0; k < HELD; k++) {
        ((Floats*)(out + first))[k] = proximities((Floats)((Ints)best[k] & ~odd[k]), rate);
      }
    }
  }
  free(edges);
}

// Writes the values of one point for each row.
void limit(const float* xy, int rows, const float* px, const float* py, int size, float rate,
           float* out) {
  for (int row = 0; row < rows; row++, out += size) {
    for (int i = 0; i < size; i += LANES) {
      Floats x = *(const Floats*)(px + i) - xy[2 * row],
             y = *(const Floats*)(py + i) - xy[2 * row + 1];
      *(Floats*)(out + i) = proximities(x * x + y * y, rate);
    }
  }
}
