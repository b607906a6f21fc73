// Vectors of `LANES` numbers. Only this file differs from one processor to another.

typedef float Floats __attribute__((vector_size(4 * LANES)));
typedef int32_t Ints __attribute__((vector_size(4 * LANES)));
typedef uint32_t Words __attribute__((vector_size(4 * LANES)));
typedef double Doubles __attribute__((vector_size(4 * LANES)));
typedef int32_t Quad __attribute__((vector_size(16)));
// A bit for each lane.
typedef unsigned Bits;

constexpr Bits ALL = (1u << LANES) - 1;

template <typename Vector = Floats>
INLINE Vector load(const void* from) {
  Vector vector;
  std::memcpy(&vector, from, sizeof vector);
  return vector;
}

template <typename Vector>
INLINE void store(void* to, Vector vector) {
  std::memcpy(to, &vector, sizeof vector);
}

INLINE Floats splat(float value) { return value - Floats{}; }

INLINE Ints laneNumbers() {
  static constexpr int32_t NUMBERS[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  return load<Ints>(NUMBERS);
}

INLINE Bits firstLanes(int count) { return (1u << std::min(count, LANES)) - 1; }

#if LANES == 16

INLINE Floats mulAdd(Floats a, Floats b, Floats c) { return _mm512_fmadd_ps(a, b, c); }
template <int INDEX>
INLINE Quad quadOf(Floats a) {
  return (Quad)_mm512_maskz_extractf32x4_ps(15, a, INDEX);
}
INLINE Floats toFloats(Doubles low, Doubles high) {
  const Floats first = _mm512_castps256_ps512(_mm512_maskz_cvtpd_ps(255, low));
  return _mm512_insertf32x8(first, _mm512_maskz_cvtpd_ps(255, high), 1);
}
INLINE Floats everyOther(Floats low, Floats high, int first) {
  return _mm512_permutex2var_ps(low, (__m512i)(2 * laneNumbers() + first), high);
}
INLINE Floats root(Floats a) { return _mm512_maskz_sqrt_ps(ALL, a); }
INLINE Floats ceiling(Floats a) { return _mm512_maskz_roundscale_ps(ALL, a, _MM_FROUND_CEIL); }
INLINE Floats lesser(Floats a, Floats b) { return _mm512_maskz_min_ps(ALL, a, b); }
INLINE Floats greater(Floats a, Floats b) { return _mm512_maskz_max_ps(ALL, a, b); }
INLINE Bits atMost(Floats a, Floats b) { return _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ); }
INLINE Floats compress(Floats a, Bits kept) { return _mm512_mask_compress_ps(a, kept, a); }
INLINE Floats permute(Floats a, Ints lanes) {
  return _mm512_maskz_permutexvar_ps(ALL, (__m512i)lanes, a);
}
INLINE void storeFirst(float* to, Floats a, int count) {
  _mm512_mask_storeu_ps(to, firstLanes(count), a);
}

#else

#if LANES == 8

INLINE Floats mulAdd(Floats a, Floats b, Floats c) { return _mm256_fmadd_ps(a, b, c); }
template <int INDEX>
INLINE Quad quadOf(Floats a) {
  return (Quad)_mm256_extractf128_ps(a, INDEX);
}
INLINE Floats toFloats(Doubles low, Doubles high) {
  return _mm256_set_m128(_mm256_cvtpd_ps(high), _mm256_cvtpd_ps(low));
}
INLINE Floats everyOther(Floats low, Floats high, int first) {
  const Floats mixed =
      first ? _mm256_shuffle_ps(low, high, 0xdd) : _mm256_shuffle_ps(low, high, 0x88);
  return (Floats)_mm256_permute4x64_pd((Doubles)mixed, 0xd8);
}
INLINE Floats root(Floats a) { return _mm256_sqrt_ps(a); }
INLINE Floats ceiling(Floats a) { return _mm256_ceil_ps(a); }
INLINE Floats lesser(Floats a, Floats b) { return _mm256_min_ps(a, b); }
INLINE Floats greater(Floats a, Floats b) { return _mm256_max_ps(a, b); }
INLINE Bits atMost(Floats a, Floats b) { return _mm256_movemask_ps((Floats)(a <= b)); }
INLINE Floats permute(Floats a, Ints lanes) { return _mm256_permutevar8x32_ps(a, (__m256i)lanes); }

#else

INLINE Floats mulAdd(Floats a, Floats b, Floats c) { return vfmaq_f32(c, a, b); }
template <int INDEX>
INLINE Quad quadOf(Floats a) {
  return (Quad)a;
}
INLINE Floats toFloats(Doubles low, Doubles high) {
  return vcvt_high_f32_f64(vcvt_f32_f64(low), high);
}
INLINE Floats everyOther(Floats low, Floats high, int first) {
  return first ? vuzp2q_f32(low, high) : vuzp1q_f32(low, high);
}
INLINE Floats root(Floats a) { return vsqrtq_f32(a); }
INLINE Floats ceiling(Floats a) { return vrndpq_f32(a); }
INLINE Floats lesser(Floats a, Floats b) { return vminq_f32(a, b); }
INLINE Floats greater(Floats a, Floats b) { return vmaxq_f32(a, b); }
INLINE Bits atMost(Floats a, Floats b) { return vaddvq_s32((a <= b) & Ints{1, 2, 4, 8}); }
INLINE Floats permute(Floats a, Ints lanes) {
  return (Floats)vqtbl1q_u8((uint8x16_t)a, (uint8x16_t)((lanes & 3) * 0x04040404 + 0x03020100));
}

#endif

// For each set of lanes, their numbers in four bits each.
struct Packings {
  uint32_t of[ALL + 1] = {};
  constexpr Packings() {
    for (Bits set = 0; set <= ALL; set++) {
      for (int lane = LANES - 1; lane >= 0; lane--) {
        if (set >> lane & 1) of[set] = of[set] << 4 | lane;
      }
    }
  }
};
constexpr Packings PACKINGS;

INLINE Floats compress(Floats a, Bits kept) {
  return permute(a, (int32_t(PACKINGS.of[kept]) + Ints{}) >> 4 * laneNumbers());
}

INLINE void storeFirst(float* to, Floats a, int count) {
  for (int lane = 0; lane < LANES; lane++) {
    if (lane < count) to[lane] = a[lane];
  }
}

#endif

INLINE int countOf(Bits bits) { return __builtin_popcount(bits); }
INLINE int firstOf(Bits bits) { return __builtin_ctz(bits); }
INLINE Bits below(Floats a, Floats b) { return atMost(b, a) ^ ALL; }
INLINE Floats magnitude(Floats a) { return (Floats)((Ints)a & INT32_MAX); }
INLINE Floats norm(Floats x, Floats y) { return mulAdd(x, x, y * y); }

// The lesser of two numbers, unless both are negative. Integers compare on more of a core's units.
INLINE Floats nearer(Floats a, Floats b) {
  const Ints i = (Ints)a, j = (Ints)b;
  return (Floats)(i < j ? i : j);
}

INLINE Floats notNegative(Floats a) {
  const Ints i = (Ints)a, zero = {};
  return (Floats)(i > zero ? i : zero);
}

// These two give their result in every lane.
INLINE Floats leastOf(Floats a) {
  UNROLL for (int step = LANES / 2; step > 0; step /= 2) a =
      lesser(a, permute(a, laneNumbers() ^ step));
  return a;
}

INLINE Floats mostOf(Floats a) {
  UNROLL for (int step = LANES / 2; step > 0; step /= 2) a =
      greater(a, permute(a, laneNumbers() ^ step));
  return a;
}

// Adding 1.5 * 2^23 rounds to an integer, and leaves that in the low bits.
constexpr float ROUNDER = 12582912;

// 2 to a power that is not positive, within 2e-7. It is 0 below about the smallest normal float32.
INLINE Floats powerOfTwo(Floats power) {
#if LANES == 16
  const Floats r = _mm512_reduce_ps(power, _MM_FROUND_TO_NEAREST_INT);
#else
  const Floats rounded = power + ROUNDER, r = power - (rounded - ROUNDER);
#endif
  const Floats r2 = r * r, high = mulAdd(r, splat(1.326472721e-3f), splat(9.671512812e-3f));
  const Floats middle = mulAdd(r, splat(5.550733745e-2f), splat(2.402224208e-1f));
  const Floats low = mulAdd(r, splat(6.931469776e-1f), splat(1));
  const Floats sum = mulAdd(mulAdd(high, r2, middle), r2, low), lowest = splat(-125.47f);
#if LANES == 16
  return _mm512_maskz_scalef_ps(atMost(lowest, power), sum, power - r);
#else
  return power >= lowest ? (Floats)((Words)sum + ((Words)rounded << 23)) : Floats{};
#endif
}
