// The functions of kernels.hpp. The including file defines the vector type V, its number of lanes
// L, FUSED_MULTIPLY_ADD, transpose() and larger_magnitude(), inside a namespace of its own.

#include "butterflies.inc"
#include "columns.inc"
#include "rows.inc"

INLINE std::size_t spectrum_size(const Plan& plan) { return std::size_t(L) * plan.row_stride + 2; }
INLINE double larger(double a, double b) { return a > b ? a : b; }

// Room for the spectra of one or two operands. Each call has its own, so threads can share a plan.
struct Spectra {
    Spectra(const Plan& plan, int count)
        : memory(count * spectrum_size(plan) * 2 * L),
          first(reinterpret_cast<C*>(memory.get())),
          second(first + spectrum_size(plan)) {}
    Doubles memory;
    C *first, *second;
};

double power(const Plan& plan, std::int32_t* digits, const unsigned char* multipliers,
             std::size_t count) {
    const Spectra spectra(plan, 1);
    const Operand x[1] = {{spectra.first, digits}};
    double roundoff = 0;
    load(plan, digits, spectra.first);
    for (std::size_t i = 0; i < count; i++) {
        convolve_rows(plan, spectra.first, nullptr);
        roundoff = larger(roundoff, sweep_columns<SCALE>(plan, x, multipliers[i], i + 1 == count));
    }
    return roundoff;
}

double multiply(const Plan& plan, std::int32_t* digits, const std::int32_t* other) {
    const Spectra spectra(plan, 2);
    const Operand x[1] = {{spectra.first, digits}};
    load(plan, digits, spectra.first);
    load(plan, other, spectra.second);
    convolve_rows(plan, spectra.first, spectra.second);
    return sweep_columns<SCALE>(plan, x, 1, true);
}

template <Step STEP>
double point_step(const Plan& plan, const Operand (&point)[2], bool last) {
    for (const Operand& x : point) convolve_rows(plan, x.spectrum, nullptr);
    return sweep_columns<STEP>(plan, point, 1, last);
}

double chain(const Plan& plan, std::int32_t* top, std::int32_t* bottom, bool doubling,
             std::size_t count) {
    const Spectra spectra(plan, 2);
    const Operand point[2] = {{spectra.first, top}, {spectra.second, bottom}};
    double roundoff = 0;
    for (const Operand& x : point) load(plan, x.digits, x.spectrum);
    for (std::size_t i = 0; i < count; i++) {
        const bool last = i + 1 == count;
        if (doubling) roundoff = larger(roundoff, point_step<HALF_ONE>(plan, point, false));
        roundoff = larger(roundoff, doubling ? point_step<HALF_TWO>(plan, point, last)
                                             : point_step<ALPHA>(plan, point, last));
    }
    return roundoff;
}

double peak(std::size_t rounds) {
    constexpr int CHAINS = 12;  // enough to hide the latency on two ports
    V x[CHAINS];
    UNROLL for (int i = 0; i < CHAINS; i++) x[i] = splat(double(rounds + i));
    for (std::size_t round = 0; round < rounds; round++) {
        UNROLL for (int i = 0; i < CHAINS; i++) x[i] = x[i] * 0.999 + 0.5;
    }
    [[maybe_unused]] volatile V sink;
    UNROLL for (int i = 0; i < CHAINS; i++) sink = x[i];
    return 2.0 * L * CHAINS * double(rounds);
}
