// Complex vectors and small in-register Fourier transforms, written once for every vector type V.

#ifdef JK_SMALL_CODE  // for the sanitizers, which take minutes to instrument the unrolled code
#define INLINE inline
#define UNROLL
#else
#define INLINE inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 16")
#endif
#define NOINLINE __attribute__((noinline))

struct C {
    V re, im;
    // GCC would copy the struct in 16-byte pieces, and a wider load from such pieces stalls.
    INLINE void operator=(const C& z) { re = z.re, im = z.im; }
};

INLINE V splat(double x) { return x - V{}; }
INLINE C operator+(C a, C b) { return {a.re + b.re, a.im + b.im}; }
INLINE C operator-(C a, C b) { return {a.re - b.re, a.im - b.im}; }
INLINE C operator*(C a, C b) { return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }
INLINE C operator*(double s, C a) { return {s * a.re, s * a.im}; }
INLINE C plus_product(C a, C b, C w) {
    return {a.re + b.re * w.re - b.im * w.im, a.im + b.re * w.im + b.im * w.re};
}

// A real 2 x 2 matrix: a complex factor and a change of basis in one.
struct Matrix {
    V a, b, c, d;
};
INLINE C operator*(C z, const Matrix& m) {
    return {z.re * m.a + z.im * m.b, z.re * m.c + z.im * m.d};
}
INLINE C plus_product(C a, C z, const Matrix& m) {
    return {a.re + z.re * m.a + z.im * m.b, a.im + z.re * m.c + z.im * m.d};
}

INLINE C scalar(const double* z) { return {splat(z[0]), splat(z[1])}; }
INLINE C square(C a) { return {a.re * a.re - a.im * a.im, (a.re + a.re) * a.im}; }
INLINE C minus_i_times(C a) { return {a.im, -a.re}; }

// swap(z) = i conjugate(z). So between two swaps a transform is its own inverse (unscaled) and a
// twiddle is its conjugate: the way back needs no code of its own.
INLINE C swap(C a) { return {a.im, a.re}; }

// exp(-2 pi i j / order), to the nearest doubles, for the roots below the real axis.
constexpr struct {
    int j, order;
    double re, im;
} KNOWN_ROOTS[] = {
    {1, 3, -0.5, -0.8660254037844386},
    {1, 5, 0.30901699437494745, -0.9510565162951535},
    {2, 5, -0.8090169943749475, -0.5877852522924731},
    {1, 7, 0.6234898018587335, -0.7818314824680298},
    {2, 7, -0.2225209339563144, -0.9749279121818236},
    {3, 7, -0.9009688679024191, -0.4338837391175581},
    {1, 9, 0.766044443118978, -0.6427876096865394},
    {2, 9, 0.17364817766693036, -0.984807753012208},
    {4, 9, -0.9396926207859084, -0.3420201433256687},
    {1, 16, 0.9238795325112867, -0.3826834323650898},
    {2, 16, 0.7071067811865476, -0.7071067811865476},
    {3, 16, 0.3826834323650898, -0.9238795325112867},
    {4, 16, 0, -1.0},
    {5, 16, -0.3826834323650898, -0.9238795325112867},
    {6, 16, -0.7071067811865476, -0.7071067811865476},
    {7, 16, -0.9238795325112867, -0.3826834323650898},
};

// exp(-2 pi i j / R) for each j, at compile time.
template <int R>
struct Roots {
    double re[R] = {1}, im[R] = {};
    constexpr Roots() {
        if (R % 2 == 0) re[R / 2] = -1;
        for (int j = 1; 2 * j < R; j++)
            for (const auto& root : KNOWN_ROOTS)
                if (j * root.order == root.j * R) {
                    re[j] = re[R - j] = root.re;
                    im[j] = root.im;
                    im[R - j] = -root.im;
                }
    }
};
template <int R>
constexpr Roots<R> ROOTS{};

// BEGUN: x[i] and x[i + R/2] already hold their sum and difference. For R a power of two.
template <bool BEGUN = false, int R>
INLINE void dft(C (&x)[R]);

// An odd prime. One sine is kept out of each sum and enters the last addition, which is fused.
template <int R>
INLINE void prime_dft(C (&x)[R]) {
    constexpr int H = R / 2;
    C sum[H + 1], difference[H + 1];
    const C first = x[0];
    UNROLL for (int j = 1; j <= H; j++) {
        sum[j] = x[j] + x[R - j];
        difference[j] = x[j] - x[R - j];
        x[0] = x[0] + sum[j];
    }
    UNROLL for (int f = 1; f <= H; f++) {
        const double sine = ROOTS<R>.im[f];
        C even = first, odd = difference[1];
        UNROLL for (int j = 1; j <= H; j++) {
            even = even + ROOTS<R>.re[j * f % R] * sum[j];
            if (j > 1) odd = odd + ROOTS<R>.im[j * f % R] / sine * difference[j];
        }
        x[f] = {even.re - sine * odd.im, even.im + sine * odd.re};
        x[R - f] = {even.re + sine * odd.im, even.im - sine * odd.re};
    }
}

// P and Q coprime: Good's index map needs no twiddles.
template <int P, int Q>
INLINE void coprime_dft(C (&x)[P * Q]) {
    C y[P][Q];
    UNROLL for (int q = 0; q < Q; q++) {
        C t[P];
        UNROLL for (int p = 0; p < P; p++) t[p] = x[(p * Q + q * P) % (P * Q)];
        dft(t);
        UNROLL for (int p = 0; p < P; p++) y[p][q] = t[p];
    }
    UNROLL for (int p = 0; p < P; p++) dft(y[p]);
    UNROLL for (int f = 0; f < P * Q; f++) x[f] = y[f % P][f % Q];
}

// Cooley-Tukey's first stage, from column q on. A twiddle is cos * (1 + i tan), so that the cosine
// fuses with what follows. It recurses because GCC unrolls a loop over q with one copy too many,
// which never runs, and then warns that this copy reads past x.
template <bool BEGUN, int q, int P, int Q>
INLINE void twiddled_columns(const C (&x)[P * Q], C (&y)[P][Q]) {
    constexpr int R = P * Q;
    C t[P];
    UNROLL for (int p = 0; p < P; p++) t[p] = x[p * Q + q];
    dft<BEGUN>(t);
    UNROLL for (int p = 0; p < P; p++) {
        if (p * q == 0) {
            y[p][q] = t[p];
        } else if (4 * p * q == R) {
            y[p][q] = minus_i_times(t[p]);
        } else {
            const double cos = ROOTS<R>.re[p * q], tan = ROOTS<R>.im[p * q] / cos;
            y[p][q] = cos * C{t[p].re - tan * t[p].im, t[p].im + tan * t[p].re};
        }
    }
    if constexpr (q + 1 < Q) twiddled_columns<BEGUN, q + 1>(x, y);
}

template <int P, int Q, bool BEGUN = false>
INLINE void twiddled_dft(C (&x)[P * Q]) {
    C y[P][Q];
    twiddled_columns<BEGUN, 0>(x, y);
    UNROLL for (int p = 0; p < P; p++) dft(y[p]);
    UNROLL for (int f = 0; f < P * Q; f++) x[f] = y[f % P][f / P];
}

template <bool BEGUN, int R>
INLINE void dft(C (&x)[R]) {
    if constexpr (R == 2) {
        if (BEGUN) return;
        const C a = x[0], b = x[1];
        x[0] = a + b;
        x[1] = a - b;
    } else if constexpr (R == 3 || R == 5 || R == 7) {
        prime_dft(x);
    } else if constexpr (R == 4 || R == 8) {
        twiddled_dft<R / 2, 2, BEGUN>(x);
    } else if constexpr (R == 9) {
        twiddled_dft<3, 3>(x);
    } else if constexpr (R == 16) {
        twiddled_dft<4, 4, BEGUN>(x);
    } else if constexpr (R == 12 || R == 15) {
        coprime_dft<3, R / 3>(x);
    } else {
        coprime_dft<2, R / 2>(x);
    }
}

// The transform of the x[i] * w[i], where w[0] counts as 1 unless FIRST. Fusing half of the
// products with the first additions saves two operations a pair: a - bw = 2a - (a + bw).
template <bool FIRST, int R, class Factors>
INLINE void dft_of_products(C (&x)[R], const Factors& w) {
    constexpr bool FUSE = FUSED_MULTIPLY_ADD && (R & (R - 1)) == 0;
    UNROLL for (int i = !FIRST; i < (FUSE ? R / 2 : R); i++) x[i] = x[i] * w[i];
    UNROLL for (int i = 0; i < (FUSE ? R / 2 : 0); i++) {
        const C sum = plus_product(x[i], x[i + R / 2], w[i + R / 2]);
        x[i + R / 2] = 2 * x[i] - sum;
        x[i] = sum;
    }
    dft<FUSE>(x);
}
