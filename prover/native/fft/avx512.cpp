#include "kernels.hpp"

#ifdef __x86_64__
#include <immintrin.h>

// Library headers come first: nothing that another file might share is compiled for this target.
#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx512f,avx512dq,fma")
#endif

namespace jk {
namespace {

constexpr int L = 8;
constexpr bool FUSED_MULTIPLY_ADD = true;
constexpr std::size_t BATCH = 1;  // a column is eight vectors wide, and stays in registers
#define STAGE INLINE
using V = double __attribute__((vector_size(8 * L), may_alias));

inline V nearest(V x) { return (x + ROUNDER) - ROUNDER; }

inline V larger_magnitude(V a, V b) { return _mm512_range_pd(a, b, 0b1011); }

// Only one of the two vector ports can shuffle, but either can insert from memory. So the halves
// change places through memory, which the empty asm enforces, and then each half is transposed.
inline __attribute__((always_inline)) void transpose(V (&x)[L]) {
    V y[L], z[L];
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        __m256d low = _mm512_castpd512_pd256(x[i + 4]), high = _mm512_extractf64x4_pd(x[i], 1);
        asm("" : "+m"(low), "+m"(high));
        y[i] = _mm512_insertf64x4(x[i], low, 1);
        y[i + 4] = _mm512_insertf64x4(x[i + 4], high, 0);
    }
#pragma GCC unroll 4
    for (int i = 0; i < L; i += 2) {
        z[i] = _mm512_unpacklo_pd(y[i], y[i + 1]);
        z[i + 1] = _mm512_unpackhi_pd(y[i], y[i + 1]);
    }
    const __m512i even_pairs = _mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13);
    const __m512i odd_pairs = _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15);
#pragma GCC unroll 4
    for (int j = 0; j < 4; j++) {
        const int i = j / 2 * 4 + j % 2;
        x[i] = _mm512_permutex2var_pd(z[i], even_pairs, z[i + 2]);
        x[i + 2] = _mm512_permutex2var_pd(z[i], odd_pairs, z[i + 2]);
    }
}

#include "kernels.inc"

}  // namespace

const Kernels AVX512{"avx512", L, power, multiply, add, chain, doublings, peak};

}  // namespace jk

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif
#endif
