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

// The k in [first, last] and the primes in (low, high].
struct Task {
    u32 first, last;
    u64 low, high;
};

// The least prime of a task that properly divides J_k.
struct Factor {
    u64 k, prime;
};

struct Outcome {
    std::vector<Factor> factors;  // in order of k
    u64 primes;                   // how many primes the task holds
};

// What this processor can run, fastest first.
std::vector<std::string> instruction_sets();

// Both throw std::invalid_argument for a task out of range or an unknown instruction set.
Outcome by_logarithms(const Task& task, const std::string& instruction_set);
Outcome by_recurrence(const Task& task);

}  // namespace jksieve
