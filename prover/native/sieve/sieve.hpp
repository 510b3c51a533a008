// The native sieves, free of Python. docs/sieve.md explains the method.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace jksieve {

using u32 = std::uint32_t;
using u64 = std::uint64_t;
using i64 = std::int64_t;

constexpr u64 MAX_LIMIT = u64{1} << 50;  // see Field in field.hpp
constexpr u32 MAX_K = u32{1} << 30;
constexpr u32 MAX_SPAN = u32{1} << 22;  // with more k at once, the table of Matcher would fill up

// The numbers N_k = Norm(1 - c alpha^k), where alpha^2 = alpha - n and c is n or -n.
struct Sequence {
    const char* name;
    int n, c;         // n is 2 or 4
    u32 split;        // bit r: whether the primes that are r modulo 4n - 1 split in Q(alpha)
    u64 even_factor;  // a prime that divides N_k for every even k, or 0; no other is sought there

    constexpr int discriminant() const { return 1 - 4 * n; }
};

constexpr Sequence SEQUENCES[] = {
    {"J", 2, -2, 1 << 1 | 1 << 2 | 1 << 4, 0},
    {"F", 4, 4, 1 << 1 | 1 << 2 | 1 << 4 | 1 << 8, 3},
};

// Throws std::invalid_argument if there is none of that name.
Sequence sequence_named(const std::string& name);

// The k in [first, last] and the primes in (low, high].
struct SieveTask {
    Sequence sequence;
    u32 first, last;
    u64 low, high;
};

// The least prime of a task that properly divides N_k.
struct Factor {
    u64 k, prime;
};

struct SieveResult {
    std::vector<Factor> factors;  // in order of k
    u64 primes;                   // how many primes the task holds
};

// What this processor can run, fastest first.
std::vector<std::string> instruction_sets();

// Both throw std::invalid_argument for a task out of range or an unknown instruction set.
SieveResult by_logarithms(const SieveTask& task, const std::string& instruction_set);
SieveResult by_recurrence(const SieveTask& task);

}  // namespace jksieve
