// Stands in for avx512.cpp, avx2.cpp and portable.cpp, so that any processor can run the kernels as
// AVX-512 has them, with eight lanes. Only the intrinsics are replaced.
#include "kernels.hpp"

namespace jk {
namespace {

constexpr int L = 8;
constexpr bool FUSED_MULTIPLY_ADD = true;
constexpr std::size_t BATCH = 12;
using V = double __attribute__((vector_size(8 * L), may_alias, aligned(16)));

inline V nearest(V x) { return (x + ROUNDER) - ROUNDER; }

inline V larger_magnitude(V a, V b) {
    const V magnitude = b > -b ? b : -b;
    return a > magnitude ? a : magnitude;
}

inline V shift_in(V below, V x) { return V{below[7], x[0], x[1], x[2], x[3], x[4], x[5], x[6]}; }

constexpr bool one_shuffle_port() { return false; }

template <bool>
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
