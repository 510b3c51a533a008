// The sweep over the columns: finish the inverse transform, round, combine, carry, and begin the
// next transform, while a column's L * L digits are in registers or the L1 cache.
//
// For one column all that is a long chain of dependent operations, which leaves the processor
// waiting. So each stage is a short loop over a BATCH of columns, whose turns it can overlap.

// A batch's twiddles come in two ways. A short transform has them in a table, where those for the
// way back hold the scale that comes before rounding.
struct Tabulated {
    INLINE Tabulated(const Plan& plan, std::size_t first, std::size_t, C (&)[BATCH][L])
        : table(reinterpret_cast<const C*>(plan.column_twiddles.get()) + 2 * L * first) {}
    INLINE const C* forward(std::size_t b) const { return table + 2 * L * b; }
    INLINE const C* back(std::size_t b) const { return forward(b) + L; }
    INLINE V scaled(V x, std::size_t) const { return x; }
    INLINE V rounded(V x, std::size_t) const { return nearest(x); }
    const C* table;
};

// For a long transform that table would crowd the data out of the cache.
struct Computed {
    INLINE Computed(const Plan& plan, std::size_t first, std::size_t count, C (&room)[BATCH][L])
        : table(room), scalars(plan.column_scalars.get() + 2 * L * first) {
        const C* vectors = reinterpret_cast<const C*>(plan.column_vectors.get()) + first;
        for (std::size_t b = 0; b < count; b++) {
            const C vector{vectors[b].re, vectors[b].im};
            room[b][0] = vector;
            UNROLL for (int g = 1; g < L; g++)
                room[b][g] = vector * scalar(scalars + 2 * (L * b + g));
        }
    }
    INLINE const C* forward(std::size_t b) const { return table[b]; }
    INLINE const C* back(std::size_t b) const { return table[b]; }
    INLINE V scaled(V x, std::size_t b) const { return x * scalars[2 * L * b]; }
    INLINE V rounded(V x, std::size_t b) const { return (scaled(x, b) + ROUNDER) - ROUNDER; }
    const C (*table)[L];
    const double* scalars;
};

INLINE bool tabulated(const Plan& plan) { return plan.column_twiddles.get(); }

// The first half of a column's transform, of the x[i] * factors[i]. The second half is another
// transform of length L, with the plan's cross twiddles for its factors.
template <bool ONE_PORT, class Factor>
INLINE void first_half(C (&x)[L], const Factor* factors) {
    dft_of_products<true>(x, factors);
    V re[L], im[L];
    UNROLL for (int i = 0; i < L; i++) re[i] = x[i].re, im[i] = x[i].im;
    transpose<ONE_PORT>(re);
    transpose<ONE_PORT>(im);
    UNROLL for (int i = 0; i < L; i++) x[i] = {re[i], im[i]};
}

// From the digits of the batch's columns from..count - 1 to their spectrum.
template <bool ONE_PORT, class Twiddles>
NOINLINE void forward_columns(const Plan& plan, Twiddles twiddles, const Column* digits,
                              C* spectrum, std::size_t from, std::size_t count) {
    const Matrix* weights = reinterpret_cast<const Matrix*>(plan.weights.get());
    const C* cross = reinterpret_cast<const C*>(plan.cross.get());
    const std::size_t stride = plan.row_stride;
    for (std::size_t b = from; b < count; b++) {
        C x[L];
        UNROLL for (int a = 0; a < L; a++) x[a] = {digits[b][a].u, digits[b][a].v};
        first_half<ONE_PORT>(x, weights);
        dft_of_products<false>(x, cross);
        UNROLL for (int g = 0; g < L; g++) spectrum[g * stride + b] = x[g] * twiddles.forward(b)[g];
    }
}

// The way back begins with column b of a batch's spectrum, and leaves it halfway, in x.
template <bool ONE_PORT, class Twiddles>
INLINE void begin_back(Twiddles twiddles, const C* spectrum, std::size_t stride, std::size_t b,
                       C (&x)[L]) {
    UNROLL for (int g = 0; g < L; g++) {
        x[g] = swap(spectrum[g * stride + b]);
        if (L > 4) {  // the processor follows fewer rows by itself
            __builtin_prefetch(&spectrum[g * stride + b + 1].re);
            __builtin_prefetch(&spectrum[g * stride + b + 1].im);
        }
    }
    first_half<ONE_PORT>(x, twiddles.back(b));
}

// From a batch's spectrum to whole digits. Returns the worst round-off so far.
template <bool ONE_PORT, class Twiddles>
NOINLINE V back_columns(const Plan& plan, Twiddles twiddles, const C* spectrum, Column* digits,
                        std::size_t count, V roundoff) {
    const Matrix* unweights = reinterpret_cast<const Matrix*>(plan.unweights.get());
    const C* cross = reinterpret_cast<const C*>(plan.cross.get());
    const std::size_t stride = plan.row_stride;
    constexpr bool TWO_LOOPS = L < 8;  // eight lanes would lose more by storing than they gain
    C x[L], halfway[TWO_LOOPS ? BATCH : 1][L];
    for (std::size_t b = 0; TWO_LOOPS && b < count; b++) {
        begin_back<ONE_PORT>(twiddles, spectrum, stride, b, x);
        UNROLL for (int a = 0; a < L; a++) halfway[b][a] = x[a];
    }
    for (std::size_t b = 0; b < count; b++) {
        if constexpr (TWO_LOOPS) {
            UNROLL for (int a = 0; a < L; a++) x[a] = halfway[b][a];
        } else {
            begin_back<ONE_PORT>(twiddles, spectrum, stride, b, x);
        }
        dft_of_products<false>(x, cross);
        UNROLL for (int a = 0; a < L; a++) {
            const auto [u, v] = swap(x[a]) * unweights[a];
            const Digit digit{twiddles.rounded(u, b), twiddles.rounded(v, b)};
            // Only u is watched, as its error is the larger.
            roundoff = larger_magnitude(roundoff, twiddles.scaled(u, b) - digit.u);
            digits[b][a] = digit;
        }
    }
    return roundoff;
}

// Those two stages, as this processor runs them best.
template <class... Arguments>
INLINE void forward(Arguments&&... arguments) {
    if (one_shuffle_port()) return forward_columns<true>(arguments...);
    return forward_columns<false>(arguments...);
}
template <class... Arguments>
INLINE V back(Arguments&&... arguments) {
    if (one_shuffle_port()) return back_columns<true>(arguments...);
    return back_columns<false>(arguments...);
}

// One batch, outside a sweep.
template <class Twiddles>
void to_spectrum(const Plan& plan, const Column* digits, std::size_t first, std::size_t count,
                 C* spectrum) {
    C room[BATCH][L];
    forward(plan, Twiddles(plan, first, count, room), digits, spectrum + first, 0, count);
}

void load(const Plan& plan, const std::int32_t* element, C* spectrum) {
    for (int first = 0; first < plan.columns; first += BATCH) {
        const std::size_t count = batch_size(first, plan.columns);
        Column digits[BATCH];
        fetch(plan, element, first, count, digits);
        if (tabulated(plan))
            to_spectrum<Tabulated>(plan, digits, first, count, spectrum);
        else
            to_spectrum<Computed>(plan, digits, first, count, spectrum);
    }
}

// One operand: its spectrum, and the caller's digits.
struct Operand {
    C* spectrum;
    std::int32_t* digits;
};

template <class Twiddles, int S, class Finishing>
double sweep(const Plan& plan, const Operand (&x)[S], Finishing finishing, bool last) {
    Column carry[S], waiting[S][WAITING];
    UNROLL for (int i = 0; i < S * L; i++) carry[i / L][i % L] = Digit{};
    V roundoff = {};
    bool sane = true;
    const std::size_t columns = plan.columns;
    for (std::size_t first = 0; first < columns; first += BATCH) {
        const std::size_t count = batch_size(first, columns);
        C room[BATCH][L];
        const Twiddles twiddles(plan, first, count, room);
        Column z[S][BATCH];
        _Pragma("GCC unroll 1") for (int s = 0; s < S; s++)
            roundoff = back(plan, twiddles, x[s].spectrum + first, z[s], count, roundoff);
        finishing(plan, first, z, carry);
        _Pragma("GCC unroll 1") for (int s = 0; s < S; s++) {
            std::size_t b = 0;
            for (; first + b < WAITING; b++) copy(z[s][b], waiting[s][b]);
            if (last)
                sane &= store(plan, z[s] + b, first + b, count - b, x[s].digits);
            else
                forward(plan, twiddles, z[s], x[s].spectrum + first, b, count);
        }
    }
    for (int s = 0; s < S; s++) wrap_around(plan, carry[s], waiting[s]);
    for (int s = 0; s < S; s++) {
        if (last)
            sane &= store(plan, waiting[s], 0, WAITING, x[s].digits);
        else
            to_spectrum<Twiddles>(plan, waiting[s], 0, WAITING, x[s].spectrum);
    }
    double worst = sane ? 0 : __builtin_inf();
    for (int l = 0; l < L; l++) worst = roundoff[l] > worst ? roundoff[l] : worst;
    return worst;
}

// Returns the worst round-off. The last step of a call writes digits in place of a spectrum.
template <int S, class Finishing>
double sweep_columns(const Plan& plan, const Operand (&x)[S], Finishing finishing, bool last) {
    return tabulated(plan) ? sweep<Tabulated>(plan, x, finishing, last)
                           : sweep<Computed>(plan, x, finishing, last);
}
