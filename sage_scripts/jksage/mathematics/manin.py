"""Hasse's bound, which Section 3 cites, by Manin's argument as docs/converse.md gives it."""

from sage.arith.misc import kronecker
from sage.rings.rational_field import QQ
from sage.schemes.elliptic_curves.constructor import EllipticCurve

from jksage.mathematics.curves import Point
from jksage.mathematics.field import Element


def symmetric_form(a4: Element, a6: Element, t: Element, X: Element, Y: Element) -> Element:
    """S(X, Y) for y^2 = x^3 + a4 x + a6. It is zero when three points above t, X and Y sum to 0."""
    middle = (t + X) * (t * X + a4) + 2 * a6
    return (t - X) ** 2 * Y**2 - 2 * middle * Y + (t * X - a4) ** 2 - 4 * a6 * (t + X)


def generic_points() -> tuple[Point, Point]:
    """Two points whose four coordinates are symbols, on the one curve y^2 = x^3 + a4 x + a6 that
    passes through both. What holds for these holds for any two points of any such curve."""
    t, y, X, z = QQ["t, y, X, z"].fraction_field().gens()
    a4 = ((y**2 - t**3) - (z**2 - X**3)) / (t - X)
    E = EllipticCurve([a4, y**2 - t**3 - a4 * t])
    return E(t, y), E(X, z)


def traces(p: int, degree: int = 3) -> dict[tuple[int, int], int]:
    """p + 1 less the number of points of y^2 = x^degree + a4 x + a6 over F_p, by counting, for each
    (a4, a6) such that p does not divide 4 a4^3 + 27 a6^2.

    >>> traces(5)[1, 1]
    -3
    """
    symbols = [int(kronecker(x, p)) for x in range(p)]
    return {
        (a4, a6): -sum(symbols[(x**degree + a4 * x + a6) % p] for x in range(p))
        for a4 in range(p)
        for a6 in range(p)
        if (4 * a4**3 + 27 * a6**2) % p
    }
