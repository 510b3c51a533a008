// The two sequences, and the steps of their chains. jkprime/sequences has the same constants, and
// the tests compare the two. They stand here so that a product by one of them is a few additions.
#pragma once

namespace jk {

// The modulus is 1 + sign conjugate(alpha) alpha^(k+1), and alpha^2 = alpha - 2^bits.
struct Sequence {
    const char* name;
    int bits, sign;
};
inline constexpr Sequence J{"J", 1, 1}, F{"F", 2, -1};

// u + v alpha + (s + t alpha) delta. Only F has delta, which is half a turn of the digits.
struct Scalar {
    int u = 0, v = 0, s = 0, t = 0;
};

// What is made of S products: (U^2, V^2) for S = 2, and Y UV for S = 1.
template <int S>
struct Step {
    const Sequence& sequence;
    Scalar matrix[S][S];
};

constexpr Scalar ONE{1}, MINUS_ONE{-1}, ALPHA{0, 1}, BAR{1, -1};
constexpr Scalar RHO{-2, 1, 2}, RHO_SIGMA{2, 0, -2, 1};

constexpr Step<2> J_ALPHA{J, {{MINUS_ONE, {0, -1}}, {ALPHA, ONE}}};
constexpr Step<2> J_DOUBLE_1{J, {{BAR, BAR}, {ONE, MINUS_ONE}}};
constexpr Step<2> J_DOUBLE_2{J, {{ALPHA, ALPHA}, {ONE, MINUS_ONE}}};
constexpr Step<1> J_HEIGHT_1{J, {{ONE}}}, J_HEIGHT_2{J, {{{2}}}};

constexpr Step<2> F_ALPHA_1{F, {{ONE, {0, 1, 0, -1}}, {MINUS_ONE, {2, 1, 0, -1}}}};
constexpr Step<2> F_ALPHA_2{F, {{ONE, {0, 1, 0, 1}}, {MINUS_ONE, {2, 1, 0, 1}}}};
constexpr Step<2> F_DOUBLE_1{F, {{ONE, RHO}, {ONE, {2, -1, -2}}}};
constexpr Step<2> F_DOUBLE_2{F, {{RHO, RHO_SIGMA}, {ONE, {-1, -1, 0, -1}}}};
constexpr Step<1> F_HEIGHT_1{F, {{RHO}}}, F_HEIGHT_2{F, {{RHO_SIGMA}}};

}  // namespace jk
