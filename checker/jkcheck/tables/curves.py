"""The claims about E_a: y^2 = x^3 - 35 a^2 x - 98 a^3. A check raises Invalid if one is false."""

from fractions import Fraction
from functools import lru_cache, reduce
from math import isqrt, prod
from typing import Any

from gmpy2 import is_prime, is_square

from jkcheck.kernel import require
from jkcheck.tables.ring import ALPHA, ONE, SQRT_MINUS_7, ZERO, K

Polynomial = list[K]  # constant term first
A4, A6 = -35, -98
CUBIC = [K(A6), K(A4), ZERO, ONE]  # of E_1
LARGEST_A = 10**6
LARGEST_HEIGHT = 2000
XS = [K(i) for i in range(11)]  # polynomials of degree at most 10 that agree here are equal


@lru_cache
def prime_factors(a: int) -> set[int]:
    """The primes that divide a. Raises Invalid unless a is squarefree and within the limit."""
    require(0 < abs(a) <= LARGEST_A, f"a is zero or beyond {LARGEST_A:,}")
    primes = {p for p in range(2, abs(a) + 1) if a % p == 0 and is_prime(p)}
    require(prod(primes) == abs(a), "a is not squarefree")
    return primes


def _value(f: Polynomial, x: K) -> K:
    return reduce(lambda total, c: total * x + c, reversed(f), ZERO)


def twisted(f: Polynomial, a: int) -> Polynomial:
    """f made homogeneous in x and a. Identities between forms for E_1 then hold for every E_a."""
    return [c * K(a ** (len(f) - 1 - i)) for i, c in enumerate(f)]


def check_alpha(formula: dict[str, Polynomial]) -> None:
    """(X, Y) = (x_num/x_den, y y_num/y_den) is the endomorphism alpha."""
    xn, xd, yn, yd = (formula[name] for name in ("x_num", "x_den", "y_num", "y_den"))
    require([len(f) for f in (xn, xd, yn, yd)] == [3, 2, 3, 3], "alpha: a degree is wrong")
    require(xn[2] == yn[2] == ONE, "alpha: a numerator is not monic")
    require(all(map(ONE.divides, xn + xd + yn + yd)), "alpha: not over Z[alpha]")
    require(xd[1] != ZERO, "alpha: x_den is constant")
    for x in XS:
        y2, u, v, s, t = (_value(f, x) for f in (CUBIC, xn, xd, yn, yd))
        # Y^2 = X^3 + a4 X + a6, times x_den^3 y_den^2.
        left, right = y2 * s * s * v * v * v, u * u * u + (K(A4) * u + K(A6) * v) * v * v
        require(left == t * t * right, "alpha: the formula does not map the curve to itself")
        # X has a pole at infinity, so the map is an endomorphism. Its action on dx/y says which.
        acts_as_alpha = ((K(2) * x + xn[1]) * v - u * xd[1]) * t == ALPHA * s * v * v
        require(acts_as_alpha, "alpha: the formula does not multiply dx/y by alpha")


@lru_cache
def lowest_x(a: int, height: int) -> Fraction | None:
    """Of the rational points with y > 0 up to this naive height, the lowest; on a tie, the left.

    The denominator of a rational point's x is a square, so there are few to try."""
    found = [
        (max(abs(m), d), Fraction(m, d))
        for d in (e * e for e in range(1, isqrt(height) + 1))
        for m in range(-height, height + 1)
        if (square := m**3 + A4 * (a * d) ** 2 * m + A6 * (a * d) ** 3) > 0 and is_square(square)
    ]
    return min(found)[1] if found else None


def check_point(twist: dict[str, Any]) -> None:
    """P_a is the point of E_a with y > 0 that has the least naive height."""
    require(len(twist["point"]) == 2, "the point is not [x, y]")
    x, y = twist["point"]
    require(_value(twisted(CUBIC, twist["a"]), K(x)) == K(y * y), "the point is not on the curve")
    require(y > 0, "the point's y is not positive")
    lowest = lowest_x(twist["a"], min(max(abs(x), 1), LARGEST_HEIGHT))
    require(lowest is not None, f"the point's height is beyond {LARGEST_HEIGHT:,}")
    require(x == lowest, f"the point is not the one of least height, which has x = {lowest}")


def check_delta(twist: dict[str, Any], formula: dict[str, Polynomial]) -> None:
    """alpha R = P is a quadratic in x(R), whose discriminant is delta times a nonzero square."""
    a, delta, root = twist["a"], twist["delta"], twist["delta_root"]
    xn, xd, x = twisted(formula["x_num"], a), twisted(formula["x_den"], a), K(twist["point"][0])
    b, c = xn[1] - x * xd[1], xn[0] - x * xd[0]
    require(ONE.divides(delta) and delta != ZERO, "delta is not a nonzero element of Z[alpha]")
    require((root.u, root.v) > (0, 0), "delta_root does not start with a positive coordinate")
    require(b * b - K(4) * c == delta * root * root, "the discriminant is not delta delta_root^2")
    # The squarefree delta is unique, as -1 is no square, and only the bad primes divide it.
    bad_primes = K(2 * prod(prime_factors(a) - {2, 7})) * SQRT_MINUS_7
    require(delta.divides(bad_primes), "delta is not squarefree")


def check_montgomery(twist: dict[str, Any], A: K, formula: dict[str, Polynomial]) -> None:
    """u = B(x - gamma) and v = By turn E_a into Bv^2 = u^3 + Au^2 + u."""
    B, gamma = twist["B"], twist["gamma"]
    u = [ZERO - B * gamma, B]
    form, curve = [ZERO, ONE, A, ONE], twisted(CUBIC, twist["a"])
    same_curve = all(B * B * B * _value(curve, x) == _value(form, _value(u, x)) for x in XS[:4])
    require(B != ZERO and same_curve, "gamma, B and A do not give the Montgomery form")
    require(_value(u, K(twist["point"][0])) == twist["montgomery_x"], "montgomery_x is wrong")
    # Four forms satisfy that: gamma has a conjugate, and A and B may change sign together.
    in_kernel = _value(twisted(formula["x_den"], twist["a"]), gamma) == ZERO
    require(in_kernel, "gamma is not the kernel of alpha")
    require(twist["a"] * (B + B.conjugate()).u > 0, "aB does not have the paper's positive trace")
