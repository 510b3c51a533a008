#include "kernels.hpp"

#ifdef __x86_64__
#include <immintrin.h>

// Library headers come first: nothing that another file might share is compiled for this target.
#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC optimize("schedule-insns", "sched-pressure")
#pragma GCC target("avx512f,avx512dq,fma")
#endif

namespace jk {
namespace {

constexpr int L = 8;
constexpr bool FUSED_MULTIPLY_ADD = true;
using V = double __attribute__((vector_size(8 * L), may_alias));

inline V larger_magnitude(V a, V b) { return _mm512_range_pd(a, b, 0b1011); }

inline __attribute__((always_inline)) void transpose(V (&x)[L]) {
    V y[L], z[L];
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        y[i] = _mm512_unpacklo_pd(x[2 * i], x[2 * i + 1]);
        y[i + 4] = _mm512_unpackhi_pd(x[2 * i], x[2 * i + 1]);
    }
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        z[i] = _mm512_shuffle_f64x2(y[2 * i], y[2 * i + 1], 0x88);
        z[i + 4] = _mm512_shuffle_f64x2(y[2 * i], y[2 * i + 1], 0xdd);
    }
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        x[i] = _mm512_shuffle_f64x2(z[2 * i], z[2 * i + 1], 0x88);
        x[i + 4] = _mm512_shuffle_f64x2(z[2 * i], z[2 * i + 1], 0xdd);
    }
}

#include "kernels.inc"

}  // namespace

const Kernels AVX512{"avx512", L, power, multiply, chain, peak};

}  // namespace jk

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif
#endif
