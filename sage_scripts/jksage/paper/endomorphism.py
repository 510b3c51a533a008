"""Section 4.3: the endomorphism alpha, the deltas and the sets T_a."""

from typing import Any

from jksage.mathematics import curves
from jksage.mathematics.field import Element, K, alpha
from jksage.mathematics.symbols import Classes, residue_symbol, where
from jksage.paper import controls, reductions
from jksage.paper.claims import CHECKED, FOR_ALL_K, PROVED, Section
from jksage.paper.scope import Scope
from jksage.paper.values import Formula, SquareClass, a, x, y

section = Section()
claim = section.claim
SYMBOLIC = "with x and a symbolic"


def action(scope: Scope, t: Element) -> tuple[Element, Element]:
    """(X, Y) such that alpha (t, y) = (X, y Y)."""
    x_num, x_den, y_num, y_den = scope.action.forms(t, a)
    return x_num / x_den, y_num / y_den


def roots_of_cubic(scope: Scope) -> list[Element]:
    """Those that lie in K(a). The cubic is a form in x and a, so they are multiples of a."""
    for_1 = scope.cubic(K["x"].gen(), 1).roots(multiplicities=False)
    return [e * a for e in for_1 if scope.cubic(e * a, a) == 0]


@claim(
    "Definition 4.9",
    "The a whose T_a changes if delta is the raw discriminant",
    FOR_ALL_K,
    "periods",
    controls.twist(-1, 1, 8, replaces=-17),
)
def delta_up_to_squares(scope: Scope) -> list[int]:
    return [
        name
        for name, t in scope.named.items()
        if residue_symbol(curves.preimage_discriminant(t.a, t.P)).equals(-1).shortest() != t.T
    ]


@claim(
    "Lemma 4.10",
    "The number of points of E_a[2] that lie over K",
    PROVED,
    "with a symbolic, and on the five twists",
    controls.CM_BY_I,
)
def two_torsion(scope: Scope) -> int:
    on_twists = (scope.curve(t.a).change_ring(K)(0).division_points(2) for t in scope.twists)
    return min(1 + len(roots_of_cubic(scope)), *map(len, on_twists))


@claim(
    "Lemma 4.10",
    "The (k, a) where 'P_a is outside the image of alpha' and 'k is in T_a' differ",
    CHECKED,
    reductions.METHOD,
    controls.DOUBLED,
    controls.OTHER_TWIST,
)
def image_of_alpha(scope: Scope) -> list[list[int]]:
    return reductions.exceptions(scope, lambda E, t: E.P_is_in_image_of_alpha() != (E.k in t.T))


@claim("Lemma 4.11", "alpha (x, y)", PROVED, "from Velu's isogeny", controls.CONJUGATE_ACTION)
def alpha_formula(scope: Scope) -> dict[str, Formula]:
    X, Y = action(scope, x)
    return {"x": Formula(X), "y": Formula(y * Y)}


@claim("Lemma 4.11", "The formula maps E_a to itself", PROVED, SYMBOLIC, controls.CM_BY_I)
def alpha_endomorphism(scope: Scope) -> bool:
    X, Y = action(scope, x)
    return bool(scope.cubic(x, a) * Y**2 == scope.cubic(X, a))


@claim("Lemma 4.11", "Its degree", PROVED, SYMBOLIC, controls.IDENTITY_ACTION)
def alpha_degree(scope: Scope) -> Any:
    X = action(scope, x)[0]
    return max(f.degree(x.numerator()) for f in (X.numerator(), X.denominator()))


@claim("Lemma 4.11", "Its action on dx/y", PROVED, SYMBOLIC, controls.CONJUGATE_ACTION)
def alpha_differential(scope: Scope) -> Formula:
    X, Y = action(scope, x)
    return Formula(X.derivative(x.numerator()) / Y)


@claim(
    "Lemma 4.11",
    "alpha^2 - alpha + 2 kills the generic point",
    PROVED,
    "Sage's group law",
    controls.IDENTITY_ACTION,
)
def alpha_polynomial(scope: Scope) -> bool:
    # With f = y^2, a point (X, y Y) of E_a is the point (f X, f^2 Y) of its twist by f.
    f = scope.cubic(x, a)
    twisted = scope.curve(a * f)
    X, Y = action(scope, x)
    XX, YY = action(scope, X)
    R, once, twice = (twisted(f * s, f**2 * t) for s, t in ((x, 1), (X, Y), (XX, Y * YY)))
    return bool(twice - once == -(R + R))


@claim(
    "Lemma 4.11",
    "delta_a, up to squares",
    PROVED,
    "the discriminant of alpha R = P_a",
    controls.DOUBLED,
    controls.OTHER_TWIST,
)
def delta(scope: Scope) -> dict[int, SquareClass]:
    return {name: SquareClass(twist.delta) for name, twist in scope.named.items()}


def hilbert_symbols(scope: Scope, prime: Element) -> Classes:
    """Where (j_k, alpha) = -1 at a prime above 2. For k > 1, j_k modulo 8 has period 2."""
    j, base = scope.sequence.j, scope.sequence.base
    if not ((j(4) - j(2)) / 8).is_integral():
        raise ArithmeticError("j_k modulo 8 does not have period 2")
    return where(2, lambda k: K.hilbert_symbol(j(k), base, K.ideal(prime)) == -1).shortest()


@claim(
    "Lemma 4.12",
    "Hensel: the k from which |j_k - 1| < |4| at alpha",
    FOR_ALL_K,
    "the valuation of 2 alpha^k is linear in k",
    controls.ALPHA_SQUARED,
    controls.LEAD_4,
)
def hensel(scope: Scope) -> Any:
    parts = (scope.sequence.lead, scope.sequence.base, 4)
    lead, step, four = (K(z).valuation(K.ideal(alpha)) for z in parts)
    return (four - lead) // step + 1


@claim(
    "Lemma 4.12",
    "The fifth power of the conjugate of alpha",
    PROVED,
    "in K",
    controls.ALPHA_SQUARED,
)
def conjugate_power(scope: Scope) -> Formula:
    return Formula(scope.sequence.base.conjugate() ** 5)


@claim(
    "Lemma 4.12",
    "When the Hilbert symbol (j_k, alpha) is -1",
    FOR_ALL_K,
    "the period modulo 8",
    controls.ALPHA_SQUARED,
)
def hilbert(scope: Scope) -> dict[str, Classes]:
    return {
        "alpha": hilbert_symbols(scope, alpha),
        "conjugate": hilbert_symbols(scope, alpha.conjugate()),
    }


@claim(
    "Lemma 4.12",
    "When (alpha / j_k) = -1",
    FOR_ALL_K,
    "those symbols, and reciprocity",
    controls.ALPHA_SQUARED,
)
def alpha_symbol(scope: Scope) -> Classes:
    return residue_symbol(scope.sequence.base).equals(-1)


@claim(
    "Lemma 4.13",
    "T_a and its period",
    FOR_ALL_K,
    "a period, proved by reciprocity",
    controls.DOUBLED,
    controls.OTHER_TWIST,
)
def T(scope: Scope) -> dict[int, Classes]:
    return {name: twist.T for name, twist in scope.named.items()}
