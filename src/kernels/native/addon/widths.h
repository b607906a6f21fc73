// Compiles the kernel for each width that this kind of processor may have. All else is compiled for
// the oldest processor, so the addon loads on any.
#pragma once
#include "shape.h"
#include "sphere-tiles.h"

#define INLINE inline __attribute__((always_inline))
#define PRAGMA(text) _Pragma(#text)
#if defined(__clang__)
#define UNROLL PRAGMA(unroll)
#define BEGIN_TARGET(features) \
  PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define END_TARGET PRAGMA(clang attribute pop)
#else
#define UNROLL PRAGMA(GCC unroll 16)
#define BEGIN_TARGET(features) PRAGMA(GCC push_options) PRAGMA(GCC target(features))
#define END_TARGET PRAGMA(GCC pop_options)
#endif

#if defined(__x86_64__)
#include <immintrin.h>

#define LANES 16
BEGIN_TARGET("avx512f,avx512dq,avx512vl,avx512bw,avx2,fma,bmi,bmi2,popcnt")
namespace avx512 {
#include "kernel.h"
}
END_TARGET
#undef LANES

#define LANES 8
BEGIN_TARGET("avx2,fma,bmi,bmi2,popcnt")
namespace avx2 {
#include "kernel.h"
}
END_TARGET
#undef LANES

#elif defined(__aarch64__)
#include <arm_neon.h>

#define LANES 4
namespace neon {
#include "kernel.h"
}
#undef LANES

#else
#error The native kernel is for x86-64 and 64-bit ARM
#endif

struct Width {
  const char* name;
  int lanes;
  void (*encodeSamples)(Task&, Scratch&, const float*, const float*, float*, Window&);
  int (*encodePacked)(Task&, Scratch&, const Packed&, int, int, float*);
};

// Those that this processor runs, widest first.
inline std::vector<Width> findWidths() {
  std::vector<Width> widths;
#if defined(__x86_64__)
#define HAS __builtin_cpu_supports
  __builtin_cpu_init();
  if (!(HAS("avx2") && HAS("fma") && HAS("bmi") && HAS("bmi2"))) return widths;
  if (HAS("avx512f") && HAS("avx512dq") && HAS("avx512vl") && HAS("avx512bw")) {
    widths.push_back({"avx512", 16, avx512::encodeSamples, avx512::encodePacked});
  }
  widths.push_back({"avx2", 8, avx2::encodeSamples, avx2::encodePacked});
#else
  widths.push_back({"neon", 4, neon::encodeSamples, neon::encodePacked});
#endif
  return widths;
}
