// Runs the native sieves without Python, for the sanitizers. For each task SEQUENCE FIRST LAST LOW
// HIGH on the command line, every instruction set must give what the recurrence gives.
#include <cstdio>
#include <cstdlib>

#include "sieve.hpp"

using namespace jksieve;

static bool same(const SieveResult& x, const SieveResult& y) {
    if (x.primes != y.primes || x.factors.size() != y.factors.size()) return false;
    for (std::size_t i = 0; i < x.factors.size(); ++i)
        if (x.factors[i].k != y.factors[i].k || x.factors[i].prime != y.factors[i].prime)
            return false;
    return true;
}

int main(int count, char** words) {
    const auto number = [words](int i) { return std::strtoull(words[i], nullptr, 10); };
    for (int i = 1; i + 4 < count; i += 5) {
        const SieveTask task{sequence_named(words[i]), u32(number(i + 1)), u32(number(i + 2)),
                             number(i + 3), number(i + 4)};
        const SieveResult expected = by_recurrence(task);
        for (const std::string& name : instruction_sets())
            if (!same(by_logarithms(task, name), expected)) {
                std::printf("%s differs on task %d\n", name.c_str(), i / 5);
                return 1;
            }
        std::printf("%zu\n", expected.factors.size());
    }
}
