// The functions of kernels.hpp. The including file defines, inside a namespace of its own:
//   V, L                the vector type and its number of lanes
//   FUSED_MULTIPLY_ADD  whether the instruction set has it
//   BATCH               how many columns go through a stage together
//   shift_in(below, x)  x moved up by one lane, with the top lane of `below` in lane 0
//   transpose<P>()      in the way that suits the processor if P is one_shuffle_port()
//   nearest(), larger_magnitude()

#if defined(__x86_64__) && !defined(__clang__)
#define SCHEDULED_EARLY __attribute__((optimize("schedule-insns", "sched-pressure")))
#else
#define SCHEDULED_EARLY
#endif

#include "butterflies.inc"
#include "rows.inc"

// All that follows has long chains of dependent operations, and is scheduled early.
#if defined(__x86_64__) && !defined(__clang__)
#pragma GCC optimize("schedule-insns", "sched-pressure")
#endif
#include "digits.inc"

#include "columns.inc"

INLINE std::size_t spectrum_size(const Plan& plan) { return std::size_t(L) * plan.row_stride + 2; }
INLINE double larger(double a, double b) { return a > b ? a : b; }

// Room for the spectra of the operands.
struct Spectra {
    Spectra(const Plan& plan, int count)
        : size(spectrum_size(plan)), first(reinterpret_cast<C*>(scratch(count * size * 2 * L))) {}
    C* operator[](int i) const { return first + i * size; }
    std::size_t size;
    C* first;
};

double power(const Plan& plan, std::int32_t* digits, const unsigned char* multipliers,
             std::size_t count) {
    const Spectra spectra(plan, 1);
    const Operand x[1] = {{spectra[0], digits}};
    double roundoff = 0;
    load(plan, digits, spectra[0]);
    for (std::size_t i = 0; i < count; i++) {
        const Scale scale{double(multipliers[i])};
        convolve_rows(plan, spectra[0]);
        roundoff = larger(roundoff, sweep_columns(plan, x, scale, i + 1 == count));
    }
    return roundoff;
}

double multiply(const Plan& plan, std::int32_t* digits, const std::int32_t* other) {
    const Spectra spectra(plan, 2);
    const Operand x[1] = {{spectra[0], digits}};
    load(plan, digits, spectra[0]);
    load(plan, other, spectra[1]);
    convolve_rows(plan, spectra[0], spectra[1]);
    return sweep_columns(plan, x, Scale{1}, true);
}

double add(const Plan& plan, std::int32_t* digits, const std::int32_t* other, int multiplier) {
    Column carry[1] = {}, waiting[WAITING], x[1][BATCH], y[BATCH];
    const V m = splat(multiplier);
    bool sane = true;
    for (std::size_t first = 0; first < std::size_t(plan.columns); first += BATCH) {
        const std::size_t count = batch_size(first, plan.columns);
        Column* sum = x[0];
        fetch(plan, digits, first, count, sum);
        fetch(plan, other, first, count, y);
        for (std::size_t b = 0; b < count; b++)
            for (int a = 0; a < L; a++)
                sum[b][a] = {sum[b][a].u + m * y[b][a].u, sum[b][a].v + m * y[b][a].v};
        Scale{1}(plan, first, x, carry);
        std::size_t b = 0;
        for (; first + b < WAITING; b++) copy(sum[b], waiting[b]);
        sane &= store(plan, sum + b, first + b, count - b, digits);
    }
    wrap_around(plan, carry[0], waiting);
    sane &= store(plan, waiting, 0, WAITING, digits);
    return sane ? 0 : __builtin_inf();
}

// Two steps make a doubling. Multiplying by alpha takes one for each bit of its norm.
struct Steps {
    Finish<2> alpha[2], doubling[2];
    Finish<1> height[2];
};
const Steps& steps_of(const Plan& plan) {
    static constexpr Steps FOR_J{{finish<2, J_ALPHA>, finish<2, J_ALPHA>},
                                 {finish<2, J_DOUBLE_1>, finish<2, J_DOUBLE_2>},
                                 {finish<1, J_HEIGHT_1>, finish<1, J_HEIGHT_2>}};
    static constexpr Steps FOR_F{{finish<2, F_ALPHA_1>, finish<2, F_ALPHA_2>},
                                 {finish<2, F_DOUBLE_1>, finish<2, F_DOUBLE_2>},
                                 {finish<1, F_HEIGHT_1>, finish<1, F_HEIGHT_2>}};
    return &plan.sequence == &J ? FOR_J : FOR_F;
}

double chain(const Plan& plan, std::int32_t* top, std::int32_t* bottom, bool doubling,
             std::size_t count) {
    const Spectra spectra(plan, 2);
    const Operand point[2] = {{spectra[0], top}, {spectra[1], bottom}};
    const Finish<2>* steps = doubling ? steps_of(plan).doubling : steps_of(plan).alpha;
    double roundoff = 0;
    for (const Operand& x : point) load(plan, x.digits, x.spectrum);
    count *= doubling ? 2 : plan.sequence.bits;
    for (std::size_t i = 0; i < count; i++) {
        for (const Operand& x : point) convolve_rows(plan, x.spectrum);
        roundoff = larger(roundoff, sweep_columns(plan, point, steps[i % 2], i + 1 == count));
    }
    return roundoff;
}

double doublings(const Plan& plan, std::int32_t* top, std::int32_t* bottom, std::int32_t* height,
                 std::size_t count) {
    const Spectra spectra(plan, 4);
    const Operand point[2] = {{spectra[0], top}, {spectra[1], bottom}};
    const Operand product[1] = {{spectra[2], nullptr}}, y[1] = {{spectra[3], height}};
    const Steps& steps = steps_of(plan);
    double roundoff = 0;
    for (const Operand& x : {point[0], point[1], y[0]}) load(plan, x.digits, x.spectrum);
    for (std::size_t i = 0; i < 2 * count; i++) {
        const bool last = i + 1 == 2 * count;
        convolve_rows(plan, spectra[0], spectra[1], spectra[2]);
        // Y's factor is too large to apply at once: UV takes 8 of it, in two parts.
        roundoff = larger(roundoff, sweep_columns(plan, product, Scale{i % 2 ? 2.0 : 4.0}, false));
        convolve_rows(plan, spectra[3], spectra[2]);
        roundoff = larger(roundoff, sweep_columns(plan, y, steps.height[i % 2], last));
        roundoff = larger(roundoff, sweep_columns(plan, point, steps.doubling[i % 2], last));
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
