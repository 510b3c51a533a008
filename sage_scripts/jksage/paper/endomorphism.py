"""Section 4.3: the endomorphism alpha, the deltas and the sets T_a."""

from functools import cache
from math import prod
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.schemes.elliptic_curves.constructor import EllipticCurve

from jksage import curves
from jksage.field import Element, K, alpha, j
from jksage.paper import reductions
from jksage.paper.claims import CHECKED, FOR_ALL_K, PROVED, Scope, Section
from jksage.paper.values import SYMBOLS, Formula, SquareClass, a, x, y
from jksage.symbols import Classes, residue_symbol, where
from jksage.tables import table_1

section = Section()
claim = section.claim
SYMBOLIC = "with x and a symbolic"
FACTORED = 73  # up to here j_k is factored; 3 divides j_8, 5 divides j_6 and 13 divides j_70


def cubic(t: Element) -> Element:
    return t**3 + curves.A4 * a**2 * t + curves.A6 * a**3


@cache
def action(t: Element) -> tuple[Element, Element]:
    """(X, Y) such that alpha (t, y) = (X, y Y)."""
    x_num, x_den, y_num, y_den = curves.alpha_action().forms(t, a)
    return x_num / x_den, y_num / y_den


@claim(
    "Definition 4.9",
    "The a whose T_a changes if delta is the raw discriminant",
    FOR_ALL_K,
    "periods",
)
def delta_up_to_squares(_: Scope) -> list[int]:
    return [
        t.a
        for t in table_1().twists
        if residue_symbol(curves.preimage_discriminant(t.a, t.P)).equals(-1).shortest() != t.T
    ]


@claim("Lemma 4.10", "The number of points of E_a[2] that lie over K", PROVED, "on E_1, and twists")
def two_torsion(_: Scope) -> int:
    return len(curves.curve(1).change_ring(K)(0).division_points(2))


@claim(
    "Lemma 4.10",
    "The (k, a) where 'P_a is outside the image of alpha' and 'k is in T_a' differ",
    CHECKED,
    reductions.METHOD,
)
def image_of_alpha(scope: Scope) -> list[list[int]]:
    return reductions.exceptions(scope, lambda E: E.P_is_in_image_of_alpha() != (E.k in E.twist.T))


@claim("Lemma 4.11", "alpha (x, y)", PROVED, "from Velu's isogeny")
def alpha_formula(_: Scope) -> dict[str, Formula]:
    X, Y = action(x)
    return {"x": Formula(X), "y": Formula(y * Y)}


@claim("Lemma 4.11", "The formula maps E_a to itself", PROVED, SYMBOLIC)
def alpha_endomorphism(_: Scope) -> bool:
    X, Y = action(x)
    return bool(cubic(x) * Y**2 == cubic(X))


@claim("Lemma 4.11", "Its degree", PROVED, SYMBOLIC)
def alpha_degree(_: Scope) -> Any:
    X = action(x)[0]
    return max(f.degree(x.numerator()) for f in (X.numerator(), X.denominator()))


@claim("Lemma 4.11", "Its action on dx/y", PROVED, SYMBOLIC)
def alpha_differential(_: Scope) -> Formula:
    X, Y = action(x)
    return Formula(X.derivative(x.numerator()) / Y)


@claim("Lemma 4.11", "alpha^2 - alpha + 2 kills the generic point", PROVED, "Sage's group law")
def alpha_polynomial(_: Scope) -> bool:
    # With f = y^2, a point (X, y Y) of E_a is the point (f X, f^2 Y) of its twist by f.
    f = cubic(x)
    twisted = EllipticCurve(SYMBOLS, [curves.A4 * (a * f) ** 2, curves.A6 * (a * f) ** 3])
    X, Y = action(x)
    XX, YY = action(X)
    R, once, twice = (twisted(f * s, f**2 * t) for s, t in ((x, 1), (X, Y), (XX, Y * YY)))
    return bool(twice - once == -(R + R))


@claim("Lemma 4.11", "delta_a, up to squares", PROVED, "the discriminant of alpha R = P_a")
def delta(_: Scope) -> dict[int, SquareClass]:
    return {twist.a: SquareClass(twist.delta) for twist in table_1().twists}


def hilbert_symbols(prime: Element) -> Classes:
    """Where (j_k, alpha) = -1 at a prime above 2. For k > 1, j_k modulo 8 has period 2."""
    if not ((j(4) - j(2)) / 8).is_integral():
        raise ArithmeticError("j_k modulo 8 does not have period 2")
    return where(2, lambda k: K.hilbert_symbol(j(k), alpha, K.ideal(prime)) == -1).shortest()


@claim(
    "Lemma 4.12",
    "Hensel: the k from which |j_k - 1| < |4| at alpha",
    FOR_ALL_K,
    "the valuation of 2 alpha^k is linear in k",
)
def hensel(_: Scope) -> Any:
    two, step, four = (K(z).valuation(K.ideal(alpha)) for z in (2, alpha, 4))
    return (four - two) // step + 1


@claim("Lemma 4.12", "The fifth power of the conjugate of alpha", PROVED, "in K")
def conjugate_power(_: Scope) -> Formula:
    return Formula(alpha.conjugate() ** 5)


@claim("Lemma 4.12", "When the Hilbert symbol (j_k, alpha) is -1", FOR_ALL_K, "the period modulo 8")
def hilbert(_: Scope) -> dict[str, Classes]:
    return {"alpha": hilbert_symbols(alpha), "conjugate": hilbert_symbols(alpha.conjugate())}


@claim("Lemma 4.12", "When (alpha / j_k) = -1", FOR_ALL_K, "those symbols, and reciprocity")
def alpha_symbol(_: Scope) -> Classes:
    return residue_symbol(alpha).equals(-1)


@claim("Lemma 4.13", "T_a and its period", FOR_ALL_K, "a period, proved by reciprocity")
def T(_: Scope) -> dict[int, Classes]:
    return {twist.a: twist.T for twist in table_1().twists}


@claim(
    "Lemma 4.13",
    "The k where (a / j_k) or (delta_a / j_k) by reciprocity differs from its definition",
    CHECKED,
    f"by factoring j_k, for k <= {FACTORED}",
)
def symbols_by_definition(_: Scope) -> list[int]:
    symbols = {z: residue_symbol(z) for t in table_1().twists for z in (K(t.a), t.delta)}

    def agree(k: int) -> bool:
        fields = [(prime.residue_field(), e) for prime, e in K.ideal(j(k)).factor()]
        return all(
            symbol.at(k) == prod(euler(field(z)) ** e for field, e in fields)
            for z, symbol in symbols.items()
        )

    return [k for k in range(2, FACTORED + 1) if not agree(k)]


def euler(residue: Element) -> int:
    power = residue ** ((residue.parent().order() - 1) // 2)
    return -1 if power == -1 else int(ZZ(power))
