// The vector operations with one lane, for any processor. This file is also their specification.
#include "paths.hpp"

namespace jksieve::portable {

constexpr int WIDTH = 1;
using Vector = double;  // WIDTH integers, held exactly
using Mask = bool;
struct Keys {
    u32 lane[2 * WIDTH];
};

JK_INLINE Vector splat(double x) { return x; }
JK_INLINE Vector load(const double* from) { return *from; }
JK_INLINE void store(double* to, Vector x) { *to = x; }
JK_INLINE Mask equal(Vector x, Vector y) { return x == y; }
JK_INLINE Mask at_most(Vector x, Vector y) { return x <= y; }
JK_INLINE Vector add_if(Mask m, Vector x, Vector y) { return x + y * m; }
JK_INLINE Vector choose(Mask m, Vector x, Vector y) { return add_if(m, y, x - y); }
JK_INLINE Vector magnitude(Vector x) { return std::fabs(x); }
JK_INLINE unsigned bits(Mask m) { return m; }

JK_INLINE u64 representation(double x) {
    u64 word;
    std::memcpy(&word, &x, sizeof word);
    return word;
}

// Whether the integer x - ROUNDER has this bit, a power of two below 2^51.
JK_INLINE Mask has_bit(Vector x, u64 bit) { return representation(x) & bit; }

// x y - z - q l, where q is the integer nearest to the floating-point (x y - z) / l. The result is
// small, so arithmetic modulo 2^64 finds it without a fused multiply-add.
JK_INLINE Vector product_minus(Vector x, Vector y, Vector z, Vector l, Vector reciprocal) {
    const u64 q = representation((x * y - z) * reciprocal + ROUNDER) - representation(ROUNDER);
    return double(i64(u64(i64(x)) * u64(i64(y)) - u64(i64(z)) - q * u64(i64(l))));
}

JK_INLINE Vector product(Vector x, Vector y, Vector l, Vector reciprocal) {
    return product_minus(x, y, 0, l, reciprocal);
}

JK_INLINE Vector reduce(Vector x, Vector l, Vector reciprocal) {
    return x - (x * reciprocal + ROUNDER - ROUNDER) * l;
}

// Adds first + i to the list for each bit i of `lanes`. May write WIDTH entries.
JK_INLINE u32* append(u32* list, u32 first, unsigned lanes) {
    *list = first;
    return list + lanes;
}

// The low 32 bits of each lane of x, then of y, masked by `kept`.
JK_INLINE Keys low_words(Vector x, Vector y, u32 kept) {
    return {{u32(representation(x)) & kept, u32(representation(y)) & kept}};
}

// x_0, y_0, x_1, y_1, ..., in two halves.
JK_INLINE void interleave(Keys x, Keys y, Keys& front, Keys& back) {
    front = {{x.lane[0], y.lane[0]}};
    back = {{x.lane[1], y.lane[1]}};
}

// A bit for each of 2 WIDTH keys: whether it is `key`.
JK_INLINE unsigned matching(const u32* keys, u32 key) {
    return (keys[0] == key) + 2u * (keys[1] == key);
}

#include "logarithms.hpp"

}  // namespace jksieve::portable
