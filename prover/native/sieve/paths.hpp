// One entry point for each instruction set. Each returns how many odd primes it went through.
//
// A path_*.cpp file defines the vector operations and then includes logarithms.hpp. All standard
// headers come in here, before the target changes, so that no shared inline function is compiled
// for an instruction set that the processor may lack.
#pragma once

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <cstring>
#include <numeric>
#include <utility>

#include "findings.hpp"
#include "medium.hpp"
#include "primes.hpp"

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD != 0
#error "the sieve needs exact IEEE double arithmetic"
#endif

#ifdef __OPTIMIZE__
#define JK_INLINE inline __attribute__((always_inline))
#else
#define JK_INLINE inline
#endif

namespace jksieve {

namespace portable {
u64 run(const SieveTask& task, Findings& findings);
}
#ifdef __x86_64__
namespace avx2 {
u64 run(const SieveTask& task, Findings& findings);
}
namespace avx512 {
u64 run(const SieveTask& task, Findings& findings);
}
#endif

// Adding this to |x| < 2^51 rounds x to an integer and leaves it in the low bits of the sum.
constexpr double ROUNDER = 0x1.8p52;

}  // namespace jksieve
