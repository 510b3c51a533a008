// The choice of instruction set, and the recurrence loop that the benchmark compares with.
#include "sieve.hpp"

#include <stdexcept>

#include "paths.hpp"

namespace jksieve {
namespace {

struct Path {
    const char* name;
    u64 (*run)(const SieveTask&, Findings&);
};

std::vector<Path> paths() {
    std::vector<Path> usable;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl"))
        usable.push_back({"avx512", avx512::run});
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        usable.push_back({"avx2", avx2::run});
#endif
    usable.push_back({"portable", portable::run});
    return usable;
}

// N_k = n^(k+2) - c V_k + 1, with V_(k+1) = V_k - n V_(k-1). This is the recurrence of order four
// split by the factors of its polynomial, so that a step needs no product, division or branch.
template <int n>
struct Recurrence {
    i64 l, c, k = 0;
    i64 now = residue(-2 * c), next = residue(-c);  // -c V_k and -c V_(k+1)
    i64 rest = residue(-n * n - 1);                 // -n^(k+2) - 1

    i64 residue(i64 x) const { return (x % l + l) % l; }

    // Goes on to the next k with l | N_k. False if there is none up to `last`.
    __attribute__((noinline)) bool advance(i64 last) {
        const auto lift = [l = l](i64 x) { return x + (l & x >> 63); };
        i64 x = now, y = next, z = rest, i = k;
        while (++i <= last) {
            for (int left = n; left > 1; left /= 2) x = lift(2 * x - l), z = lift(2 * z + (1 - l));
            const i64 after = lift(y - x);
            x = y, y = after;
            if (x == z) break;
        }
        now = x, next = y, rest = z, k = i;
        return k <= last;
    }
};

template <int n>
u64 recurrence(const SieveTask& task, Findings& findings) {
    u64 count = 0;
    OddPrimes source(task.low, task.high);
    for (std::vector<u64> primes; source.next(primes); count += primes.size())
        for (const u64 l : primes)
            for (Recurrence<n> terms{i64(l), task.sequence.c}; terms.advance(task.last);)
                findings.suspect(terms.k, l);
    return count;
}

SieveResult sieve(const SieveTask& task, u64 (*run)(const SieveTask&, Findings&)) {
    if (task.first < 1 || task.first > task.last || task.last > MAX_K)
        throw std::invalid_argument("the range must have 1 <= first <= last <= 2^30");
    if (task.last - task.first >= MAX_SPAN)
        throw std::invalid_argument("the range must have at most 2^22 values");
    if (task.low > task.high || task.high > MAX_LIMIT)
        throw std::invalid_argument("the primes must have low <= high <= 2^50");
    Findings findings(task);
    if (const u64 l = task.sequence.even_factor; task.low < l && l <= task.high)
        for (u32 k = task.first + task.first % 2; k <= task.last; k += 2) findings.suspect(k, l);
    const u64 odd = run(task, findings);  // every N_k is odd
    return {findings.factors(), odd + (task.low < 2 && task.high >= 2)};
}

}  // namespace

Sequence sequence_named(const std::string& name) {
    for (const Sequence& sequence : SEQUENCES)
        if (name == sequence.name) return sequence;
    throw std::invalid_argument("there is no sequence " + name);
}

std::vector<std::string> instruction_sets() {
    std::vector<std::string> names;
    for (const Path& path : paths()) names.push_back(path.name);
    return names;
}

SieveResult by_logarithms(const SieveTask& task, const std::string& instruction_set) {
    for (const Path& path : paths())
        if (instruction_set == path.name) return sieve(task, path.run);
    throw std::invalid_argument("this processor has no instruction set " + instruction_set);
}

SieveResult by_recurrence(const SieveTask& task) {
    return sieve(task, task.sequence.n == 2 ? recurrence<2> : recurrence<4>);
}

}  // namespace jksieve
