// What each instruction set offers. An element is 2n int32: (u, v) for each digit u + v alpha.
// Every product carries a spare factor conjugate(alpha). Each call returns its worst round-off.
#pragma once

#include <cstddef>
#include <cstdint>

#include "plan.hpp"

namespace jk {

// Adding and taking away this constant rounds whatever is below 2^51 to an integer.
constexpr double ROUNDER = 0x1.8p52;

struct Kernels {
    const char* name;
    int lanes;
    // For each multiplier m in turn: x <- m x^2.
    double (*power)(const Plan&, std::int32_t* x, const unsigned char* multipliers,
                    std::size_t count);
    // x <- x y.
    double (*multiply)(const Plan&, std::int32_t* x, const std::int32_t* y);
    // x <- x + m y, with no spare factor.
    double (*add)(const Plan&, std::int32_t* x, const std::int32_t* y, int m);
    // The point (U : V) is multiplied by alpha^count, or by 2^count.
    double (*chain)(const Plan&, std::int32_t* U, std::int32_t* V, bool doubling,
                    std::size_t count);
    // The same doublings, with the point's Y.
    double (*doublings)(const Plan&, std::int32_t* U, std::int32_t* V, std::int32_t* Y,
                        std::size_t count);
    // Independent multiply-adds from registers, to measure the peak rate. Returns the flops done.
    double (*peak)(std::size_t rounds);
};

extern const Kernels PORTABLE;
#ifdef __x86_64__
extern const Kernels AVX2, AVX512;
#endif

}  // namespace jk
