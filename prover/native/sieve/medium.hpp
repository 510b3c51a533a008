// A prime factor of medium size for each of the even numbers l - 1 and l + 1, by sieving.
#pragma once

#include "primes.hpp"

namespace jksieve {

class MediumFactors {
public:
    struct Pair {
        std::uint16_t below, above;  // the least such factor of l - 1 and of l + 1, or 0
    };

    // Medium means in (least, most], below 2^16. Primes l above `low` follow, in rising order.
    MediumFactors(u32 least, u32 most, u64 low);

    Pair around(u64 l) {
        while (l / 2 >= start_ + WINDOW) advance();
        return {factor_[l / 2 - start_], factor_[l / 2 + 1 - start_]};
    }

private:
    static constexpr u32 WINDOW = 1 << 17;

    void advance();
    void fill();

    u64 start_;                          // entry i is for 2 (start_ + i)
    std::vector<std::uint16_t> factor_;  // one more than a window, for the last l + 1
    std::vector<Stride> strides_;        // falling, so that the least factor is written last
};

}  // namespace jksieve
