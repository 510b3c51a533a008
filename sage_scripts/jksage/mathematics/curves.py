"""Section 1: the twists E_a, y^2 = x^3 - 35 a^2 x - 98 a^3."""

from math import prod
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.schemes.elliptic_curves.constructor import EllipticCurve

Point = Any  # Sage's classes carry no annotations

A4, A6 = -35, -98
TWISTS = (-1, -5, -6, -17, -111)  # the paper's choice of a


def is_parameter(a: int) -> bool:
    """Whether a is nonzero and squarefree, as the paper requires of a twist."""
    return a != 0 and bool(ZZ(a).is_squarefree())


def curve(a: int) -> Any:
    """E_a over Q, for a nonzero a: equation (1).

    >>> curve(-1)
    Elliptic Curve defined by y^2 = x^3 - 35*x + 98 over Rational Field
    """
    return EllipticCurve([A4 * a**2, A6 * a**3])


def cubic(a: int) -> Any:
    """The right side of the equation of E_a, as a polynomial over Q."""
    return curve(a).hyperelliptic_polynomials()[0]


def bad_primes(twists: tuple[int, ...] = TWISTS) -> list[int]:
    """The odd primes that divide the discriminant of E_a for one of these a: those of Lemma 4.5.

    >>> bad_primes()
    [3, 5, 7, 17, 37]
    """
    product = ZZ(prod(curve(a).discriminant() for a in twists))
    return [int(p) for p in product.prime_divisors() if p != 2]
