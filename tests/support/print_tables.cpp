// Prints some tables of one transform, a line to each, for test_fft_builds.py.
#include <cstdio>

#include "plan.hpp"

int main() {
    const jk::Plan plan(jk::J, 31324, 768, 4);
    const auto print = [](const double* table, std::size_t count) {
        for (std::size_t i = 0; i < count; i++) std::printf("%a ", table[i]);
        std::printf("\n");
    };
    std::printf("%d\n", plan.passes[0].radix);
    print(plan.passes[0].twiddles.data(), plan.passes[0].twiddles.size());
    print(plan.weights.get(), 4 * 16);
    print(plan.column_twiddles.get(), 4 * 768);
}
