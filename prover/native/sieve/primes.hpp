// The odd primes of an interval, by a segmented sieve of Eratosthenes.
#pragma once

#include "sieve.hpp"

namespace jksieve {

struct Stride {
    u32 prime, offset;  // offset: where its next multiple is, counted from the segment's start
};

class OddPrimes {
public:
    OddPrimes(u64 low, u64 high);  // the interval (low, high]

    // Replaces `primes` by those of the next segment. False when there is no segment left.
    bool next(std::vector<u64>& primes);

private:
    void cross_out(std::size_t words);

    u64 low_, high_;
    u64 word_;                                // bit b of word w stands for 128 w + 2 b + 1
    std::vector<u64> composite_;              // one segment
    std::vector<std::vector<u64>> patterns_;  // for a small p, the p words that repeat
    std::vector<Stride> strides_;
};

}  // namespace jksieve
