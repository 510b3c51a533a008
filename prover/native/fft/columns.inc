// The pass over the columns: finish the inverse transform, round, combine, carry, and begin the
// next transform, while a column's L * L digits are in registers or the L1 cache.

struct Digit {  // u + v alpha, in each lane
    V u, v;
};
struct Base {
    V u, v, q_v, sum, inverse_norm;
};
static_assert(sizeof(Base) == BASE_FIELDS * sizeof(V));

// Adding and taking away this constant rounds whatever is below 2^51 to an integer.
constexpr double ROUNDER = 0x1.8p52;
INLINE V rounded(V x, V scale) { return (x * scale + ROUNDER) - ROUNDER; }

// Leaves z modulo the base and returns the quotient. Only the choice of quotient is inexact.
INLINE Digit split(Digit& z, const Base& base) {
    const Digit q{rounded(z.u * base.sum + z.v * base.q_v, base.inverse_norm),
                  rounded(z.v * base.u - z.u * base.v, base.inverse_norm)};
    z = {z.u - q.u * base.u + q.v * base.q_v, z.v - q.u * base.v - q.v * base.sum};
    return q;
}

INLINE void transpose(C (&x)[L]) {
    V re[L], im[L];
    UNROLL for (int i = 0; i < L; i++) re[i] = x[i].re, im[i] = x[i].im;
    transpose(re);
    transpose(im);
    UNROLL for (int i = 0; i < L; i++) x[i] = {re[i], im[i]};
}

// The transform of length L * L down one column, of the x[i] * factors[i].
template <class Factor>
INLINE void column_dft(const Plan& plan, C (&x)[L], const Factor* factors) {
    dft_of_products<true>(x, factors);
    transpose(x);
    dft_of_products<false>(x, reinterpret_cast<const C*>(plan.cross.get()));
}

INLINE void column_twiddles(const Plan& plan, std::size_t b, C (&twiddles)[L]) {
    const double* scalars = plan.column_scalars.get() + 2 * L * b;
    twiddles[0] = reinterpret_cast<const C*>(plan.column_vectors.get())[b];
    UNROLL for (int g = 1; g < L; g++) twiddles[g] = twiddles[0] * scalar(scalars + 2 * g);
}

INLINE void forward_column(const Plan& plan, const Digit (&digits)[L], const C (&twiddles)[L],
                           C* column) {
    const std::size_t stride = plan.row_stride;
    C x[L];
    UNROLL for (int a = 0; a < L; a++) x[a] = {digits[a].u, digits[a].v};
    column_dft(plan, x, reinterpret_cast<const Matrix*>(plan.weights.get()));
    UNROLL for (int g = 0; g < L; g++) column[g * stride] = x[g] * twiddles[g];
}

INLINE void back_column(const Plan& plan, const C* column, const C (&twiddles)[L], V scale,
                        Digit (&digits)[L], V& roundoff) {
    const Matrix* w = reinterpret_cast<const Matrix*>(plan.unweights.get());
    const std::size_t stride = plan.row_stride;
    C x[L];
    UNROLL for (int g = 0; g < L; g++) {
        x[g] = swap(column[g * stride]);
        if (L > 4) {  // the processor follows fewer rows by itself
            __builtin_prefetch(&column[g * stride + 1].re);
            __builtin_prefetch(&column[g * stride + 1].im);
        }
    }
    column_dft(plan, x, twiddles);
    UNROLL for (int a = 0; a < L; a++) {
        const auto [u, v] = swap(x[a]) * w[a];
        digits[a] = {rounded(u, scale), rounded(v, scale)};
        // Only u is watched, as its error is the larger.
        roundoff = larger_magnitude(roundoff, u * scale - digits[a].u);
    }
}

// One operand: its spectrum, and the caller's digits.
struct Operand {
    C* spectrum;
    std::int32_t* digits;
};

__attribute__((noinline)) void fetch(const Plan& plan, const std::int32_t* source, std::size_t b,
                                     Digit (&digits)[L]) {
    for (int h = 0; h < L * L; h++) {
        digits[h / L].u[h % L] = source[2 * (h * std::size_t(plan.columns) + b)];
        digits[h / L].v[h % L] = source[2 * (h * std::size_t(plan.columns) + b) + 1];
    }
}

void load(const Plan& plan, const std::int32_t* source, C* spectrum) {
    for (int b = 0; b < plan.columns; b++) {
        Digit digits[L];
        fetch(plan, source, b, digits);
        C twiddles[L];
        column_twiddles(plan, b, twiddles);
        forward_column(plan, digits, twiddles, spectrum + b);
    }
}

// Returns false if a digit is out of range, or not a number: only a fault can cause that.
__attribute__((noinline)) bool store(const Plan& plan, const Digit (&digits)[L], std::size_t b,
                                     std::int32_t* target) {
    for (int h = 0; h < L * L; h++) {
        const double u = digits[h / L].u[h % L], v = digits[h / L].v[h % L];
        if (!(__builtin_fabs(u) + __builtin_fabs(v) < 0x1p30)) return false;
        target[2 * (h * std::size_t(plan.columns) + b)] = std::int32_t(u);
        target[2 * (h * std::size_t(plan.columns) + b) + 1] = std::int32_t(v);
    }
    return true;
}

// The digits of a column share one base, except in the last, where the chains end unevenly.
INLINE const Base* bases_of(const Plan& plan, std::size_t b) {
    return reinterpret_cast<const Base*>(plan.bases.get()) + L * plan.base_kinds[b];
}

// sum + (u + v alpha) z, with no work for the constants that are 0.
INLINE V plus(V x, int m, V y) { return m ? x + m * y : x; }
INLINE Digit plus_multiple(Digit sum, int q, int u, int v, Digit z) {
    return {plus(plus(sum.u, u, z.u), -q * v, z.v), plus(plus(sum.v, v, z.u), u + v, z.v)};
}

// Applies a step's scalars to a column's exact digits, and carries.
template <int S>
using Finish = void (*)(Digit (&z)[S][L], Digit (&carry)[S][L], const Base*);

template <int S, const Step<S>& STEP>
void finish(Digit (&z)[S][L], Digit (&carry)[S][L], const Base* bases) {
    constexpr int q = 1 << STEP.sequence.bits;
    UNROLL for (int low = 0; low < L / 2; low++) {
        Digit in[2][S];
        UNROLL for (int i = 0; i < 2 * S; i++) in[i / S][i % S] = z[i % S][low + i / S * L / 2];
        UNROLL for (int i = 0; i < 2 * S; i++) {
            const int upper = i / S, row = i % S, a = low + upper * L / 2;
            Digit sum = carry[row][a];
            UNROLL for (int j = 0; j < S; j++) {
                // delta takes the upper half down, and conjugate(alpha) times the lower half up.
                const Scalar m = STEP.matrix[row][j];
                sum = plus_multiple(sum, q, m.u, m.v, in[upper][j]);
                sum = upper ? plus_multiple(sum, q, m.s + q * m.t, -m.s, in[0][j])
                            : plus_multiple(sum, q, m.s, m.t, in[1][j]);
            }
            carry[row][a] = split(sum, bases[a]);
            z[row][a] = sum;
        }
    }
}

// The same for a multiplier that is known only when it runs.
struct Scale {
    double multiplier;
    INLINE void operator()(Digit (&z)[1][L], Digit (&carry)[1][L], const Base* bases) const {
        UNROLL for (int a = 0; a < L; a++) {
            const Digit c = carry[0][a], s = z[0][a];
            z[0][a] = {c.u + multiplier * s.u, c.v + multiplier * s.v};
            carry[0][a] = split(z[0][a], bases[a]);
        }
    }
};

// The carry out of each chain enters the next one's first two digits, which have waited for it.
// The top digit's base is alpha^K conjugate(alpha) = -sign, and its carry enters digit 0.
bool wrap_around(const Plan& plan, const Digit (&carry)[L], Digit (&waiting)[2][L],
                 const Operand& x, bool last) {
    double u[L * L + 1], v[L * L + 1];
    UNROLL for (int a = 0; a < L; a++) {
        __builtin_memcpy(u + 1 + a * L, &carry[a].u, sizeof(V));
        __builtin_memcpy(v + 1 + a * L, &carry[a].v, sizeof(V));
    }
    u[0] = -plan.sequence.sign * u[L * L];
    v[0] = -plan.sequence.sign * v[L * L];
    UNROLL for (int a = 0; a < L; a++) {
        Digit in;
        __builtin_memcpy(&in.u, u + a * L, sizeof(V));
        __builtin_memcpy(&in.v, v + a * L, sizeof(V));
        waiting[0][a] = {waiting[0][a].u + in.u, waiting[0][a].v + in.v};
        const Digit q = split(waiting[0][a], *bases_of(plan, 0));
        waiting[1][a] = {waiting[1][a].u + q.u, waiting[1][a].v + q.v};
    }
    if (last) return store(plan, waiting[0], 0, x.digits) && store(plan, waiting[1], 1, x.digits);
    for (int b = 0; b < 2; b++) {
        C twiddles[L];
        column_twiddles(plan, b, twiddles);
        forward_column(plan, waiting[b], twiddles, x.spectrum + b);
    }
    return true;
}

// Returns the worst round-off. The last step of a call writes digits in place of a spectrum.
template <int S, class Finishing>
double sweep_columns(const Plan& plan, const Operand (&x)[S], Finishing finishing, bool last) {
    Digit carry[S][L] = {}, waiting[S][2][L];
    V roundoff = {};
    bool sane = true;
    const std::size_t columns = plan.columns;
    for (std::size_t b = 0; b < columns; b++) {
        C twiddles[L];
        Digit z[S][L];
        column_twiddles(plan, b, twiddles);
        const V scale = splat(plan.column_scalars.get()[2 * L * b]);
        _Pragma("GCC unroll 1") for (int s = 0; s < S; s++)
            back_column(plan, x[s].spectrum + b, twiddles, scale, z[s], roundoff);
        finishing(z, carry, bases_of(plan, b));
        _Pragma("GCC unroll 1") for (int s = 0; s < S; s++) {
            if (__builtin_expect(b < 2 || last, 0)) {
                Digit copy[L];
                UNROLL for (int a = 0; a < L; a++) (b < 2 ? waiting[s][b] : copy)[a] = z[s][a];
                if (b >= 2) sane &= store(plan, copy, b, x[s].digits);
            } else {
                forward_column(plan, z[s], twiddles, x[s].spectrum + b);
            }
        }
    }
    for (int s = 0; s < S; s++) sane &= wrap_around(plan, carry[s], waiting[s], x[s], last);
    double worst = sane ? 0 : __builtin_inf();
    for (int l = 0; l < L; l++) worst = roundoff[l] > worst ? roundoff[l] : worst;
    return worst;
}
