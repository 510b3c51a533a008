"""A cycle of 2-isogenies that makes Frobenius: the identities behind docs/converse.md.

A point is its x, as a pair (X, Z). Every identity here is one of polynomials with integer
coefficients, so it holds modulo each prime at once.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from sage.rings.rational_field import QQ

from jksage.mathematics.field import Element

Pair = tuple[Element, Element]

# n and d stand for any two polynomials in t, and n1, n2, d1 and d2 for their derivatives.
FUNCTIONS = QQ["e, A, t, T, x, Y, n, n1, n2, d, d1, d2"].fraction_field()
e, A, t, T, x, Y, n, n1, n2, d, d1, d2 = FUNCTIONS.gens()


@dataclass(frozen=True)
class MontgomeryCurve:
    """The curve y^2 = f(x) = x^3 + Ax^2 + x."""

    A: Element

    def f(self, X: Element, Z: Element = 1) -> Element:
        """The cubic, as a form in X and Z."""
        return X**3 + self.A * X**2 * Z + X * Z**2

    def double(self, X: Element, Z: Element) -> Pair:
        """Twice the point."""
        return (X**2 - Z**2) ** 2, 4 * Z * self.f(X, Z)

    def middle(self, t: Element, X: Element, Z: Element = 1) -> Element:
        """For P above t and Q above X/Z, this is (X - tZ)^2 times the mean of x(P +- Q)."""
        return (t * X + Z) * (t * Z + X) + 2 * self.A * t * X * Z

    def sum_of(self, t: Element, point: Pair, w: Element) -> Pair:
        """The R and E of step 2: R/E^2 is the x of a sum whose two differentials cancel.

        The point is a pair of polynomials in t, and w is their Wronskian.
        """
        X, Z = point
        return self.middle(t, X, Z) + 2 * self.f(t) * w, X - t * Z


@dataclass(frozen=True)
class Isogeny:
    """The 2-isogeny with the parameter e, which is not 0, 1 or -1."""

    e: Element

    @property
    def source(self) -> MontgomeryCurve:
        """The curve that it leaves."""
        return MontgomeryCurve(4 * self.e**2 - 2)

    @property
    def target(self) -> MontgomeryCurve:
        """The curve that it reaches, whose cubic is x(x - e)(x - 1/e)."""
        return MontgomeryCurve(-self.e - 1 / self.e)

    def phi(self, X: Element, Z: Element) -> Pair:
        """The image of a point of the source."""
        return -((X - Z) ** 2), 4 * self.e * X * Z

    def dual(self, X: Element, Z: Element) -> Pair:
        """The image of a point of the target under the dual isogeny."""
        return X * (Z - self.e * X), Z * (X - self.e * Z)


def partial(function: Element, symbol: Element) -> Element:
    """The partial derivative of one of the FUNCTIONS by one of their symbols."""
    return FUNCTIONS(function).derivative(symbol.numerator())


def derivative(function: Element) -> Element:
    """The derivative by t of a function of t, n, d, n1 and d1."""
    rates = ((t, 1), (n, n1), (n1, n2), (d, d1), (d1, d2))
    return sum(partial(function, symbol) * rate for symbol, rate in rates)


def wronskian(X: Element, Z: Element) -> Element:
    """X'Z - XZ', for two functions of t, n and d."""
    return derivative(X) * Z - X * derivative(Z)


def multiplier(
    step: Callable[[Element, Element], Pair], source: MontgomeryCurve, target: MontgomeryCurve
) -> Element:
    """Step 1: the factor by which a map multiplies wronskian(n, d)^2 / (d f(n, d)).

    It is a constant for an isogeny. As n and d are arbitrary, the factors of a chain multiply.

    >>> multiplier(MontgomeryCurve(A).double, MontgomeryCurve(A), MontgomeryCurve(A))
    4
    """
    X, Z = step(n, d)
    return (wronskian(X, Z) ** 2 / (Z * target.f(X, Z))) / (
        wronskian(n, d) ** 2 / (d * source.f(n, d))
    )


def wronskian_defect(curve: MontgomeryCurve) -> Element:
    """Step 2: w (R'E - 2RE'), less a combination of G and G', where G = f w^2 - d f(n, d).

    A chain whose multipliers multiply to 1 has G = 0. So if this is zero, then (R/E^2)' = 0.
    """
    w = wronskian(n, d)
    G = curve.f(t) * w**2 - d * curve.f(n, d)
    R, E = curve.sum_of(t, (n, d), w)
    combination = E * derivative(G) - 4 * (n1 - t * d1) * G
    return w * (derivative(R) * E - 2 * R * derivative(E)) - combination


def quadratic(curve: MontgomeryCurve) -> Element:
    """Step 3: what Y = n/d satisfies, once w is eliminated between G = 0 and R = T E^2, and E^2
    is cancelled."""
    rest, E = curve.sum_of(t, (Y, 1), 0)
    twice_f_w = T * E**2 - rest
    return (twice_f_w**2 - 4 * curve.f(t) * curve.f(Y)) / E**2


def discriminant(function: Element, symbol: Element) -> Element:
    """The discriminant of one of the FUNCTIONS that is quadratic in the symbol.

    >>> discriminant(t**2 + A * t + 1, t)
    A^2 - 4
    """
    slope = partial(function, symbol)
    return slope**2 - 2 * function * partial(slope, symbol)


def makes_frobenius(isogenies: Sequence[Isogeny], doublings: int) -> bool:
    """Step 2: whether R = t^p E^2, for a cycle of isogenies over F_p and then some doublings."""
    field, curve = isogenies[0].e.parent(), isogenies[0].source
    t = field["t"].gen()
    X, Z = t, t**0
    for step in [isogeny.phi for isogeny in isogenies] + [curve.double] * doublings:
        X, Z = step(X, Z)
    R, E = curve.sum_of(t, (X, Z), X.derivative() * Z - X * Z.derivative())
    return bool(t ** field.order() * E**2 == R)
