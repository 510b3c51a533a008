"""Section 4.3: how alpha acts on E_a, and the element delta_P of a point."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from jksage.mathematics.curves import Point, curve
from jksage.mathematics.field import Element, K, alpha

Polynomial = Any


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

    def at(self, x: Element, a: Element) -> tuple[Element, Element]:
        """The (X, Y) such that the image of the point (x, y) of E_a is (X, y Y)."""
        x_num, x_den, y_num, y_den = self.forms(x, a)
        return x_num / x_den, y_num / y_den

    def conjugate(self) -> "Endomorphism":
        """The map with conjugate coefficients. For alpha, this is its dual."""
        return Endomorphism(
            *(f.map_coefficients(lambda c: c.conjugate()) for f in vars(self).values())
        )


def _monic_over(fraction: Element) -> tuple[Polynomial, Polynomial]:
    lead = fraction.numerator().leading_coefficient()
    return fraction.numerator() / lead, fraction.denominator() / lead


@cache
def alpha_action() -> Endomorphism:
    """Lemma 4.11: the one 2-isogeny from E_1 to itself that multiplies dx/y by alpha.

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
                found.append(Endomorphism(*_monic_over(X / u**2), *_monic_over(Y / u**3)))
    (action,) = found
    return action


def preimage_discriminant(a: int, P: Point) -> Element:
    """Lemma 4.11: for P on E_a, the discriminant of the quadratic in x(R) that says alpha R = P."""
    x_num, x_den, _, _ = alpha_action().forms(K["x"].gen(), a)
    return (x_num - P[0] * x_den).discriminant()


def delta(a: int, P: Point) -> Element:
    """Definition 4.9: the squarefree delta_P with K(alpha^-1 P) = K(sqrt(delta_P)), for a point of
    E_a(Q) of order above 2.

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
