#include "primes.hpp"

#include <algorithm>
#include <cmath>

namespace jksieve {
namespace {

constexpr std::size_t SEGMENT_WORDS = 1 << 14;
constexpr u64 SMALL = 256;  // below this, crossing out whole words beats single bits

bool is_small_prime(u64 n) {
    for (u64 d = 2; d * d <= n; ++d)
        if (n % d == 0) return false;
    return n > 1;
}

}  // namespace

OddPrimes::OddPrimes(u64 low, u64 high)
    : low_(low), high_(high), word_(low / 128), composite_(SEGMENT_WORDS) {
    for (u64 p = 3; p < SMALL; p += 2) {
        if (!is_small_prime(p)) continue;
        std::vector<u64> pattern(p);
        for (u64 bit = p / 2; bit < 64 * p; bit += p) pattern[bit / 64] |= u64{1} << bit % 64;
        patterns_.push_back(std::move(pattern));
    }
    if (high < SMALL * SMALL) return;
    OddPrimes roots(SMALL, u64(std::sqrt(double(high))) + 1);
    for (std::vector<u64> primes; roots.next(primes);)
        for (u64 p : primes) {
            const u64 cofactor = std::max<u64>(3, (128 * word_ + p) / p) | 1;
            strides_.push_back({u32(p), u32(p * cofactor / 2 - 64 * word_)});
        }
}

void OddPrimes::cross_out(std::size_t words) {
    u64* const composite = composite_.data();
    std::fill_n(composite, words, 0);
    for (const auto& pattern : patterns_) {
        std::size_t phase = word_ % pattern.size();
        for (std::size_t done = 0; done < words; phase = 0) {
            const std::size_t run = std::min(words - done, pattern.size() - phase);
            for (std::size_t i = 0; i < run; ++i) composite[done + i] |= pattern[phase + i];
            done += run;
        }
    }
    const u32 bits = u32(64 * words);
    for (Stride& stride : strides_) {
        u32 bit = stride.offset;
        for (; bit < bits; bit += stride.prime) composite[bit / 64] |= u64{1} << bit % 64;
        stride.offset = bit - bits;
    }
    // The patterns cross out their own primes, and leave 1.
    for (u64 n = 128 * word_ + 1; n < SMALL; n += 2) {
        const u64 bit = n / 2 - 64 * word_, flag = u64{1} << bit % 64;
        u64& word = composite[bit / 64];
        word = is_small_prime(n) ? word & ~flag : word | flag;
    }
}

bool OddPrimes::next(std::vector<u64>& primes) {
    primes.clear();
    if (128 * word_ >= high_) return false;
    const std::size_t words = std::min<u64>(SEGMENT_WORDS, high_ / 128 + 1 - word_);
    cross_out(words);
    for (std::size_t w = 0; w < words; ++w)
        for (u64 left = ~composite_[w]; left; left &= left - 1) {
            const u64 n = 128 * (word_ + w) + 2 * u64(__builtin_ctzll(left)) + 1;
            if (n > low_ && n <= high_) primes.push_back(n);
        }
    word_ += words;
    return true;
}

}  // namespace jksieve
