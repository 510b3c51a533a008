// Arithmetic modulo LANES different primes at once. Included once for each instruction set.

constexpr int UNROLL = 4;  // independent vectors, to hide the latency of a product
constexpr int LANES = UNROLL * WIDTH;

#define JK_UNROLL _Pragma("GCC unroll 16")
#define JK_EACH(i) JK_UNROLL for (int i = 0; i < UNROLL; ++i)

struct alignas(64) Lanes {
    double lane[LANES];
};

struct Pack {
    Vector v[UNROLL];

    JK_INLINE Pack() {}
    JK_INLINE Pack(double x) { JK_EACH(i) v[i] = splat(x); }
    JK_INLINE Pack(const Lanes& from) { JK_EACH(i) v[i] = load(from.lane + i * WIDTH); }

    JK_INLINE Lanes lanes() const {
        Lanes to;
        JK_EACH(i) store(to.lane + i * WIDTH, v[i]);
        return to;
    }
};

#define JK_OPERATOR(op)                                        \
    JK_INLINE Pack operator op(const Pack& x, const Pack& y) { \
        Pack z;                                                \
        JK_EACH(i) z.v[i] = x.v[i] op y.v[i];                  \
        return z;                                              \
    }
JK_OPERATOR(+) JK_OPERATOR(-) JK_OPERATOR(*) JK_OPERATOR(/)

// 1 in the lanes where x = y, and 0 in the others.
JK_INLINE Pack same(Pack x, const Pack& y) {
    JK_EACH(i) x.v[i] = choose(equal(x.v[i], y.v[i]), splat(1), splat(0));
    return x;
}

// A natural number below 2^50 in each lane, to be read bit by bit.
struct Exponent {
    Pack shifted;
    u64 top;  // the highest bit of any lane, or 2

    JK_INLINE Exponent(const Pack& e) : shifted(e + ROUNDER) {
        Vector most = splat(2);
        JK_EACH(i) most = choose(at_most(most, e.v[i]), e.v[i], most);
        double lane[WIDTH];
        store(lane, most);
        top = u64{1} << (63 - __builtin_clzll(u64(i64(*std::max_element(lane, lane + WIDTH)))));
    }

    JK_INLINE Mask has(int i, u64 bit) const { return has_bit(shifted.v[i], bit); }
};

// A residue is an integer in (-l, l), held in a double.
//
// The quotient of a product x y by l is estimated with a relative error of at most 2^-52. With
// l < 2^50 the remainder is therefore below l/2 + |x y| / 4l: about 3l/4 for two residues, and
// still a residue when one of them is doubled. So a product that is 0 or 1 modulo l equals 0 or 1.
struct Field {
    Pack l, reciprocal;

    JK_INLINE explicit Field(const Pack& primes) : l(primes), reciprocal(1 / primes) {}

    JK_INLINE Vector times(int i, Vector x, Vector y) const {
        return product(x, y, l.v[i], reciprocal.v[i]);
    }

    JK_INLINE Vector times_minus(int i, Vector x, Vector y, Vector z) const {
        return product_minus(x, y, z, l.v[i], reciprocal.v[i]);
    }

    JK_INLINE Pack times(Pack x, const Pack& y) const {
        JK_EACH(i) x.v[i] = times(i, x.v[i], y.v[i]);
        return x;
    }

    JK_INLINE Pack residue(Pack x) const {
        JK_EACH(i) x.v[i] = reduce(x.v[i], l.v[i], reciprocal.v[i]);
        return x;
    }

    JK_INLINE Pack half() const { return (1 - l) * 0.5; }

    // n^e from 2^e, for n = 2 or 4.
    JK_INLINE Pack in_base(int n, const Pack& x) const { return n == 2 ? x : times(x, x); }

    // The same residue in [0, l).
    JK_INLINE Pack lift(Pack x) const {
        JK_EACH(i) x.v[i] = add_if(at_most(x.v[i], splat(-1)), x.v[i], l.v[i]);
        return x;
    }

    // 0 for 0.
    JK_INLINE Pack inverse(const Pack& x) const { return power(x, l - 2); }

    Pack power(const Pack& x, const Exponent& e) const { return powers<false>(x, e).first; }

    // x^e, two bits at a time, and 2^e if `two`. A product's latency leaves room for both.
    template <bool two>
    JK_INLINE std::pair<Pack, Pack> powers(const Pack& x, const Exponent& e) const {
        const Pack square = times(x, x), cube = times(square, x);
        Pack y, z;
        u64 bit = e.top & 0x5555555555555555 ? e.top : e.top / 2;
        JK_EACH(i) {
            const Mask high = e.has(i, 2 * bit), low = e.has(i, bit);
            y.v[i] = pick(high, low, x.v[i], square.v[i], cube.v[i]);
            z.v[i] = pick(high, low, splat(2), splat(4), splat(8));
        }
        z = residue(z);
        while (bit /= 4) {
            JK_EACH(i) {
                y.v[i] = times(i, y.v[i], y.v[i]);
                if (two) z.v[i] = square_and_double(i, z.v[i], e.has(i, 2 * bit));
            }
            y = times(y, y);
            JK_EACH(i) {
                const Mask high = e.has(i, 2 * bit), low = e.has(i, bit);
                y.v[i] = times(i, y.v[i], pick(high, low, x.v[i], square.v[i], cube.v[i]));
                if (two) z.v[i] = square_and_double(i, z.v[i], low);
            }
        }
        return {y, z};
    }

    Pack power(const Pack& x, u32 e) const {
        Pack y = x;
        for (int bit = 30 - __builtin_clz(e); bit >= 0; --bit) {
            y = times(y, y);
            if (e >> bit & 1) y = times(y, x);
        }
        return y;
    }

    Pack power_of_two(const Exponent& e) const {
        Pack y = 1;
        for (u64 bit = e.top; bit; bit /= 2)
            JK_EACH(i) y.v[i] = square_and_double(i, y.v[i], e.has(i, bit));
        return y;
    }

    // g^e + g^-e, from trace = g + 1/g. The element g may lie in the field of l^2 elements.
    Pack lucas(const Pack& trace, const Exponent& e) const {
        Pack low = residue(2), high = trace;
        for (u64 bit = e.top; bit; bit /= 2) JK_EACH(i) {
            const Mask set = e.has(i, bit);
            const Vector odd = times_minus(i, low.v[i], high.v[i], trace.v[i]);
            const Vector root = choose(set, high.v[i], low.v[i]);
            const Vector even = times_minus(i, root, root, splat(2));
            low.v[i] = choose(set, odd, even);
            high.v[i] = choose(set, even, odd);
        }
        return low;
    }

private:
    // 1, x, x^2 or x^3, by two bits.
    static JK_INLINE Vector pick(Mask high, Mask low, Vector x, Vector square, Vector cube) {
        return choose(high, choose(low, cube, square), choose(low, x, splat(1)));
    }

    JK_INLINE Vector square_and_double(int i, Vector x, Mask doubled) const {
        return times(i, x, add_if(doubled, x, x));
    }
};
