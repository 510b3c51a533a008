// The discrete-logarithm sieve, written once over the vector operations of a path_*.cpp file.

// clang-format off
#include "field.hpp"
#include "matcher.hpp"
#include "steps.hpp"
#include "congruences.hpp"
#include "batch.hpp"
#include "split.hpp"
#include "inert.hpp"
// clang-format on

u64 run(const Task& task, Findings& findings) {
    // A modulus pays while it costs less than the steps that it saves, and those grow with the
    // square root of the range.
    const u32 span = task.last - task.first;
    const u32 small = u32(std::clamp(std::sqrt(span) / 12, 4.0, 512.0));
    const u32 medium = std::min<u32>(span / 32, 65535);
    const Congruences rules(task, small);
    Matcher matcher(span);
    Steps steps(task, matcher, findings);
    SplitPrimes split(rules, matcher, steps);
    InertPrimes inert(rules, steps);
    MediumFactors factors(small, medium, task.low);

    u64 count = 0;
    OddPrimes source(task.low, task.high);
    for (std::vector<u64> primes; source.next(primes); count += primes.size())
        for (u64 l : primes) {
            // 7 divides no J_k, and goes to neither.
            constexpr u32 SQUARES = 1 << 1 | 1 << 2 | 1 << 4, OTHERS = 1 << 3 | 1 << 5 | 1 << 6;
            const MediumFactors::Pair q = factors.around(l);
            split.batch.add(l, q, SQUARES >> l % 7 & 1);
            inert.batch.add(l, q, OTHERS >> l % 7 & 1);
            if (split.batch.size == Batch::CAPACITY) split.flush();
            if (inert.batch.size == Batch::CAPACITY) inert.flush();
        }
    split.flush();
    inert.flush();
    steps.finish();
    return count;
}
