// Numbers of about 100 bits, each the sum of two doubles. The tables are computed in them, so that
// an entry is rounded only once. `long double` would not do: on Apple silicon it is a double.
#pragma once

#include <cmath>
#include <complex>
#include <vector>

namespace jk::precise {

struct Real {
    Real(double high = 0, double low = 0) : high(high), low(low) {}
    double high, low;  // `high` is the nearest double, and `low` is the rest
};

inline Real exact_sum(double a, double b) {
    const double sum = a + b, part_of_b = sum - a;
    return {sum, (a - (sum - part_of_b)) + (b - part_of_b)};
}

inline Real operator-(Real a) { return {-a.high, -a.low}; }
inline Real operator+(Real a, Real b) {
    const Real sum = exact_sum(a.high, b.high);
    return exact_sum(sum.high, sum.low + (a.low + b.low));
}
inline Real operator-(Real a, Real b) { return a + -b; }
inline Real operator*(Real a, Real b) {
    // A plain product could be fused with a later sum, and would then not be the one corrected.
    const double product = std::fma(a.high, b.high, 0.0);
    const double lost = std::fma(a.high, b.high, -product);
    return exact_sum(product, lost + (a.high * b.low + a.low * b.high));
}

// These two, and log below, take the answer in doubles and improve it by one step of Newton's.
inline Real operator/(Real a, Real b) {
    const double guess = a.high / b.high;
    return exact_sum(guess, (a - guess * b).high / b.high);
}
inline Real sqrt(Real a) {
    const Real guess = std::sqrt(a.high);
    return guess + (a - guess * guess) / (2 * guess);
}

struct Complex {
    Real re, im;
};

inline Complex operator+(Complex a, Complex b) { return {a.re + b.re, a.im + b.im}; }
inline Complex operator*(Real a, Complex b) { return {a * b.re, a * b.im}; }
inline Complex operator*(Complex a, Complex b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
inline Complex conjugate(Complex a) { return {a.re, -a.im}; }
inline Real norm(Complex a) { return a.re * a.re + a.im * a.im; }
inline Complex inverse(Complex a) { return 1 / norm(a) * conjugate(a); }

// For |z| < 8: Taylor's series at z / 2^10, squared ten times.
inline Complex exp(Complex z) {
    Complex result{1, 0};
    for (int i = 10; i > 0; i--) result = Complex{1, 0} + Real(1) / (i << 10) * z * result;
    for (int i = 0; i < 10; i++) result = result * result;
    return result;
}

inline Complex log(Complex z) {
    const std::complex<double> rough = std::log(std::complex<double>(z.re.high, z.im.high));
    const Complex guess{rough.real(), rough.imag()};
    return guess + z * exp(-1 * guess) + Complex{-1, 0};
}

// exp(-2 pi i j / order) for j = 0..count - 1.
inline std::vector<Complex> roots_of_unity(int order, int count) {
    const Real two_pi(6.283185307179586, 2.4492935982947064e-16);
    const Complex root = exp({0, -two_pi / order});
    std::vector<Complex> powers{{1, 0}};
    while (int(powers.size()) < count) powers.push_back(powers.back() * root);
    return powers;
}

}  // namespace jk::precise
