// Stands in for avx512.cpp, avx2.cpp and portable.cpp, so that any processor can run the kernels as
// AVX-512 has them: eight lanes, and one column at a time. Only the intrinsics are replaced.
#include "kernels.hpp"

namespace jk {
namespace {

constexpr int L = 8;
constexpr bool FUSED_MULTIPLY_ADD = true;
constexpr std::size_t BATCH = 1;
#define STAGE INLINE
using V = double __attribute__((vector_size(8 * L), may_alias, aligned(16)));

inline V nearest(V x) { return (x + ROUNDER) - ROUNDER; }

inline V larger_magnitude(V a, V b) {
    const V magnitude = b > -b ? b : -b;
    return a > magnitude ? a : magnitude;
}

inline void transpose(V (&x)[L]) {
    for (int i = 0; i < L; i++)
        for (int j = 0; j < i; j++) {
            const double below = x[i][j];
            x[i][j] = x[j][i];
            x[j][i] = below;
        }
}

#include "kernels.inc"

}  // namespace

const Kernels PORTABLE{"eight-lanes", L, power, multiply, add, chain, doublings, peak};
#ifdef __x86_64__
const Kernels AVX2 = PORTABLE, AVX512 = PORTABLE;
#endif

}  // namespace jk
