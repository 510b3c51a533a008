// The convolution of one row of the spectrum. Lanes never mix here, twiddles are scalars, and the
// frequencies stay in whatever order the passes leave them.

struct Twiddles {
    const double* from_one;
    INLINE C operator[](int i) const { return scalar(from_one + 2 * (i - 1)); }
};

template <int R, bool BACK>
INLINE void butterfly(C* x, std::size_t stride, const double* twiddles) {
    C t[R];
    UNROLL for (int i = 0; i < R; i++) t[i] = BACK ? swap(x[i * stride]) : x[i * stride];
    if (!twiddles) {
        dft(t);
    } else if (BACK) {
        dft_of_products<false>(t, Twiddles{twiddles});
    } else {
        dft(t);
        UNROLL for (int i = 1; i < R; i++) t[i] = t[i] * Twiddles{twiddles}[i];
    }
    UNROLL for (int i = 0; i < R; i++) x[i * stride] = BACK ? swap(t[i]) : t[i];
}

template <int R, bool BACK>
INLINE void pass(C* x, C* end, std::size_t stride, const double* twiddles) {
    if (!twiddles) __builtin_unreachable();
    for (; x < end; x += R * stride) {
        butterfly<R, BACK>(x, stride, nullptr);
        for (std::size_t j = 1; j < stride; j++)
            butterfly<R, BACK>(x + j, stride, twiddles + 2 * (R - 1) * (j - 1));
    }
}

// The last pass, the product (a square if there is no y) and the first pass back, in registers.
template <int R, bool SQUARE>
INLINE void innermost(C* x, C* end, const C* y) {
    for (; x < end; x += R) {
        C t[R];
        UNROLL for (int i = 0; i < R; i++) t[i] = x[i];
        dft(t);
        if constexpr (SQUARE) {
            UNROLL for (int i = 0; i < R; i++) t[i] = swap(square(t[i]));
        } else {
            C other[R];
            UNROLL for (int i = 0; i < R; i++) other[i] = *y++;
            dft(other);
            UNROLL for (int i = 0; i < R; i++) t[i] = swap(t[i] * other[i]);
        }
        dft(t);
        UNROLL for (int i = 0; i < R; i++) x[i] = swap(t[i]);
    }
}

// The same for the three products x^2, y^2 and z = xy, which share the way forward.
template <int R>
void innermost_three(C* x, C* end, C* y, C* z) {
    for (; x < end; x += R, y += R, z += R) {
        _Pragma("GCC unroll 1") for (C* operand : {x, y}) {
            C t[R];
            UNROLL for (int i = 0; i < R; i++) t[i] = operand[i];
            dft(t);
            UNROLL for (int i = 0; i < R; i++) {
                z[i] = operand == x ? t[i] : z[i] * t[i];
                t[i] = swap(square(t[i]));
            }
            dft(t);
            UNROLL for (int i = 0; i < R; i++) operand[i] = swap(t[i]);
        }
        butterfly<R, true>(z, 1, nullptr);
    }
}

struct Radix {
    void (*forward)(C*, C*, std::size_t, const double*);
    void (*back)(C*, C*, std::size_t, const double*);
    void (*square)(C*, C*, const C*);
    void (*product)(C*, C*, const C*);
    void (*three_products)(C*, C*, C*, C*);
};

// With 16 registers, the small radices gain from being scheduled early. The others only spill more.
template <auto FUNCTION, class... Arguments>
SCHEDULED_EARLY void scheduled(Arguments... arguments) {
    FUNCTION(arguments...);
}
template <int R>
constexpr Radix functions_for_radix() {
    if constexpr (L < 8 && (R <= 5 || R == 7))
        return {scheduled<pass<R, false>>, scheduled<pass<R, true>>, scheduled<innermost<R, true>>,
                innermost<R, false>, innermost_three<R>};
    else
        return {pass<R, false>, pass<R, true>, innermost<R, true>, innermost<R, false>,
                innermost_three<R>};
}
template <int R>
constexpr Radix RADIX = functions_for_radix<R>();
constexpr Radix RADICES[] = {{},        {},        RADIX<2>,  RADIX<3>, RADIX<4>,  RADIX<5>,
                             RADIX<6>,  RADIX<7>,  RADIX<8>,  RADIX<9>, RADIX<10>, {},
                             RADIX<12>, {},        RADIX<14>, RADIX<15>, RADIX<16>};

INLINE C* at(C* x, std::size_t i) { return x ? x + i : x; }

// On `size` vectors: x <- x^2; or given y, which is spoilt, x <- xy; or given z too,
// (x, y, z) <- (x^2, y^2, xy). Depth first until the blocks fit the L1 cache.
void convolve(const Pass* p, C* x, C* y, C* z, std::size_t size) {
    const std::size_t fits = (y ? 8192 : 16384) / sizeof(C);
    const Radix& radix = RADICES[p->radix];
    const std::size_t stride = p->stride;
    if (stride == 1 && z) return radix.three_products(x, x + size, y, z);
    if (stride == 1) return (y ? radix.product : radix.square)(x, x + size, y);
    radix.forward(x, x + size, stride, p->twiddles.data());
    if (y) radix.forward(y, y + size, stride, p->twiddles.data());
    const std::size_t block = size <= fits || p[1].stride == 1 ? size : stride;
    for (std::size_t i = 0; i < size; i += block) convolve(p + 1, x + i, at(y, i), at(z, i), block);
    radix.back(x, x + size, stride, p->twiddles.data());
    if (z)
        for (C* other : {y, z}) radix.back(other, other + size, stride, p->twiddles.data());
}

void convolve_rows(const Plan& plan, C* x, C* y = nullptr, C* z = nullptr) {
    if (plan.one_block) return convolve(plan.passes.data(), x, y, z, L * plan.columns);
    for (std::size_t g = 0; g < L; g++) {
        const std::size_t row = g * plan.row_stride;
        convolve(plan.passes.data(), x + row, at(y, row), at(z, row), plan.columns);
    }
}
