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

// Which primes split and which are inert, by their remainder. The others divide the discriminant,
// and no N_k in which a factor is sought.
struct Kinds {
    static constexpr u32 PERIOD = 7 * 15;  // a constant for all sequences, to save a division
    unsigned char split[PERIOD], inert[PERIOD];

    explicit Kinds(const Sequence& sequence) {
        const u32 D = -sequence.discriminant();
        for (u32 r = 0; r < PERIOD; ++r) {
            split[r] = sequence.split >> r % D & 1;
            inert[r] = !split[r] && std::gcd(r, D) == 1;
        }
    }
};

u64 run(const SieveTask& task, Findings& findings) {
    // A modulus pays while it costs less than the steps that it saves, and those grow with the
    // square root of the range.
    const u32 span = task.last - task.first;
    const u32 small = u32(std::clamp(std::sqrt(span) / 12, 4.0, 512.0));
    const u32 medium = std::min<u32>(span / 32, 65535);
    const Congruences rules(task, small);
    Matcher matcher(span);
    Steps steps(task, matcher, findings);
    SplitPrimes split(task.sequence, rules, matcher, steps);
    InertPrimes inert(task.sequence, rules, steps);
    const Kinds kinds(task.sequence);
    MediumFactors factors(small, medium, task.low);

    u64 count = 0;
    OddPrimes source(task.low, task.high);
    for (std::vector<u64> primes; source.next(primes); count += primes.size())
        for (u64 l : primes) {
            const MediumFactors::Pair q = factors.around(l);
            split.batch.add(l, q, kinds.split[l % Kinds::PERIOD]);
            inert.batch.add(l, q, kinds.inert[l % Kinds::PERIOD]);
            if (split.batch.size == Batch::CAPACITY) split.flush();
            if (inert.batch.size == Batch::CAPACITY) inert.flush();
        }
    split.flush();
    inert.flush();
    steps.finish();
    return count;
}
