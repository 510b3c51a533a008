// Turns suspected factors into the least proper factor of each N_k.
#pragma once

#include <cstdlib>
#include <memory>

#include "sieve.hpp"

namespace jksieve {

class Findings {
public:
    explicit Findings(const SieveTask& task);

    // Keeps the prime l if the task seeks it for this k, and it properly divides N_k.
    void suspect(i64 k, u64 l);
    std::vector<Factor> factors();

private:
    struct Free {
        void operator()(u64* memory) const { std::free(memory); }
    };

    SieveTask task_;
    std::unique_ptr<u64[], Free> least_;  // from calloc, as a deep task touches few pages
    std::vector<u32> found_;
};

}  // namespace jksieve
