"""The twists E_a: their rational points, the action of alpha, delta, and the Montgomery form."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.schemes.elliptic_curves.constructor import EllipticCurve

from jksage.mathematics.field import Element, K, alpha, positive_root

Point = Any
Polynomial = Any

A4, A6 = -35, -98


class RankUnknown(Exception):
    """Descent leaves a gap between the points found and the bound on the rank."""


def is_parameter(a: int) -> bool:
    return a != 0 and bool(ZZ(a).is_squarefree())


def curve(a: int) -> Any:
    """
    >>> curve(-1)
    Elliptic Curve defined by y^2 = x^3 - 35*x + 98 over Rational Field
    """
    return EllipticCurve([A4 * a**2, A6 * a**3])


def simplest(P: Point) -> Point:
    """Of P and -P plus torsion, the point of least naive height that has y > 0.

    >>> simplest(curve(-1)(7, -14))
    (1 : 8 : 1)
    """
    translates = [sign * P + T for sign in (1, -1) for T in P.curve().torsion_points()]
    return min((Q for Q in translates if Q[1] > 0), key=lambda Q: (Q[0].height(), Q[0]))


@cache
def generators(a: int) -> tuple[Point, ...]:
    """A basis of E_a(Q) modulo torsion, of proved rank and saturated at every prime.

    >>> generators(-5), generators(1)
    (((15 : 50 : 1),), ())
    """
    E = curve(a)
    points = independent_points(a)
    basis = E.saturation(list(points))[0] if points else []
    return tuple(sorted(map(simplest, basis), key=lambda P: (P[0].height(), P[0])))


@cache
def independent_points(a: int) -> tuple[Point, ...]:
    """As many points as the rank of E_a(Q), independent modulo 2 E_a(Q) and torsion."""
    E = curve(a)
    _, upper, _, found = E.__pari__().ellrank()
    if len(found) == 0 < upper:  # a simple zero of L at 1, or none, decides the rank (Kolyvagin)
        order = int(E.root_number() == -1)
        value, error = E.lseries().deriv_at1() if order else E.lseries().at1()
        if abs(value) > error:
            upper, found = order, [E.__pari__().ellheegner()] if order else []
    if len(found) < upper:
        _, upper, _, found = E.__pari__().ellrank(4)  # search harder
    if len(found) < upper:
        raise RankUnknown(f"descent only puts the rank of E_{a} between {len(found)} and {upper}")
    return tuple(E(list(P)) for P in E.__pari__().ellsaturation(found, 3)) if upper else ()


@dataclass(frozen=True)
class Endomorphism:
    """(x, y) -> (x_num/x_den, y * y_num/y_den) on E_1, with monic numerators.

    On E_a the same coefficients serve, as forms in x and a of degrees 2, 1, 2 and 2.
    """

    x_num: Polynomial
    x_den: Polynomial
    y_num: Polynomial
    y_den: Polynomial

    def forms(self, x: Element, a: Element) -> list[Element]:
        """The four forms, evaluated at x and a in any K-algebra."""
        parts = (self.x_num, self.x_den, self.y_num, self.y_den)
        return [
            sum(c * x**i * a ** (f.degree() - i) for i, c in enumerate(f.list())) for f in parts
        ]


@cache
def alpha_action() -> Endomorphism:
    """The one 2-isogeny from E_1 to itself that multiplies the invariant differential by alpha.

    >>> alpha_action().x_den.roots()
    [(alpha - 4, 1)]
    """
    E = curve(1).change_ring(K)
    x = K["x"].gen()
    found = []
    for T in E(0).division_points(2):
        if T.is_zero():
            continue
        velu = E.isogeny(T)
        # Velu's isogeny keeps the differential, and (x, y) -> (x/u^2, y/u^3) multiplies it by u.
        for u, *_ in (back.tuple() for back in velu.codomain().isomorphisms(E)):
            if u == alpha:
                X, Y = (f.numerator()(x, 1) / f.denominator()(x, 1) for f in velu.rational_maps())
                found.append(Endomorphism(*monic_over(X / u**2), *monic_over(Y / u**3)))
    (action,) = found
    return action


def monic_over(fraction: Element) -> tuple[Polynomial, Polynomial]:
    lead = fraction.numerator().leading_coefficient()
    return fraction.numerator() / lead, fraction.denominator() / lead


def preimage_discriminant(a: int, P: Point) -> Element:
    """The discriminant of the quadratic whose roots are the x(R) with alpha R = P."""
    x_num, x_den, _, _ = alpha_action().forms(K["x"].gen(), a)
    return (x_num - P[0] * x_den).discriminant()


def delta(a: int, P: Point) -> Element:
    """The squarefree delta_P with K(alpha^-1 P) = K(sqrt(delta_P)), for P of order above 2.

    >>> delta(-5, curve(-5)(15, 50))
    -5*alpha
    """
    # The discriminant is (x(P) - e)(x(P) - e') times a square, for two roots of the cubic. So it
    # is x(P) - e'' modulo squares, whose valuation is even at each prime of good reduction.
    # Looking only at the bad primes spares factoring the coordinates of a large point.
    raw, part = preimage_discriminant(a, P), K(1)
    for prime in K.ideal(14 * a).prime_factors():
        part *= prime.gens_reduced()[0] ** (raw.valuation(prime) % 2)
    (signed,) = (d for d in (part, -part) if (raw / d).is_square())
    return signed


@dataclass(frozen=True)
class Montgomery:
    """E_a as By^2 = x^3 + Ax^2 + x, through (x, y) -> (B(x - gamma), By); C = (A + 2)/4."""

    gamma: Element
    A: Element
    B: Element
    C: Element


def montgomery(a: int) -> Montgomery:
    """The Montgomery form that puts the kernel of alpha at (0, 0), with aB of positive trace.

    >>> montgomery(-1).A
    -3/4*alpha - 3/2
    """
    ((root, _),) = alpha_action().x_den.roots()
    gamma = a * root
    B = positive_root(1 / (3 * gamma**2 + A4 * a**2))
    if (a * B).trace() < 0:
        B = -B
    return Montgomery(gamma, 3 * gamma * B, B, (3 * gamma * B + 2) / 4)
