"""Exact arithmetic in K = Q(alpha), where alpha^2 = alpha - 2, and in K[x]."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest


@dataclass(frozen=True)
class K:
    """u + v alpha.

    >>> ALPHA * ALPHA == ALPHA - K(2), SQRT_MINUS_7 * SQRT_MINUS_7 == K(-7)
    (True, True)
    """

    u: Fraction | int
    v: Fraction | int = 0

    def __add__(self, other: "K") -> "K":
        return K(self.u + other.u, self.v + other.v)

    def __sub__(self, other: "K") -> "K":
        return K(self.u - other.u, self.v - other.v)

    def __mul__(self, other: "K") -> "K":
        vv = self.v * other.v
        return K(self.u * other.u - 2 * vv, self.u * other.v + self.v * other.u + vv)

    def conjugate(self) -> "K":
        return K(self.u + self.v, -self.v)

    def norm(self) -> Fraction | int:
        return (self * self.conjugate()).u

    def is_integral(self) -> bool:
        return self.u.denominator == self.v.denominator == 1

    def divides(self, other: "K") -> bool:
        scaled = other * self.conjugate()
        return scaled.u % self.norm() == scaled.v % self.norm() == 0


ZERO, ONE, ALPHA, SQRT_MINUS_7 = K(0), K(1), K(0, 1), K(-1, 2)

Polynomial = list[K]  # constant term first


def total(*terms: Polynomial) -> Polynomial:
    """The sum, without leading zeros, so that equal polynomials are equal lists."""
    result = [sum(column, ZERO) for column in zip_longest(*terms, fillvalue=ZERO)]
    while result and result[-1] == ZERO:
        result.pop()
    return result


def product(*factors: Polynomial) -> Polynomial:
    """
    >>> product([ALPHA, ONE], [ALPHA.conjugate(), ONE]) == [K(2), ONE, ONE]
    True
    """
    result = [ONE]
    for factor in factors:
        result = total(*([ZERO] * i + [c * r for r in result] for i, c in enumerate(factor)))
    return result


def derivative(f: Polynomial) -> Polynomial:
    return [K(i) * c for i, c in enumerate(f)][1:]


def value(f: Polynomial, x: K) -> K:
    result = ZERO
    for c in reversed(f):
        result = result * x + c
    return result
