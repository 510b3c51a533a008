#include "medium.hpp"

#include <algorithm>

namespace jksieve {

MediumFactors::MediumFactors(u32 least, u32 most, u64 low) : start_(low / 2), factor_(WINDOW + 1) {
    OddPrimes source(least, most);
    for (std::vector<u64> primes; source.next(primes);)
        for (u64 q : primes) strides_.push_back({u32(q), u32((q - start_ % q) % q)});
    std::reverse(strides_.begin(), strides_.end());
    fill();
}

void MediumFactors::advance() {
    start_ += WINDOW;
    fill();
}

void MediumFactors::fill() {
    std::uint16_t* const factor = factor_.data();
    std::fill_n(factor, WINDOW + 1, 0);
    for (Stride& stride : strides_) {
        const u32 q = stride.prime;
        u32 i = stride.offset;
        for (; i < WINDOW; i += q) factor[i] = std::uint16_t(q);
        if (i == WINDOW) factor[i] = std::uint16_t(q);
        stride.offset = i - WINDOW;
    }
}

}  // namespace jksieve
