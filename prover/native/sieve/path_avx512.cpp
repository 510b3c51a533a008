// The vector operations on AVX-512. path_portable.cpp says what each one means.
#ifdef __x86_64__
#include <immintrin.h>

#include "paths.hpp"

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f,avx512vl,fma"))), apply_to = function)
#else
#pragma GCC target("avx512f,avx512vl,fma")
#endif

namespace jksieve::avx512 {

constexpr int WIDTH = 8;
using Vector = __m512d;
using Mask = __mmask8;
using Keys = __m512i;

JK_INLINE Vector splat(double x) { return _mm512_set1_pd(x); }
JK_INLINE Vector load(const double* from) { return _mm512_loadu_pd(from); }
JK_INLINE void store(double* to, Vector x) { _mm512_storeu_pd(to, x); }
JK_INLINE Mask equal(Vector x, Vector y) { return _mm512_cmp_pd_mask(x, y, _CMP_EQ_OQ); }
JK_INLINE Mask at_most(Vector x, Vector y) { return _mm512_cmp_pd_mask(x, y, _CMP_LE_OQ); }
JK_INLINE Vector choose(Mask m, Vector x, Vector y) { return _mm512_mask_blend_pd(m, y, x); }
JK_INLINE Vector add_if(Mask m, Vector x, Vector y) { return _mm512_mask_add_pd(x, m, x, y); }
JK_INLINE Vector magnitude(Vector x) { return _mm512_abs_pd(x); }
JK_INLINE unsigned bits(Mask m) { return m; }

JK_INLINE Mask has_bit(Vector x, u64 bit) {
    return _mm512_test_epi64_mask(_mm512_castpd_si512(x), _mm512_set1_epi64(i64(bit)));
}

JK_INLINE Vector reduce(Vector x, Vector l, Vector reciprocal) {
    const Vector quotient = _mm512_fmadd_pd(x, reciprocal, splat(ROUNDER)) - splat(ROUNDER);
    return _mm512_fnmadd_pd(quotient, l, x);
}

JK_INLINE Vector product(Vector x, Vector y, Vector l, Vector reciprocal) {
    const Vector high = x * y;
    return reduce(high, l, reciprocal) + _mm512_fmsub_pd(x, y, high);
}

JK_INLINE Vector product_minus(Vector x, Vector y, Vector z, Vector l, Vector reciprocal) {
    const Vector high = _mm512_fmsub_pd(x, y, z);
    return reduce(high, l, reciprocal) + (_mm512_fmsub_pd(x, y, high) - z);
}

JK_INLINE u32* append(u32* list, u32 first, unsigned lanes) {
    const __m256i indices =
        _mm256_add_epi32(_mm256_set1_epi32(int(first)), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(list),
                        _mm256_maskz_compress_epi32(Mask(lanes), indices));
    return list + __builtin_popcount(lanes);
}

JK_INLINE Keys low_words(Vector x, Vector y, u32 kept) {
    const Keys even = _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
    const Keys low =
        _mm512_permutex2var_epi32(_mm512_castpd_si512(x), even, _mm512_castpd_si512(y));
    return _mm512_and_si512(low, _mm512_set1_epi32(int(kept)));
}

JK_INLINE void interleave(Keys x, Keys y, Keys& front, Keys& back) {
    const Keys order = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    front = _mm512_permutex2var_epi32(x, order, y);
    back = _mm512_permutex2var_epi32(x, _mm512_add_epi32(order, _mm512_set1_epi32(8)), y);
}

JK_INLINE unsigned matching(const u32* keys, u32 key) {
    return _mm512_cmpeq_epi32_mask(_mm512_loadu_si512(keys), _mm512_set1_epi32(int(key)));
}

#include "logarithms.hpp"

}  // namespace jksieve::avx512

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
