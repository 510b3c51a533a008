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
constexpr std::size_t BATCH = 12;
using V = double __attribute__((vector_size(8 * L), may_alias));

inline V nearest(V x) { return _mm512_roundscale_pd(x, _MM_FROUND_NO_EXC); }

inline V larger_magnitude(V a, V b) { return _mm512_range_pd(a, b, 0b1011); }

inline V shift_in(V below, V x) { return V(_mm512_alignr_epi64(__m512i(x), __m512i(below), 7)); }

// On Intel's processors only one of the two vector ports can shuffle, but either can insert from
// memory. On AMD's the way through memory is the slower one.
inline bool one_shuffle_port() { return __builtin_cpu_is("intel"); }

// The upper half of a changes places with the lower half of b.
template <bool ONE_PORT>
inline __attribute__((always_inline)) void exchange_halves(V& a, V& b) {
    if constexpr (ONE_PORT) {
        __m256d low = _mm512_castpd512_pd256(b), high = _mm512_extractf64x4_pd(a, 1);
        asm("" : "+m"(low), "+m"(high));  // or the compiler would shuffle after all
        a = _mm512_insertf64x4(a, low, 1);
        b = _mm512_insertf64x4(b, high, 0);
    } else {
        const V lower_halves = _mm512_shuffle_f64x2(a, b, 0x44);
        b = _mm512_shuffle_f64x2(a, b, 0xee);
        a = lower_halves;
    }
}

template <bool ONE_PORT>
inline __attribute__((always_inline)) void transpose(V (&x)[L]) {
    constexpr int FIRST_OF_PAIR[] = {0, 1, 4, 5};
    V y[L];
#pragma GCC unroll 4
    for (int i : FIRST_OF_PAIR) exchange_halves<ONE_PORT>(x[i], x[i + 2]);
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        y[FIRST_OF_PAIR[i]] = _mm512_shuffle_f64x2(x[i], x[i + 4], 0x88);
        y[FIRST_OF_PAIR[i] + 2] = _mm512_shuffle_f64x2(x[i], x[i + 4], 0xdd);
    }
#pragma GCC unroll 4
    for (int i = 0; i < L; i += 2) {
        x[i] = _mm512_unpacklo_pd(y[i], y[i + 1]);
        x[i + 1] = _mm512_unpackhi_pd(y[i], y[i + 1]);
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
