#include "findings.hpp"

#include <algorithm>
#include <new>

namespace jksieve {
namespace {

// N_k, given a multiplication that is exact or modular.
template <class Times>
i64 value(const Sequence& sequence, u32 k, Times times) {
    const i64 n = sequence.n, c = sequence.c;
    i64 u = 1, v = 0;
    for (int bit = 31 - __builtin_clz(k); bit >= 0; --bit) {
        const i64 square_u = times(u, u) - n * times(v, v), square_v = times(2 * u + v, v);
        const bool odd = k >> bit & 1;
        u = odd ? -n * square_v : square_u;
        v = odd ? square_u + square_v : square_v;
    }
    u = 1 - c * u, v = -c * v;
    return times(u, u + v) + n * times(v, v);
}

bool properly_divides(i64 l, const Sequence& sequence, u32 k) {
    const bool small = k <= 100u / sequence.n;  // n^k <= 2^50
    if (small && value(sequence, k, [](i64 x, i64 y) { return x * y; }) == l) return false;
    // Quotients are estimated in floating point. Any estimate keeps the residue class, and these
    // keep the remainder small enough for arithmetic modulo 2^64 to give it exactly.
    const double reciprocal = 1.0 / double(l);
    const auto times = [=](i64 x, i64 y) {
        const i64 quotient = i64(double(x) * double(y) * reciprocal);
        const i64 rest = i64(u64(x) * u64(y) - u64(quotient) * u64(l));
        return rest - i64(double(rest) * reciprocal) * l;
    };
    return value(sequence, k, times) % l == 0;
}

}  // namespace

Findings::Findings(const SieveTask& task)
    : task_(task), least_(static_cast<u64*>(std::calloc(task.last - task.first + 1, sizeof(u64)))) {
    if (!least_) throw std::bad_alloc();
}

void Findings::suspect(i64 k, u64 l) {
    if (k < task_.first || k > task_.last) return;
    const Sequence& sequence = task_.sequence;
    if (sequence.even_factor && k % 2 == 0 && l != sequence.even_factor) return;
    u64& least = least_[k - task_.first];
    if ((least != 0 && least <= l) || !properly_divides(i64(l), sequence, u32(k))) return;
    if (least == 0) found_.push_back(u32(k));
    least = l;
}

std::vector<Factor> Findings::factors() {
    std::sort(found_.begin(), found_.end());
    std::vector<Factor> factors;
    factors.reserve(found_.size());
    for (u32 k : found_) factors.push_back({k, least_[k - task_.first]});
    return factors;
}

}  // namespace jksieve
