#include "kernels.hpp"

namespace jk {
namespace {

// The compiler makes SSE2 or NEON of this, or pairs of scalars.
constexpr int L = 2;
constexpr bool FUSED_MULTIPLY_ADD = false;
constexpr std::size_t BATCH = 16;
using V = double __attribute__((vector_size(8 * L), may_alias));

inline V nearest(V x) { return (x + ROUNDER) - ROUNDER; }

inline V larger_magnitude(V a, V b) {
    const V magnitude = b > -b ? b : -b;
    return a > magnitude ? a : magnitude;
}

inline V shift_in(V below, V x) { return V{below[1], x[0]}; }

constexpr bool one_shuffle_port() { return false; }

template <bool>
inline void transpose(V (&x)[L]) {
    const V first = {x[0][0], x[1][0]}, second = {x[0][1], x[1][1]};
    x[0] = first;
    x[1] = second;
}

#include "kernels.inc"

}  // namespace

const Kernels PORTABLE{"portable", L, power, multiply, add, chain, doublings, peak};

}  // namespace jk
