#include "kernels.hpp"

#ifdef __x86_64__
#include <immintrin.h>

// Library headers come first: nothing that another file might share is compiled for this target.
#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif

namespace jk {
namespace {

constexpr int L = 4;
constexpr bool FUSED_MULTIPLY_ADD = true;
constexpr std::size_t BATCH = 16;
using V = double __attribute__((vector_size(8 * L), may_alias));

inline V nearest(V x) { return _mm256_round_pd(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC); }

inline V larger_magnitude(V a, V b) {
    return _mm256_max_pd(a, _mm256_andnot_pd(_mm256_set1_pd(-0.0), b));
}

inline V shift_in(V below, V x) {
    return _mm256_shuffle_pd(_mm256_permute2f128_pd(below, x, 0x21), x, 0b0101);
}

constexpr bool one_shuffle_port() { return false; }

template <bool>
inline __attribute__((always_inline)) void transpose(V (&x)[L]) {
    const V a = _mm256_unpacklo_pd(x[0], x[1]), b = _mm256_unpackhi_pd(x[0], x[1]);
    const V c = _mm256_unpacklo_pd(x[2], x[3]), d = _mm256_unpackhi_pd(x[2], x[3]);
    x[0] = _mm256_permute2f128_pd(a, c, 0x20);
    x[1] = _mm256_permute2f128_pd(b, d, 0x20);
    x[2] = _mm256_permute2f128_pd(a, c, 0x31);
    x[3] = _mm256_permute2f128_pd(b, d, 0x31);
}

#include "kernels.inc"

}  // namespace

const Kernels AVX2{"avx2", L, power, multiply, add, chain, doublings, peak};

}  // namespace jk

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif
#endif
