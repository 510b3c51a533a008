// The vector operations on AVX2 with FMA. path_portable.cpp says what each one means.
#ifdef __x86_64__
#include <immintrin.h>

#include "paths.hpp"

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC target("avx2,fma")
#endif

namespace jksieve::avx2 {

constexpr int WIDTH = 4;
using Vector = __m256d;
using Mask = __m256d;
using Keys = __m256i;

JK_INLINE Vector splat(double x) { return _mm256_set1_pd(x); }
JK_INLINE Vector load(const double* from) { return _mm256_loadu_pd(from); }
JK_INLINE void store(double* to, Vector x) { _mm256_storeu_pd(to, x); }
JK_INLINE Mask equal(Vector x, Vector y) { return _mm256_cmp_pd(x, y, _CMP_EQ_OQ); }
JK_INLINE Mask at_most(Vector x, Vector y) { return _mm256_cmp_pd(x, y, _CMP_LE_OQ); }
JK_INLINE Vector choose(Mask m, Vector x, Vector y) { return _mm256_blendv_pd(y, x, m); }
JK_INLINE Vector add_if(Mask m, Vector x, Vector y) { return x + _mm256_and_pd(m, y); }
JK_INLINE Vector magnitude(Vector x) { return _mm256_andnot_pd(splat(-0.0), x); }
JK_INLINE unsigned bits(Mask m) { return unsigned(_mm256_movemask_pd(m)); }

JK_INLINE Mask has_bit(Vector x, u64 bit) {
    const __m256i wanted = _mm256_set1_epi64x(i64(bit));
    return _mm256_castsi256_pd(_mm256_cmpeq_epi64(_mm256_castpd_si256(x) & wanted, wanted));
}

JK_INLINE Vector reduce(Vector x, Vector l, Vector reciprocal) {
    const Vector quotient = _mm256_fmadd_pd(x, reciprocal, splat(ROUNDER)) - splat(ROUNDER);
    return _mm256_fnmadd_pd(quotient, l, x);
}

JK_INLINE Vector product(Vector x, Vector y, Vector l, Vector reciprocal) {
    const Vector high = x * y;
    return reduce(high, l, reciprocal) + _mm256_fmsub_pd(x, y, high);
}

JK_INLINE Vector product_minus(Vector x, Vector y, Vector z, Vector l, Vector reciprocal) {
    const Vector high = _mm256_fmsub_pd(x, y, z);
    return reduce(high, l, reciprocal) + (_mm256_fmsub_pd(x, y, high) - z);
}

JK_INLINE u32* append(u32* list, u32 first, unsigned lanes) {
    for (u32 i = 0; i < WIDTH; ++i) *list = first + i, list += lanes >> i & 1;
    return list;
}

JK_INLINE Keys low_words(Vector x, Vector y, u32 kept) {
    const __m256 even = _mm256_shuffle_ps(_mm256_castpd_ps(x), _mm256_castpd_ps(y), 0x88);
    const Keys low = _mm256_permute4x64_epi64(_mm256_castps_si256(even), 0xd8);
    return _mm256_and_si256(low, _mm256_set1_epi32(int(kept)));
}

JK_INLINE void interleave(Keys x, Keys y, Keys& front, Keys& back) {
    const Keys low = _mm256_unpacklo_epi32(x, y), high = _mm256_unpackhi_epi32(x, y);
    front = _mm256_permute2x128_si256(low, high, 0x20);
    back = _mm256_permute2x128_si256(low, high, 0x31);
}

JK_INLINE unsigned matching(const u32* keys, u32 key) {
    const Keys same = _mm256_cmpeq_epi32(_mm256_loadu_si256(reinterpret_cast<const Keys*>(keys)),
                                         _mm256_set1_epi32(int(key)));
    return unsigned(_mm256_movemask_ps(_mm256_castsi256_ps(same)));
}

#include "logarithms.hpp"

}  // namespace jksieve::avx2

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
